$folder = [IO.Directory]::CreateTempSubdirectory('bayesps').FullName

# Three sites with kappa 50, holding a half, three tenths and a fifth of the directions.
function Export-Site([int] $Count) {
    $path = Join-Path $folder "$Count.csv"
    @(
        New-VmfSample 10, 55 50 (0.5 * $Count) -Seed 1
        New-VmfSample 190, -50 50 (0.3 * $Count) -Seed 2
        New-VmfSample 60, 30 50 (0.2 * $Count) -Seed 3
    ) | Select-Object X, Y, Z | Export-Csv -LiteralPath $path
    $path
}

try {
    $small, $middle, $large = 300, 1000, 10000 | ForEach-Object { Export-Site $_ }

    # One core each. Our time is the whole command, with its warm-up and summaries.
    $fit = Invoke-VmfDpGibbs -LiteralPath $small -Kappa 50 -Seed 1
    $seconds = Measure-Seconds { Invoke-VmfDpGibbs -LiteralPath $small -Kappa 50 -Seed 1 -ThrottleLimit 1 } -Runs 3
    $ours = ($fit | Get-BayesEstimate).EssBulk / $seconds
    $jags = Invoke-Peer Rscript "$PSScriptRoot/peers/stick-breaking.R", $small, 50, 2000
    $measured = '{0:F0} (mean {1:F2})' -f $ours, $fit.Clusters
    if ($jags) { $measured += ' / {0:G3} (mean {1:F2})' -f ($jags.Ess / $jags.Seconds), $jags.Clusters }
    $ratio = $jags ? $ours / ($jags.Ess / $jags.Seconds) : $null
    New-BenchmarkRow 'Effective draws of Clusters a second, 300 directions, ours / JAGS' $measured $ratio -AtLeast 100

    $fewer = Measure-Seconds { Invoke-VmfDpGibbs -LiteralPath $middle -Seed 1 } -Runs 3 -Cold
    $more = Measure-Seconds { Invoke-VmfDpGibbs -LiteralPath $large -Seed 1 } -Runs 1 -Cold
    $measured = '{0:F2} s / {1:F2} s' -f $more, $fewer
    New-BenchmarkRow 'Mixture of 10,000 directions / 1,000' $measured ($more / $fewer) -AtMost 13

    $first = Invoke-NewPowerShell @"
Import-Module `$module
`$watch = [Diagnostics.Stopwatch]::StartNew()
`$fit = Invoke-VmfDpGibbs -LiteralPath '$($large -replace "'", "''")' -Seed 1
`$seconds = `$watch.Elapsed.TotalSeconds
`$megabytes = (Get-Process -Id `$PID).PeakWorkingSet64 / 1MB
@{ Seconds = `$seconds; Converged = `$fit.Converged; Megabytes = `$megabytes } | ConvertTo-Json -Compress
"@
    $work = 'Mixture of 10,000 directions in a new session'
    New-BenchmarkRow "$work, seconds" "Converged: $($first.Converged)" $first.Seconds -AtMost 30
    New-BenchmarkRow "$work, peak MB" 'the whole process' $first.Megabytes -AtMost 500
}
finally { Remove-Item -LiteralPath $folder -Recurse }
