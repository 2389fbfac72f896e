BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $fit = Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Draws 500 -Seed 1
    $likelihoodFit = Get-BayesDataSet grid-1.5 | Select-Object -First 100 |
        Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials -WarningAction Ignore
}

Describe 'Get-BayesEstimate' {
    It "names the parameters as the fit's properties" {
        $mu, $sigma = Get-BayesEstimate -Fit $fit
        $mu.Parameter, $mu.Estimate, $mu.Lower, $sigma.Upper | Should -Be 'Mu', $fit.Mu, $fit.MuLower, $fit.SigmaUpper
    }

    It 'changes the level without sampling again' {
        $half = $fit | Get-BayesEstimate -Parameter sig* -Level 0.5
        $half.Lower, $half.Upper | Should -Be $half.Q1, $half.Q3
    }

    It "changes a likelihood fit's level as a new fit would" {
        $refit = Get-BayesDataSet grid-1.5 | Select-Object -First 100 |
            Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials -Level 0.8 -WarningAction Ignore
        foreach ($name in 'Intercept', 'Variance') {
            ($likelihoodFit | Get-BayesEstimate -Parameter $name -Level 0.8).Upper |
                Assert-Near ($refit | Get-BayesEstimate -Parameter $name).Upper 1e-9
        }
    }

    It 'lists the parameters when asked for one that is not there' {
        { Get-BayesEstimate $fit -Parameter Tau } |
            Should -Throw -ErrorId 'ParameterNotFound,*' -ExpectedMessage '*Mu, Sigma*'
    }
}

Describe 'Get-BayesDensity' {
    It 'has area 1 and peaks at the mode, at bandwidth <_>' -ForEach 1, 4 {
        $points = $fit | Get-BayesDensity -Parameter Sigma -Bandwidth $_
        $step = $points[1].Value - $points[0].Value
        ($points | Measure-Object Density -Sum).Sum * $step | Assert-Near 1 0.001
        ($points | Sort-Object Density -Bottom 1).Value |
            Assert-Near ($fit | Get-BayesEstimate -Parameter Sigma -Bandwidth $_).Mode $step
    }

    It 'puts no mass below zero for a standard deviation' {
        ($fit | Get-BayesDensity -Parameter Sigma -Bandwidth 100)[0].Value | Should -Be 0
    }

    It 'goes on past a fit that has no draws' {
        $points = $likelihoodFit, $fit | Get-BayesDensity -ErrorAction SilentlyContinue -ErrorVariable failures
        $failures.FullyQualifiedErrorId | Should -BeLike 'NoDraws,*'
        $points.Parameter | Select-Object -Unique | Should -Be 'Mu', 'Sigma'
    }
}

Describe 'Get-BayesDraw' {
    It 'emits a row a draw' {
        $draws = $fit | Get-BayesDraw
        $draws[0].PSObject.Properties.Name | Should -Be 'Chain', 'Draw', 'Mu', 'Sigma'
        $draws.Count, $draws[-1].Chain, $draws[-1].Draw | Should -Be 2000, 4, 500
    }

    It 'round-trips through Measure-BayesDraw, groups included' {
        $fits = Get-BayesDataSet michelson | Where-Object Experiment -LE 2 |
            Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Draws 500 -Seed 1
        $fits | Get-BayesDraw | Measure-BayesDraw | ConvertTo-Csv |
            Should -Be ($fits | Get-BayesEstimate | ConvertTo-Csv)
    }
}

