# Change points beside ruptures, and their cost in the length. BAYESPS_RUPTURES names a Python that has that package.
if (-not ('ChangeSeries' -as [type])) { Add-Type -Path "$PSScriptRoot/../tests/Experiments/ChangeSeries.cs" }
$file = [IO.Path]::GetTempFileName()

function Write-Series([int] $Count, [int] $Changes) {
    $values = [ChangeSeries]::new(1).Next('normal', $Count, 1, $Changes)
    [IO.File]::WriteAllLines($file, [string[]] $values)
}

# Reading the file is part of our time, though not of the peer's. Memory is all that the call allocates.
function Measure-Search([int] $Runs) {
    $allocated = [GC]::GetTotalAllocatedBytes()
    $found = @{}
    $search = { $found.Rows = @(Find-BayesChangePoint -LiteralPath $file -WarningAction Ignore) }
    $seconds = Measure-Seconds $search -Runs $Runs -Cold
    @{
        Seconds = $seconds; Megabytes = ([GC]::GetTotalAllocatedBytes() - $allocated) / 1MB / $Runs
        Changes = $found.Rows.Count
    }
}

try {
    foreach ($changes in 20, 0) {
        Write-Series 100000 $changes
        $null = Measure-Search -Runs 1
        $short = Measure-Search -Runs 3
        if ($changes) {
            $peer = Invoke-Peer ($env:BAYESPS_RUPTURES ?? 'python3') "$PSScriptRoot/peers/kernel-cpd.py", $file
            $first = Invoke-NewPowerShell ("Import-Module `$module; (Measure-Command { Find-BayesChangePoint " +
                "-LiteralPath '$($file -replace "'", "''")' -WarningAction Ignore }).TotalSeconds | ConvertTo-Json")
            $measured = '{0} found in {1:N2} s (first call {2:N2} s) against {3} in {4:N2} s' -f
                $short.Changes, $short.Seconds, $first, $peer.Changes, $peer.Seconds
            $ratio = $peer ? $short.Seconds / $peer.Seconds : $null
            New-BenchmarkRow '100,000 values with 20 changes, over KernelCPD' $measured $ratio -AtMost 1
        }

        Write-Series 1000000 $changes
        $long = Measure-Search -Runs 1
        $work = "1,000,000 values over 100,000, with $changes changes"
        $measured = '{0} found in {1:N2} s against {2:N2} s' -f $long.Changes, $long.Seconds, $short.Seconds
        New-BenchmarkRow "${work}: time" $measured ($long.Seconds / $short.Seconds) -AtMost 13
        $measured = '{0:N0} MB against {1:N0} MB' -f $long.Megabytes, $short.Megabytes
        New-BenchmarkRow "${work}: memory" $measured ($long.Megabytes / $short.Megabytes) -AtMost 13
    }
}
finally { Remove-Item -LiteralPath $file }
