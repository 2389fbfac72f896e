# -SkipLargest, or the variable BAYESPS_SKIP_LARGEST, leaves out the fit to 100,000 sites.
param([switch] $SkipLargest = [bool] $env:BAYESPS_SKIP_LARGEST)

# The fit is the first of a new PowerShell, so that its peak memory is its own.
function Measure-Fit([string] $Path, [string] $Model, [switch] $Predict) {
    Invoke-NewPowerShell (@'
Import-Module $module
$seconds = (Measure-Command { $fit = Invoke-SglmmFit -LiteralPath '<path>' -Family Poisson `
    -Smoothness 0.5 -Method Vecchia <model> -WarningAction Ignore }).TotalSeconds
$bytes = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64
$prediction = if ($<predict>) {
    (Measure-Command { Get-SglmmPrediction -Fit $fit -GridSize 500 -WarningAction Ignore }).TotalSeconds
}
@{
    Seconds = $seconds
    Gigabytes = $bytes / 1e9
    Prediction = $prediction
    Converged = $fit.Converged
    Estimates = $fit | Get-BayesEstimate
} | ConvertTo-Json -Compress
'@.Replace('<model>', $Model).Replace('<predict>', $Predict.IsPresent).Replace('<path>', $Path.Replace("'", "''"))) |
        ForEach-Object { $_.Converged ? $_ : $(throw "The fit to $Path did not converge.") }
}

function Format-Estimates([psobject] $Fit) {
    ($Fit.Estimates | ForEach-Object { '{0} {1:G4} ({2:G2})' -f $_.Parameter, $_.Estimate, $_.StdDev }) -join ', '
}

# Sites scattered at one to a unit of area, so that a larger survey is a wider one.
$truth = @{ Intercept = 0.5; Variance = 1; Range = 10 }
function Measure-Survey([int] $Sites) {
    $random, $side, $path = [Random]::new(1), [math]::Sqrt($Sites), [IO.Path]::GetTempFileName()
    try {
        1..$Sites | ForEach-Object {
            [pscustomobject]@{ X = $side * $random.NextDouble(); Y = $side * $random.NextDouble() }
        } |
            New-SglmmSample -Family Poisson @truth -Smoothness 0.5 -Seed 1 | Export-Csv -LiteralPath $path
        Measure-Fit $path '-Response Response'
    }
    finally { Remove-Item -LiteralPath $path }
}

foreach ($side in 20, 30, 40) {
    $rows = New-SglmmSample -GridSize $side -Family Poisson -Intercept 0.5 -Range 4 -Smoothness 0.5 -Seed 1
    $dense, $sparse = foreach ($method in 'Laplace', 'Vecchia') {
        Measure-Seconds {
            Invoke-SglmmFit -InputObject $rows -Family Poisson -Response Response -Smoothness 0.5 -Method $method
        } -Runs 1
    }
    New-BenchmarkRow ('{0:N0} sites, warm, Laplace / Vecchia' -f $rows.Count) `
        ('{0:F2} s / {1:F2} s' -f $dense, $sparse) ($dense / $sparse)
}

$fitWork, $predictionWork = 'bei-5m.csv, 20,000 cells, in OpenBLAS Choleskys of order 2,000',
    'Prediction at 250,000 points / that fit'
if ($path = Find-ExternalData bei-5m.csv) {
    $cholesky = Measure-OpenBlasCholesky
    $trees = Measure-Fit $path '-Response Trees -Covariate Slope' -Predict
    New-BenchmarkRow $fitWork ('{0:F1} s / {1:F1} ms; {2}' -f
        $trees.Seconds, (1000 * $cholesky), (Format-Estimates $trees)) `
        ($cholesky ? $trees.Seconds / $cholesky : $null) -AtMost 1170
    New-BenchmarkRow $predictionWork ('{0:F1} s / {1:F1} s' -f $trees.Prediction, $trees.Seconds) `
        ($trees.Prediction / $trees.Seconds) -AtMost 1
}
else {
    New-BenchmarkRow $fitWork 'no data' $null -AtMost 1170
    New-BenchmarkRow $predictionWork 'no data' $null -AtMost 1
}

$small = Measure-Survey 10000
New-BenchmarkRow '10,000 simulated sites, seconds' ('{0:F2} GB' -f $small.Gigabytes) $small.Seconds
if ($SkipLargest) { return }

$large = Measure-Survey 100000
$errors = $large.Estimates | ForEach-Object { [math]::Abs($_.Estimate - $truth[$_.Parameter]) / $_.StdDev } |
    Measure-Object -Maximum
New-BenchmarkRow '100,000 simulated sites, seconds' '' $large.Seconds -AtMost 300
New-BenchmarkRow '100,000 sites, peak GB' '' $large.Gigabytes -AtMost 2
New-BenchmarkRow '100,000 sites, farthest estimate from the truth in standard errors' (Format-Estimates $large) `
    $errors.Maximum -AtMost 3
New-BenchmarkRow '100,000 / 10,000 sites, time' ('{0:F1} s / {1:F1} s' -f $large.Seconds, $small.Seconds) `
    ($large.Seconds / $small.Seconds) -AtMost 20
New-BenchmarkRow '100,000 / 10,000 sites, peak memory' ('{0:F2} GB / {1:F2} GB' -f $large.Gigabytes, $small.Gigabytes) `
    ($large.Gigabytes / $small.Gigabytes) -AtMost 12
