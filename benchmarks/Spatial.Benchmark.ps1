# The dense Laplace fit at smoothness 1/2, standard errors included, beside glmmTMB and OpenBLAS.
$grid = (Get-BayesDataSet | Where-Object Name -EQ 'grid-1.5').Path
$surveys = @(
    @{
        Name = 'loaloa.csv'; Path = Find-ExternalData loaloa.csv
        Columns = @{ Response = 'npos'; Trials = 'ntot'; X = 'longitude'; Y = 'latitude' }
    }
    @{ Name = 'grid-1.5.csv'; Path = $grid; Columns = @{ Response = 'Successes'; Trials = 'Trials'; X = 'X'; Y = 'Y' } }
)
$peers = @{}
foreach ($survey in $surveys) {
    $work = "Laplace on $($survey.Name), warm: glmmTMB / ours"
    if (-not $survey.Path) { New-BenchmarkRow $work 'no data' $null -AtLeast 100; continue }

    $columns = $survey.Columns
    $fit = { Invoke-SglmmFit -LiteralPath $survey.Path -Family Binomial @columns -Smoothness 0.5 -Method Laplace }
    $ours = Measure-Seconds $fit -Runs 15
    $peer = $peers[$survey.Name] = Invoke-Peer Rscript "$PSScriptRoot/peers/glmmtmb.R", $survey.Path, $columns.Response,
        $columns.Trials, $columns.X, $columns.Y
    if ($peer -and (& $fit).LogLikelihood -lt $peer.LogLikelihood - 0.002) {
        throw "The fit to $($survey.Name) falls short of glmmTMB's likelihood."
    }
    New-BenchmarkRow $work ('{0}{1:F1} ms' -f ($peer ? '{0:F1} s / ' -f $peer.Seconds : ''), (1000 * $ours)) `
        ($peer ? $peer.Seconds / $ours : $null) -AtLeast 100
}

$first = Invoke-NewPowerShell @"
`$watch = [Diagnostics.Stopwatch]::StartNew()
Import-Module `$module
`$null = Invoke-SglmmFit -LiteralPath '$($grid -replace "'", "''")' -Family Binomial ``
    -Response Successes -Trials Trials -Smoothness 0.5
`$watch.Elapsed.TotalSeconds | ConvertTo-Json
"@
$peer = $peers['grid-1.5.csv']
New-BenchmarkRow 'The grid fit as a first command, with import: glmmTMB / ours' ('{0:F0} ms' -f (1000 * $first)) `
    ($peer ? $peer.Seconds / $first : $null) -AtLeast 10

$trees = Find-ExternalData bei-20m.csv
$large = $trees ? (Invoke-NewPowerShell @"
Import-Module `$module
`$watch = [Diagnostics.Stopwatch]::StartNew()
`$null = Invoke-SglmmFit -LiteralPath '$($trees -replace "'", "''")' -Family Poisson ``
    -Response Trees -Covariate Slope -Smoothness 0.5 -Method Laplace
@{
    Seconds = `$watch.Elapsed.TotalSeconds
    Megabytes = (Get-Process -Id `$PID).PeakWorkingSet64 / 1e6
} | ConvertTo-Json -Compress
"@) : $null
$cholesky = $large ? (Measure-OpenBlasCholesky) : $null
$measured = $large ? '{0:F2} s' -f $large.Seconds : 'no data'
New-BenchmarkRow 'Laplace on bei-20m.csv, in OpenBLAS Choleskys of order 2,000' `
    ($cholesky ? "$measured / $('{0:F1}' -f (1000 * $cholesky)) ms" : $measured) `
    ($cholesky ? $large.Seconds / $cholesky : $null) -AtMost 85
New-BenchmarkRow 'Laplace on bei-20m.csv, peak MB of the whole process' '' $large.Megabytes -AtMost 500
