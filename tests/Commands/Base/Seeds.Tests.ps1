BeforeAll {
    . "$PSScriptRoot/../Common.ps1"

    function Get-Correlation([double[]] $First, [double[]] $Second) {
        $a, $b = ($First | Measure-Object -AllStats), ($Second | Measure-Object -AllStats)
        $sum = 0
        for ($i = 0; $i -lt $First.Count; $i++) { $sum += ($First[$i] - $a.Average) * ($Second[$i] - $b.Average) }
        $sum / ($First.Count - 1) / $a.StandardDeviation / $b.StandardDeviation
    }
}

Describe 'Fits to different data under one seed' {
    It 'give the right probability when their draws are subtracted' {
        $before = (100, 104, 98, 101, 97, 103, 99, 102, 96, 100 | Invoke-NormalMcmc -Seed 1 | Get-BayesDraw).Mu
        $after = (101, 105, 99, 102, 98, 104, 100, 103, 97, 102 | Invoke-NormalMcmc -Seed 1 | Get-BayesDraw).Mu
        # The two means are independent t variables with 8 degrees of freedom; quadrature gives 0.793.
        (0..9999).Where({ $after[$_] -gt $before[$_] }).Count / 10000 | Assert-Near 0.793 0.02
    }

    It 'have uncorrelated draws: <Name>' -ForEach @(
        @{ Name = 'species'; Draw = {
                (Invoke-PitmanYorMcmc -Spectrum @{ 1 = 40 + $_; 2 = 9; 5 = 4 } -Draws 100 -Seed 1 |
                    Get-BayesDraw).Weight
            }
        }
        @{ Name = 'predicted directions'; Draw = {
                $fit = New-VmfSample -Direction $_, 30 -Kappa 50 -Count 30 -Seed 1 |
                    Invoke-VmfDpGibbs -Draws 20 -Warmup 20 -Alpha 1e-6 -Seed 1
                ($fit | Get-VmfPrediction -Count 400 -Seed 1).Z
            }
        }
        @{ Name = 'predicted surfaces'; Draw = {
                $fit = New-SglmmSample -GridSize 6 -Trials 20 -Intercept ($_ / 5) -Seed 1 |
                    Invoke-SglmmFit -Trials Trials
                (@{ X = 2.5; Y = 2.5 } | Get-SglmmPrediction -Fit $fit -Count 400 -Seed 1).Latent
            }
        }
    ) {
        $WarningPreference = 'SilentlyContinue'
        $first, $second = (1 | ForEach-Object $Draw), (2 | ForEach-Object $Draw)
        # Four standard errors of 400 pairs.
        Get-Correlation $first $second | Assert-Near 0 0.2
    }
}

Describe 'The same data under one seed' {
    It 'give one result by path and piped, whatever the other columns and the order of the rows' {
        $path = (Get-BayesDataSet | Where-Object Name -EQ michelson).Path
        $expected = (Invoke-NormalMcmc $path -Property Speed -Seed 1).Mu
        (Import-Csv $path | Invoke-NormalMcmc -Property Speed -Seed 1 -ThrottleLimit 1).Mu | Should -Be $expected
        ((Import-BayesData $path).Speed | Invoke-NormalMcmc -Seed 1).Mu | Should -Be $expected
        ((Import-BayesData $path).Speed | Sort-Object | Invoke-NormalMcmc -Seed 1).Mu | Assert-Near $expected 1e-6
    }
}
