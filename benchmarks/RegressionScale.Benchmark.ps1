# A large crossed model beside lmer's point estimate, and the time that ten times the rows take.
$lectures = Find-ExternalData lectures.csv
$wells = Find-ExternalData wells.csv
if (-not ($lectures -and $wells)) {
    New-BenchmarkRow 'lectures.csv and wells.csv' '' $null
    return
}

$crossed = 'Rating ~ Service + (1 | Student) + (1 | Lecturer)'
$logistic = 'Switched ~ Arsenic + Distance + Education'

# A fit in a new process: its first call, a second if that is wanted, and leave-one-out.
function Measure-Fit([string] $Formula, [string] $Path, [switch] $Once) {
    Invoke-NewPowerShell @"
Import-Module `$module
`$sample = { Invoke-BayesRegression '$Formula' -LiteralPath '$($Path -replace "'", "''")' -Seed 1 }
`$first = Measure-Command { `$fit = & `$sample }
`$megabytes = (Get-Process -Id `$PID).PeakWorkingSet64 / 1MB
`$warm = `$$($Once.IsPresent) ? `$first : (Measure-Command `$sample)
`$loo = Measure-Command { `$fit | Compare-BayesFit -WarningAction Ignore }
@{
    First = `$first.TotalSeconds; Warm = `$warm.TotalSeconds; Loo = `$loo.TotalSeconds; Megabytes = `$megabytes
    WithLoo = (Get-Process -Id `$PID).PeakWorkingSet64 / 1MB; MinEss = `$fit.MinEss; Converged = `$fit.Converged
} | ConvertTo-Json -Compress
"@
}

# Ten copies of a file's rows. Each copy puts its own digit after what the pattern matches, so that rows stay distinct.
function Write-Tenfold([string] $Path, [string] $Pattern) {
    $header, $lines = [IO.File]::ReadAllLines($Path)
    $copies = foreach ($copy in 0..9) { $lines -replace $Pattern, "`${0}$copy" }
    $target = [IO.Path]::Combine([IO.Path]::GetTempPath(), "$(New-Guid).csv")
    [IO.File]::WriteAllLines($target, [string[]](@($header) + $copies))
    $target
}

function New-TenfoldRow([string] $Name, [string] $Formula, [string] $Path, [string] $Pattern, [object] $Small) {
    $file = Write-Tenfold $Path $Pattern
    try { $large = Measure-Fit $Formula $file -Once }
    finally { Remove-Item -LiteralPath $file }
    $measured = '{0:N2} s (a first call) against {1:N2} s; MinEss {2:N0}; {3:N0} MB' -f
        $large.First, $Small.Warm, $large.MinEss, $large.Megabytes
    New-BenchmarkRow "Ten times the $Name" $measured ($large.First / $Small.Warm) -AtMost 13
    $measured = '{0:N2} s against {1:N2} s; {2:N0} MB' -f $large.Loo, $Small.Loo, $large.WithLoo
    New-BenchmarkRow 'Their leave-one-out' $measured ($large.Loo / $Small.Loo) -AtMost 13
}

$ours = Measure-Fit $crossed $lectures
if (-not $ours.Converged) { throw 'The fit to lectures.csv did not converge.' }
$theirs = Invoke-Peer Rscript "$PSScriptRoot/peers/regression.R", lmer, $lectures, $crossed
$measured = '{0:N2} s against {1:N2} s; MinEss {2:N0}' -f $ours.Warm, $theirs.Seconds, $ours.MinEss
New-BenchmarkRow '73,421 ratings, over lmer' $measured ($theirs ? $ours.Warm / $theirs.Seconds : $null) -AtMost 2
$firstRatio = $theirs ? $ours.First / $theirs.Seconds : $null
New-BenchmarkRow 'The same, as a first call' ('{0:N2} s' -f $ours.First) $firstRatio -AtMost 2
New-BenchmarkRow 'Its peak memory, in MB' ('{0:N0} MB with leave-one-out' -f $ours.WithLoo) $ours.Megabytes -AtMost 1000
New-TenfoldRow 'ratings and students' $crossed $lectures '^\d+' $ours
New-TenfoldRow 'wells' $logistic $wells '^[^,]*,[^,]*,\d+\.\d+' (Measure-Fit $logistic $wells)
