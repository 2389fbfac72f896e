# Spatial fits through the cmdlet, at smoothness 1/2 and with standard errors. The unit is one OpenBLAS Cholesky of
# order 2,000, timed before and after each fit. -Name chooses rows by wildcard.
param([string[]] $Name = '*')

$loaloa = '-Response npos -Trials ntot -X longitude -Y latitude'
$grid = '-Response Successes -Trials Trials'
$trees = '-Family Poisson -Response Trees -Covariate Slope'
$cases = @(
    @{ Method = 'Laplace'; File = 'loaloa.csv'; Model = $loaloa; Runs = 301; AtMost = 0.22 }
    @{ Method = 'Laplace'; File = 'grid-1.5.csv'; Model = $grid; Runs = 151; AtMost = 0.8 }
    @{ Method = 'Laplace'; File = 'bei-20m.csv'; Model = $trees; Runs = 7; AtMost = 15 }
    @{ Method = 'Vecchia'; File = 'bei-5m.csv'; Model = $trees; Runs = 3; AtMost = 146 }
    @{ Method = 'Bayes'; File = 'loaloa.csv'; Model = "$loaloa -Covariate elevation -Seed 1"; Runs = 3; AtMost = 60 }
)

# Runs in a new PowerShell. The first call compiles the code, and the median of the later ones is the warm time.
function Measure-Fit([string] $Command, [int] $Runs) {
    Invoke-NewPowerShell @"
Import-Module `$module
`$seconds = foreach (`$run in 0..$Runs) {
    `$watch = [Diagnostics.Stopwatch]::StartNew()
    `$fit = $Command
    `$watch.Elapsed.TotalSeconds
    if (-not `$fit.Converged) { throw 'The fit did not converge.' }
}
`$warm = @(`$seconds | Select-Object -Skip 1 | Sort-Object)[$([math]::Floor($Runs / 2))]
@{ First = `$seconds[0]; Warm = `$warm } | ConvertTo-Json -Compress
"@
}

function Test-Wanted([string] $Work) { [bool] $Name.Where({ $Work -like $_ }) }

$unitAfter = Measure-OpenBlasCholesky
foreach ($case in $cases) {
    $work = "$($case.Method) on $($case.File), units"
    if (-not (Test-Wanted $work)) { continue }

    $bundled = Get-BayesDataSet | Where-Object Name -EQ ([IO.Path]::GetFileNameWithoutExtension($case.File))
    $path = $bundled ? $bundled.Path : (Find-ExternalData $case.File)
    if (-not $path) {
        New-BenchmarkRow $work 'no data' $null -AtMost $case.AtMost
        continue
    }

    $quoted = $path -replace "'", "''"
    $options = "-Smoothness 0.5 -Method $($case.Method) -WarningAction Ignore"
    $unitBefore = $unitAfter
    $times = Measure-Fit "Invoke-SglmmFit -LiteralPath '$quoted' $($case.Model) $options" $case.Runs
    $unitAfter = Measure-OpenBlasCholesky
    $unit = ($unitBefore + $unitAfter) / 2
    $measured = '{0:N1} ms / {1:F1} ms; first {2:F2} s' -f (1000 * $times.Warm), (1000 * $unit), $times.First
    New-BenchmarkRow $work $measured ($unit ? $times.Warm / $unit : $null) -AtMost $case.AtMost
}

$work = 'Cholesky of order 2,000, units'
if (Test-Wanted $work) {
    $timeOurs = { Invoke-EngineBenchmark CholeskyBenchmark 2000, Ours }
    $ours, $unit = Measure-Alternately $timeOurs { Measure-OpenBlasCholesky } -Rounds 5
    $measured = '{0:F1} ms / {1:F1} ms' -f (1000 * $ours), (1000 * $unit)
    New-BenchmarkRow $work $measured ($unit ? $ours / $unit : $null) -AtMost 1.15
}
