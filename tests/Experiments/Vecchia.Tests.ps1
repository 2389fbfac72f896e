# How far the nearest-neighbour fit and its predictions are from the dense ones, on surveys small enough for both.
BeforeAll {
    . "$PSScriptRoot/../Commands/Common.ps1"

    # 2,000 sites in a square of side 45: scattered, in 40 clumps, or along 9 lines.
    function New-Sites($Design) {
        $random = [Random]::new(1)
        $centres = 1..40 | ForEach-Object { , @((42 * $random.NextDouble()), (42 * $random.NextDouble())) }
        foreach ($i in 0..1999) {
            $u, $v = $random.NextDouble(), $random.NextDouble()
            switch ($Design) {
                Scattered { [pscustomobject]@{ X = 45 * $u; Y = 45 * $v } }
                Clumped { [pscustomobject]@{ X = $centres[$i % 40][0] + 3 * $u; Y = $centres[$i % 40][1] + 3 * $v } }
                Transects { [pscustomobject]@{ X = 45 * $u; Y = 45 / 8 * ($i % 9) } }
            }
        }
    }

    function Get-RootMeanSquare($Values) {
        [math]::Sqrt(($Values | ForEach-Object { $_ * $_ } | Measure-Object -Average).Average)
    }

    function Compare-Fit($Name, $Rows, $Model) {
        $dense = $Rows | Invoke-SglmmFit @Model -Method Laplace
        $exact = $dense | Get-BayesEstimate
        $map = Get-SglmmPrediction -Fit $dense -GridSize 40 -WarningAction Ignore
        foreach ($neighbors in 10, 20, 40) {
            $fit = $Rows | Invoke-SglmmFit @Model -Method Vecchia -Neighbors $neighbors
            $near = $fit | Get-BayesEstimate
            $nearMap = Get-SglmmPrediction -Fit $fit -GridSize 40 -WarningAction Ignore
            $parameters, $points = (0..($exact.Count - 1)), (0..($map.Count - 1))
            [pscustomobject]@{
                Survey        = $Name
                Neighbors     = $neighbors
                Converged     = $fit.Converged -and $dense.Converged
                LogLikelihood = $fit.LogLikelihood - $dense.LogLikelihood
                Estimate      = ($parameters |
                    ForEach-Object { [math]::Abs($near[$_].Estimate - $exact[$_].Estimate) / $exact[$_].StdDev } |
                    Measure-Object -Maximum).Maximum
                StandardError = ($parameters |
                    ForEach-Object { [math]::Abs($near[$_].StdDev / $exact[$_].StdDev - 1) } |
                    Measure-Object -Maximum).Maximum
                Prediction    = Get-RootMeanSquare ($points |
                    ForEach-Object { ($nearMap[$_].Latent - $map[$_].Latent) / $map[$_].LatentStdDev })
                PredictionSd  = Get-RootMeanSquare ($points |
                    ForEach-Object { $nearMap[$_].LatentStdDev / $map[$_].LatentStdDev - 1 })
            }
        }
    }

    $cases = ('Scattered', 'Poisson', 0.5), ('Scattered', 'Poisson', 1.5), ('Scattered', 'Gaussian', 2.5),
        ('Clumped', 'Poisson', 1.5), ('Transects', 'Poisson', 1.5)
    $table = @(foreach ($case in $cases) {
            $design, $family, $smoothness = $case
            $rows = New-Sites $design |
                New-SglmmSample -Family $family -Intercept 0.5 -Variance 1 -Range 5 -Smoothness $smoothness `
                    -Nugget ($family -eq 'Gaussian' ? 0.1 : 0) -Seed 1
            Compare-Fit ($case -join ', ') $rows @{ Family = $family; Response = 'Response'; Smoothness = $smoothness }
        })
    if ($trees = Find-ExternalData bei-20m.csv) {
        $table += Compare-Fit 'bei-20m.csv' (Import-Csv $trees) @{
            Family = 'Poisson'; Response = 'Trees'; Covariate = 'Slope'; Smoothness = 0.5
        }
    }
    $folder = New-Item -ItemType Directory -Force "$PSScriptRoot/../../artifacts/experiments"
    $table | Export-Csv (Join-Path $folder vecchia-accuracy.csv)
}

Describe 'Vecchia against the dense fit' {
    It 'converges everywhere' {
        $table | Where-Object { -not $_.Converged } | Should -BeNullOrEmpty
    }

    It 'moves no estimate by half a standard error at the default neighbours' {
        ($table | Where-Object Neighbors -EQ 20 | Measure-Object Estimate -Maximum).Maximum | Should -BeLessThan 0.5
    }

    It 'predicts more closely with more neighbours' {
        foreach ($survey in $table | Group-Object Survey) {
            $survey.Group[2].Prediction | Should -BeLessThan $survey.Group[1].Prediction
            $survey.Group[1].Prediction | Should -BeLessThan $survey.Group[0].Prediction
        }
    }
}