Describe 'Measure-BayesDraw' {
    BeforeAll {
        $draws = Get-BayesDataSet draws
        $PSDefaultParameterValues = @{ 'Measure-BayesDraw:WarningAction' = 'SilentlyContinue' }
    }

    It "equals R's posterior package, and names what fails" {
        $rows = $draws | Measure-BayesDraw -WarningVariable warnings
        $rows.Parameter | Should -Be 'Sticky', 'Antithetic', 'Shifted', 'Heavy', 'Tied'
        $rows[0].Rhat | Assert-Near 1.0174472055 1e-9
        $rows[1].EssBulk | Assert-Near 3312.110569028 1e-6
        $rows[3].Mcse | Assert-Near 2.8146373153 1e-9
        $rows[4].EssTail | Assert-Near 1924.801727414 1e-6
        "$warnings" | Should -BeLike '*R-hat is above 1.01 for Shifted (*), Sticky*'
    }

    It "takes R's column names, and rows in any order" {
        $rows = $draws | Sort-Object Heavy | ForEach-Object {
            [pscustomobject]@{
                '.chain' = $_.Chain; '.iteration' = $_.Draw; '.draw' = 1000 * $_.Chain + $_.Draw; 'theta[1]' = $_.Sticky
                Label = 'x'
            }
        }
        $measured = $rows | Measure-BayesDraw
        $measured.Parameter | Should -Be 'theta[1]'
        $measured.EssBulk | Assert-Near 129.6788091184 1e-6
        ($rows | Measure-BayesDraw -Parameter 'theta[*]').Parameter | Should -Be 'theta[1]'
    }

    It "reads Stan's files, leaving out <Name>" -ForEach @(
        @{ Name = 'comments'; Saved = '0 (Default)'; Warmup = 0; Marker = '# Adaptation terminated' }
        @{ Name = 'saved warm-up'; Saved = 'true'; Warmup = 3; Marker = '# Adaptation terminated' }
        @{ Name = 'saved warm-up that did not adapt'; Saved = '1'; Warmup = 3; Marker = '#' }
    ) {
        foreach ($chain in $draws | Group-Object Chain) {
            @(
                '# model = example_model', '#     num_warmup = 5', "#     save_warmup = $Saved", '#     thin = 2',
                'lp__,accept_stat__,divergent__,theta.1,wild'
                , '-99,0.1,1,500,0' * $Warmup
                $Marker, '# Step size = 0.9', '# 0.5, 1.2'
                $chain.Group | ForEach-Object { "$($_.Heavy),0.9,0,$($_.Sticky),$($_.Draw -eq 7 ? '-inf' : 1)" }
                '# ', '#  Elapsed Time: 0.01 seconds (Warm-up)', ''
            ) | Set-Content "TestDrive:/output_$($chain.Name).csv"
        }
        $rows = Measure-BayesDraw TestDrive:/output_*.csv
        $rows.Parameter | Should -Be 'lp__', 'theta.1', 'wild'
        $rows[1].Rhat | Assert-Near 1.0174472055 1e-9
        $rows[2].Estimate | Should -BeNullOrEmpty
        $rows[2].Note | Should -BeLike '*not finite*'
        (Get-Item TestDrive:/output_*.csv | Measure-BayesDraw -Parameter divergent__).Estimate | Should -Be 0
    }

    It 'refuses with <Id>' -ForEach @(
        @{
            Id = 'UnequalChains'; Message = '*chain 1 has 500*'
            Command = { $draws | Select-Object -Skip 1 | Measure-BayesDraw }
        }
        @{
            Id = 'DuplicateDraw'; Message = '*comes twice*'
            Command = { $draws | Select-Object Draw, Sticky | Measure-BayesDraw }
        }
        @{
            Id = 'NotANumber'; Message = '*Row 2*oops*'
            Command = { @{ Chain = 1; x = 1 }, @{ Chain = 1; x = 'oops' } | Measure-BayesDraw }
        }
        @{
            Id = 'NoParameters'; Message = '*No column holds draws*'
            Command = { $draws | Select-Object Chain, Draw | Measure-BayesDraw }
        }
        @{ Id = 'NotDraws'; Message = '*Get-BayesEstimate*'; Command = { $fit | Measure-BayesDraw } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }
}

Describe 'Rows that are not a sampler''s fit' {
    BeforeAll { $categories = 'Low', 'Low', 'High' | Get-DirichletPosteriorMean }

    It 'give estimates if they are categories' {
        ($categories | Get-BayesEstimate -Parameter L*).Estimate | ForEach-Object { [math]::Round($_, 12) } |
            Should -Be 0.6
        ($categories | Get-BayesEstimate -Level 0.5)[0].Lower | Should -BeGreaterThan $categories[0].Lower
        ($categories | Get-BayesDensity -Parameter Low).Count | Should -Be 512
    }

    It 'are otherwise refused with the cause' {
        { 1..9 | Invoke-NormalMcmc | Select-Object * | Get-BayesEstimate -ErrorAction Stop } |
            Should -Throw -ErrorId 'NotAFit,*' -ExpectedMessage '*Select-Object*'
    }
}
