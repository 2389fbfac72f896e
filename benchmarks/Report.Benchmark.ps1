# How long reports and pictures take, and how large they grow.
$folder = [IO.Directory]::CreateTempSubdirectory('BayesPS').FullName
try {
    $results = @(
        Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1
        Get-BayesDataSet crime-survey | Get-DirichletPosteriorMean -Property Report -CountProperty Count
        Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -Property Species -CountProperty Trees -Seed 1
        Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Seed 1
        Get-BayesDataSet nc-sids |
            Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Covariate NonWhite -X X -Y Y
    )
    $groups = 1..5000 | ForEach-Object { [pscustomobject] @{ Group = $_ % 500; Value = [math]::Sin($_) } } |
        Invoke-NormalMcmc -Property Value -GroupBy Group -Draws 500 -Seed 1 -WarningAction SilentlyContinue
    $directions = New-VmfSample -Direction 1, 0, 0 -Kappa 1 -Count 100000 -Seed 1 | Measure-VmfDirection

    $seconds = Measure-Seconds { $results | Export-BayesReport "$folder/five.html" } -Runs 3
    New-BenchmarkRow 'Report of five models, seconds' `
        ('{0:F2} MB' -f ((Get-Item "$folder/five.html").Length / 1e6)) $seconds
    $seconds = Measure-Seconds { $groups | Export-BayesReport "$folder/groups.html" } -Runs 3
    New-BenchmarkRow 'Report of 500 groups, seconds' `
        ('{0:F2} MB' -f ((Get-Item "$folder/groups.html").Length / 1e6)) $seconds
    $seconds = Measure-Seconds { $directions | Export-BayesPlot "$folder/net.svg" } -Runs 3
    New-BenchmarkRow 'Net of 100,000 directions, MB' ('{0:F2} s' -f $seconds) `
        ((Get-Item "$folder/net.svg").Length / 1e6) -AtMost 2
}
finally {
    Remove-Item -LiteralPath $folder -Recurse
}
