BeforeDiscovery { . "$PSScriptRoot/../../Common.ps1" }
BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $binomial = @{ Family = 'Binomial'; Response = 'Successes'; Trials = 'Trials' }
    $sids = @{
        Family = 'Poisson'; Response = 'Deaths'; Exposure = 'Births'; Covariate = 'NonWhite'; X = 'X'; Y = 'Y'
        Smoothness = 0.5
    }
    $counties = Get-BayesDataSet nc-sids
}

Describe 'The EM methods on the simulated grids' {
    It '<Method> reaches its own limit at smoothness <Smoothness>' -ForEach @(
        @{
            Method = 'MCEMG'; Smoothness = 1.5; Intercept = 0.06852; Variance = 0.60077; Range = 0.93002; Within = 0.004
            Options = @{ Seed = 1 }
        }
        @{
            Method = 'AEMG'; Smoothness = 1.5; Intercept = 0.06320; Variance = 0.46694; Range = 0.98299; Within = 1e-4
            Options = @{}
        }
        @{
            Method = 'QPEM'; Smoothness = 1.5; Intercept = 0.10278; Variance = 0.56233; Range = 0.82927; Within = 1e-4
            Options = @{ Radius = 3 }
        }
        @{
            Method = 'APEM'; Smoothness = 1.5; Intercept = 0.09398; Variance = 0.40304; Range = 0.88558; Within = 1e-4
            Options = @{ Radius = 3 }
        }
        @{
            Method = 'AEMG'; Smoothness = 2.5; Intercept = -0.03567; Variance = 0.39182; Range = 0.97529; Within = 1e-4
            Options = @{}
        }
        @{
            Method = 'APEM'; Smoothness = 2.5; Intercept = -0.04467; Variance = 0.36391; Range = 1.00081; Within = 1e-4
            Options = @{}
        }
    ) {
        $fit = Get-BayesDataSet "grid-$Smoothness" |
            Invoke-SglmmFit @binomial -Smoothness $Smoothness -Method $Method @Options
        $fit.Converged | Should -BeTrue
        $fit.Method | Should -Be $Method
        $fit.Intercept | Assert-Near $Intercept $Within
        $fit.Variance | Assert-Near $Variance $Within
        $fit.Range | Assert-Near $Range $Within
    }
}

Describe '<_>' -ForEach 'MCEMG', 'AEMG', 'QPEM', 'APEM' {
    BeforeAll {
        $method = $_
        $output = $counties | Invoke-SglmmFit @sids -Method $method -Seed 1 -Verbose 4>&1
        $fit = $output | Where-Object { $_ -isnot [Management.Automation.VerboseRecord] }
    }

    It 'agrees with Laplace on a covariate and its standard error' {
        $row = $fit | Get-BayesEstimate | Where-Object Parameter -EQ NonWhite
        $row.Estimate | Assert-Near 1.856 0.06
        $row.StdDev | Assert-Near 0.293 0.04
    }

    It 'tells its iterations under -Verbose' {
        @($output.Message -match 'Iteration \d+: .*; step').Count | Should -Be $fit.Iterations
    }

    It 'fills only the properties that apply to it' {
        $pairwise = $method -like '?PEM'
        ($null -eq $fit.LogLikelihood), ($null -eq $fit.Aic), ($fit.Pairs -gt 0), ($fit.Radius -gt 0) |
            Should -Be (@($pairwise) * 4)
        ($fit | Get-BayesEstimate).Where{ $_.Mcse -gt 0 }.Count | Should -Be ($method -eq 'MCEMG' ? 4 : 0)
    }

    It 'predicts' {
        $predicted = Get-SglmmPrediction -Fit $fit
        $deaths = ($predicted | ForEach-Object -Begin { $i = 0 } { $_.Mean * $counties[$i++].Births } |
            Measure-Object -Sum).Sum
        $deaths / ($counties | Measure-Object Deaths -Sum).Sum | Assert-Near 1 0.05
    }

    It 'refuses a nugget' {
        { $counties | Invoke-SglmmFit @sids -Method $method -Nugget -ErrorAction Stop } |
            Should -Throw -ErrorId 'OptionNotSupported*'
    }

    It 'holds up on hundreds of trials a site' -Skip:(-not (Find-ExternalData loaloa.csv)) {
        $fit = Invoke-SglmmFit -Path (Find-ExternalData loaloa.csv) -Family Binomial -Response npos -Trials ntot `
            -X longitude -Y latitude -Smoothness 0.5 -Method $method -Seed 1
        $fit.Converged | Should -BeTrue
        $fit.Intercept | Assert-Near -2.291 0.25
        $fit.Variance | Assert-Near 2.523 ($method -eq 'MCEMG' ? 0.03 : 0.76)
    }

    It 'holds up on counts in the thousands' -Skip:(-not (Find-ExternalData rongelap.csv)) {
        $options = $method -like '?PEM' ? @{ Radius = 7000 } : @{}
        $fit = Invoke-SglmmFit -Path (Find-ExternalData rongelap.csv) -Family Poisson -Response counts -Exposure time `
            -X x -Y y -Smoothness 0.5 -Method $method -Seed 1 @options
        $fit.Converged | Should -BeTrue
        $fit.Intercept | Assert-Near 1.831 ($options.Count ? 0.17 : 0.002)
        $fit.Variance | Assert-Near 0.2964 ($options.Count ? 0.11 : 0.002)
    }
}

