. "$PSScriptRoot/../build/Processes.ps1"

# The median seconds of some runs, after one that is not timed.
function Measure-Seconds([scriptblock] $Script, [int] $Runs = 5, [switch] $Cold) {
    if (-not $Cold) { $null = & $Script }
    $seconds = foreach ($run in 1..$Runs) {
        $watch = [Diagnostics.Stopwatch]::StartNew()
        $null = & $Script
        $watch.Elapsed.TotalSeconds
    }
    @($seconds | Sort-Object)[[math]::Floor($Runs / 2)]
}

# A shared machine's speed drifts, so two timings that will be compared take turns. Gives the median of each.
function Measure-Alternately([scriptblock] $Ours, [scriptblock] $Theirs, [int] $Rounds = 7) {
    $pairs = foreach ($round in 1..$Rounds) { @{ Ours = & $Ours; Theirs = & $Theirs } }
    foreach ($side in 'Ours', 'Theirs') { @($pairs | Sort-Object { $_[$side] })[[math]::Floor($Rounds / 2)][$side] }
}

# Runs a peer's script, whose last line is JSON. Gives nothing if the program or its packages are absent.
function Invoke-Peer([string] $Program, [string[]] $Arguments) {
    if (-not (Get-Command $Program -CommandType Application -ErrorAction Ignore)) { return }
    $output = & $Program @Arguments 2>$null
    if ($LASTEXITCODE -eq 0) { @($output)[-1] | ConvertFrom-Json }
}

# Runs a class of BayesPS.Benchmarks in a process of its own.
function Invoke-EngineBenchmark([string] $Name, [string[]] $Arguments = @()) {
    $output = & dotnet "$PSScriptRoot/BayesPS.Benchmarks/bin/Release/net10.0/BayesPS.Benchmarks.dll" $Name @Arguments
    if ($LASTEXITCODE -ne 0) { throw "The benchmark $Name failed." }
    @($output)[-1] | ConvertFrom-Json
}

# Runs commands in a new PowerShell, where $module is the staged module's path, and reads their last line as JSON.
function Invoke-NewPowerShell([string] $Command) {
    $program, $arguments = Get-PowerShellCommand
    $module = [IO.Path]::GetFullPath("$PSScriptRoot/../artifacts/BayesPS") -replace "'", "''"
    $output = & $program @arguments -NoProfile -Command `
        "`$ProgressPreference = 'SilentlyContinue'; `$module = '$module'; $Command"
    if ($LASTEXITCODE -ne 0) { throw 'The new PowerShell failed.' }
    @($output)[-1] | ConvertFrom-Json
}

# The path of a data set that may not be bundled, or nothing if it is absent.
function Find-ExternalData([string] $Name) {
    $path = Join-Path ($env:BAYESPS_DATA ?? "$PSScriptRoot/../../shared/data") $Name
    if (Test-Path -LiteralPath $path) { [IO.Path]::GetFullPath($path) }
}

# One line of a benchmark's table. Figure is what the target speaks of; null means that a peer or data set is absent.
function New-BenchmarkRow(
    [string] $Work,
    [string] $Measured,
    [Nullable[double]] $Figure,
    [Nullable[double]] $AtMost,
    [Nullable[double]] $AtLeast
) {
    $target = ''
    $met = $null
    if ($null -ne $AtMost) {
        $target = "<= $AtMost"
        $met = $Figure -le $AtMost
    }
    elseif ($null -ne $AtLeast) {
        $target = ">= $AtLeast"
        $met = $Figure -ge $AtLeast
    }
    [pscustomobject]@{
        Work     = $Work
        Measured = $Measured
        Figure   = $null -eq $Figure ? 'absent' : [BayesPS.Display]::Number($Figure)
        Target   = $target
        Met      = $null -eq $Figure ? $null : $met
    }
}

# The seconds of one OpenBLAS Cholesky, the yardstick of the spatial targets; nothing if the peer is absent.
# Settings that hold OpenBLAS to an older processor's kernels are lifted for this command alone.
function Measure-OpenBlasCholesky([int] $Order = 2000) {
    (Invoke-Peer env '-u', 'OPENBLAS_CORETYPE', '-u', 'OPENBLAS_L2_SIZE', '/usr/bin/python3',
        "$PSScriptRoot/peers/cholesky.py", $Order).Seconds
}
