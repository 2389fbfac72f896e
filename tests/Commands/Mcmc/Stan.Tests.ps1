BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $draws = Get-BayesDataSet draws | Where-Object Chain -EQ 1
    $PSDefaultParameterValues = @{
        'Measure-BayesDraw:WarningAction' = 'SilentlyContinue'; 'Import-BayesData:WarningAction' = 'SilentlyContinue'
    }

    function Read-WithoutComments([string] $Path) { (Get-Content $Path) -notlike '#*' | ConvertFrom-Csv }

    function New-StanFile([string] $Method, [string] $Header, [string[]] $Lines) {
        $path = Join-Path $TestDrive "$(New-Guid).csv"
        Set-Content $path (@("# method = $Method (Default)", '#   max_depth = 8', $Header) + $Lines +
            '# Elapsed Time: 1 seconds')
        $path
    }
}

Describe "Measure-BayesDraw on Stan's sampler" {
    It 'counts divergences and deep trees, and tells of a low E-BFMI, whichever parameters are wanted' {
        $lines = $draws | ForEach-Object {
            "-1,$($_.Draw -le 3 ? 8 : 4),$([int] ($_.Draw % 100 -eq 0)),$($_.Draw),$($_.Antithetic)"
        }
        $null = Measure-BayesDraw (New-StanFile sample 'lp__,treedepth__,divergent__,energy__,mu' $lines) `
            -Parameter mu -WarningVariable warned
        "$warned" | Should -BeLike '5 of 501 draws (1%)*divergent*3 of 501*tree depth*E-BFMI is below*'
    }

    It 'says nothing of a sound run' {
        $lines = $draws | ForEach-Object { "$($_.Antithetic),4,0,$($_.Heavy)" }
        $null = Measure-BayesDraw (New-StanFile sample 'lp__,treedepth__,divergent__,energy__' $lines) `
            -WarningVariable warned
        "$warned" | Should -Not -Match 'diverg|depth|BFMI'
    }

    It 'takes a variable named <_> for a variable, by every route' -ForEach 'draw', 'chain', 'Iteration', 'H1' {
        $path = New-StanFile sample "lp__,mu,$_" ($draws | ForEach-Object { "-1,$($_.Sticky),$($_.Antithetic)" })
        $expected = $draws | Measure-BayesDraw -Parameter Sticky, Antithetic
        foreach ($rows in (Measure-BayesDraw $path), (Import-BayesData $path |
            Measure-BayesDraw), (Read-WithoutComments $path | Measure-BayesDraw)) {
            $rows.Parameter | Should -Be 'lp__', 'mu', $_
            $rows[1..2].EssBulk | Should -Be $expected.EssBulk
        }
    }

    It 'finds <Pattern>' -ForEach @(
        @{ Pattern = 'sigma'; Found = 'sigma' }
        @{ Pattern = 'Sigma'; Found = 'Sigma' }
        @{ Pattern = 'THETA[2]'; Found = 'theta.2' }
        @{ Pattern = 'theta[*]'; Found = 'theta.1 theta.2' }
        @{ Pattern = 'theta'; Found = 'theta.1 theta.2' }
        @{ Pattern = 'Omega[1, 2]'; Found = 'Omega.1.2' }
        @{ Pattern = 'Omega'; Found = 'Omega.1.2' }
    ) {
        $path = New-StanFile sample 'lp__,sigma,Sigma,theta.1,theta.2,theta_raw,omega,Omega.1.2' '0,1,2,3,4,5,6,7'
        "$((Measure-BayesDraw $path -Parameter $Pattern).Parameter)" | Should -BeExactly $Found
        "$((Import-BayesData $path | Measure-BayesDraw -Parameter $Pattern).Parameter)" | Should -BeExactly $Found
    }

    It 'lists the parameters that it did not read' {
        $path = New-StanFile sample 'lp__,mu,tau' '0,1,2'
        { Measure-BayesDraw $path -Parameter nu } |
            Should -Throw -ErrorId 'ParameterNotFound,*' -ExpectedMessage '*mu, tau.'
    }

    It 'reads a named pipe' -Skip:$IsWindows {
        $path = New-StanFile sample 'lp__,mu' '0,1', '0,2', '0,6'
        mkfifo "$TestDrive/pipe"
        $writer = [Diagnostics.Process]::Start('cp', [string[]] ($path, "$TestDrive/pipe"))
        try { (Measure-BayesDraw "$TestDrive/pipe" -Parameter mu).Estimate | Should -Be 3 } finally { $writer.Kill() }
    }
}

Describe "Measure-BayesDraw on Stan's other methods" {
    It 'gives the best end of an optimiser, and no interval' {
        $paths = (New-StanFile optimize 'lp__,mu' '-9,0', '-2,4'),
            (New-StanFile optimize 'lp__,mu' '-9,0', '-5,3', '-1,5')
        $row = Measure-BayesDraw $paths -Parameter mu -WarningVariable warned
        $row.Estimate, $row.Lower, $row.Rhat | Should -Be 5, $null, $null
        "$warned" | Should -BeLike '*optimiser, not draws*'
        { Measure-BayesDraw $paths[0], (New-StanFile sample 'lp__,mu' '0,1') } |
            Should -Throw -ErrorId 'MixedStanMethods,*'
    }

    It 'leaves out the mean that starts variational output, and says that it is an approximation' {
        $path = New-StanFile variational 'lp__,log_p__,log_g__,square' '0,0,0,0', '0,-1,-1,4', '0,-1,-1,2'
        (Measure-BayesDraw $path -WarningVariable warned).Estimate | Should -Be 3
        "$warned" | Should -BeLike '*variational approximation*'
        (Read-WithoutComments $path | Measure-BayesDraw).Estimate | Should -Be 3
    }
}

Describe 'Measure-BayesDraw with .log_weight' {
    It 'gives the target distribution' {
        # Even steps over (0, 1), weighted by x, stand for Beta(2, 1). The stride only shuffles them.
        $rows = 0..999 | ForEach-Object {
            $x = (($_ * 617) % 1000 + 0.5) / 1000
            @{ Chain = 1; x = $x; '.log_weight' = [math]::Log($x) - 800 }
        }
        $row = $rows | Measure-BayesDraw -WarningVariable warned
        $row.Estimate | Assert-Near (2 / 3) 1e-6
        $row.StdDev | Assert-Near ([math]::Sqrt(1 / 18)) 1e-3
        $row.Median | Assert-Near ([math]::Sqrt(0.5)) 2e-3
        $row.Lower | Assert-Near ([math]::Sqrt(0.025)) 2e-3
        "$warned" | Should -BeLike '*weighted by .log_weight*about 750*-IgnoreWeights*'
        ($rows | Measure-BayesDraw -IgnoreWeights).Estimate | Assert-Near 0.5 1e-12
    }

    It 'changes nothing if the weights are equal' {
        $plain = $draws | Measure-BayesDraw -Parameter Sticky
        $weighted = $draws | Select-Object *, @{ n = '.log_weight'; e = { 3 } } | Measure-BayesDraw -Parameter Sticky
        'Estimate', 'StdDev', 'Lower', 'Upper', 'Mode', 'Rhat', 'Mcse' |
            ForEach-Object { $weighted.$_ | Assert-Near $plain.$_ 1e-9 }
    }
}