Describe 'One trial a site' {
    It 'makes <_> warn of its bias' -ForEach 'AEMG', 'APEM' {
        $null = New-SglmmSample -GridSize 14 -Family Binomial -Trials 1 -Variance 2 -Range 2 -Seed 1 |
            Invoke-SglmmFit -Family Binomial -Response Response -Method $_ -WarningVariable warnings `
                -WarningAction SilentlyContinue
        "$warnings" |
            Should -BeLike "*196 of the 196 sites hold only successes or only failures, so $_ is likely to understate*"
    }
}

Describe 'Pairs' {
    It 'names the radius and a better one when there are none' {
        { Get-BayesDataSet grid-1.5 | Invoke-SglmmFit @binomial -Method QPEM -Radius 0.5 -ErrorAction Stop } |
            Should -Throw -ErrorId 'NoPairs*' -ExpectedMessage '*radius (0.5)*leave it out to use 3.*'
    }

    It 'warns when many sites are left out' {
        $null = $counties |
            Invoke-SglmmFit @sids -Method APEM -Radius 25 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*of the 100 sites have no neighbour within the radius (25)*'
    }

    It 'flags a range that runs off' {
        $strips = foreach ($x in 0..5) {
            foreach ($y in 0..5) { [pscustomobject]@{ X = 10 * $x; Y = $y; Successes = 2 + 3 * $x; Trials = 20 } }
        }
        $fit = $strips |
            Invoke-SglmmFit @binomial -Method APEM -Radius 3 -WarningVariable warnings -WarningAction SilentlyContinue
        $fit.Converged | Should -BeFalse
        "$warnings" | Should -BeLike '*The range ran off*Raise -Radius*'
    }
}

Describe 'A pairwise fit to more sites than are predicted densely' {
    It 'predicts a surface whose intervals hold the true one' {
        $model = @{ Family = 'Poisson'; Smoothness = 0.5 }
        $fit = New-SglmmSample @model -GridSize 52 -Intercept 2 -Range 2 -Seed 1 |
            Invoke-SglmmFit @model -Response Response -Method APEM -Radius 1.5
        $held = $fit | Get-SglmmPrediction |
            Where-Object { [math]::Abs($_.Latent - $_.InputLatent) -le 1.96 * $_.LatentStdDev }
        [math]::Abs($held.Count / $fit.Sites - 0.95) | Should -BeLessThan 0.02
    }
}
