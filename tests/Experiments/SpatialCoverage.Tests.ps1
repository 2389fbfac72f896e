# How often the Laplace fit's 95% intervals hold the truth, over data sets simulated on a 15 by 15 grid with every ninth site held back.
Describe 'Coverage of spatial intervals' {
    BeforeAll {
        $table = [Collections.Generic.List[object]]::new()
        $replicates = 200
    }

    AfterAll {
        $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
        $table | Export-Csv -LiteralPath "$folder/spatial-coverage.csv"
    }

    It 'is near its level for <Family>' -ForEach @(
        @{ Family = 'Binomial'; Draw = @{ Trials = 20 }; Read = @{ Trials = 'Trials' } }
        @{ Family = 'Poisson'; Draw = @{ Exposure = 5 }; Read = @{ Exposure = 'Exposure' } }
        @{ Family = 'NegativeBinomial'; Draw = @{ Exposure = 20; Dispersion = 4 }; Read = @{ Exposure = 'Exposure' } }
        @{ Family = 'Gaussian'; Draw = @{ Nugget = 0.2 }; Read = @{} }
    ) {
        $truth = @{ Intercept = 0; Variance = 1; Range = 2 }
        $covered = [ordered]@{ Intercept = 0; Variance = 0; Range = 0; Surface = 0 }
        $converged = 0
        foreach ($seed in 1..$replicates) {
            $held, $kept = (New-SglmmSample -GridSize 15 -Family $Family @truth @Draw -Seed $seed).Where({ $_.X % 3 -eq 2 -and $_.Y % 3 -eq 2 }, 'Split')
            $fit = Invoke-SglmmFit -InputObject $kept -Family $Family @Read -WarningAction SilentlyContinue
            $converged += $fit.Converged
            foreach ($row in ($fit | Get-BayesEstimate).Where({ $truth.ContainsKey($_.Parameter) })) {
                $covered[$row.Parameter] += $null -ne $row.Lower -and $row.Lower -le $truth[$row.Parameter] -and $truth[$row.Parameter] -le $row.Upper
            }
            $inside = (Get-SglmmPrediction -Fit $fit -InputObject $held -WarningAction SilentlyContinue).Where({ [math]::Abs($_.InputLatent - $_.Latent) -le 1.96 * $_.LatentStdDev })
            $covered.Surface += $inside.Count / $held.Count
        }

        $row = [ordered]@{ Family = $Family; Converged = $converged / $replicates }
        foreach ($key in $covered.Keys) { $row[$key] = [math]::Round($covered[$key] / $replicates, 3) }
        $table.Add([pscustomobject]$row)

        $row.Converged | Should -BeGreaterOrEqual 0.97
        # Wald intervals run a little short in a region only seven ranges wide, and 200 data sets add an error of 0.02.
        $row.Intercept, $row.Variance, $row.Range | ForEach-Object { $_ | Should -BeGreaterOrEqual 0.85 }
        $row.Surface | Should -BeGreaterOrEqual 0.92
        $row.Surface | Should -BeLessOrEqual 0.97
    }
}
