# Standard errors against the spread of the estimates, away from the published grid: 100 Poisson surveys of 200 scattered sites
# in a square 14 wide, with a covariate. The variance and the range are compared on the log scale, where their intervals are made.
BeforeAll {
    $truth = [ordered]@{ Intercept = 0.0; Cover = 0.5; Variance = 1.0; Range = 2.0 }
    $ProgressPreference = $WarningPreference = 'SilentlyContinue'
    $estimates = foreach ($seed in 1..100) {
        $random = [Random]::new($seed)
        $sites = foreach ($site in 1..200) {
            $cover = 2 * $random.NextDouble() - 1
            [pscustomobject]@{ X = 14 * $random.NextDouble(); Y = 14 * $random.NextDouble(); Cover = $cover; Area = 10; Effort = 10 * [math]::Exp($truth.Cover * $cover) }
        }
        $data = $sites | New-SglmmSample -Family Poisson -Exposure Effort -Variance $truth.Variance -Range $truth.Range -Smoothness 0.5 -Seed $seed
        foreach ($method in 'Laplace', 'AEMG', 'QPEM', 'APEM') {
            Invoke-SglmmFit -InputObject $data -Family Poisson -Response Response -Exposure Area -Covariate Cover -Smoothness 0.5 -Method $method |
                Where-Object Converged | Get-BayesEstimate | ForEach-Object {
                    $positive = $_.Parameter -in 'Variance', 'Range'
                    [pscustomobject]@{
                        Case    = "$method $($_.Parameter)"
                        Value   = $positive ? [math]::Log($_.Estimate) : $_.Estimate
                        Error   = $positive ? $_.StdDev / $_.Estimate : $_.StdDev
                        Covered = [int]($_.Lower -le $truth[$_.Parameter] -and $truth[$_.Parameter] -le $_.Upper)
                    }
                }
        }
    }
    $summary = foreach ($case in $estimates | Group-Object Case) {
        [pscustomobject]@{
            Case     = $case.Name
            Fits     = $case.Count
            Ratio    = ($case.Group | Measure-Object Error -Average).Average / ($case.Group | Measure-Object Value -StandardDeviation).StandardDeviation
            Coverage = ($case.Group | Measure-Object Covered -Average).Average
        }
    }
    $folder = New-Item -ItemType Directory -Force -Path "$PSScriptRoot/../../artifacts/experiments"
    $summary | Export-Csv -LiteralPath "$folder/spatial-errors.csv"
    $summary | Format-Table | Out-String | Write-Host
}

Describe 'Standard errors at scattered sites' {
    # The spread of 100 estimates is itself known only to 7%, and every method takes its estimated range as the true one.
    It 'are within a third of the spread of the estimates for <_>' -ForEach 'Laplace', 'AEMG', 'QPEM', 'APEM' {
        $rows = @($summary | Where-Object Case -Like "$_ *")
        $rows.Count | Should -Be 4
        foreach ($row in $rows) {
            $row.Fits | Should -BeGreaterOrEqual 97
            [math]::Abs($row.Ratio - 1) | Should -BeLessThan (1 / 3) -Because $row.Case
        }
    }
}
