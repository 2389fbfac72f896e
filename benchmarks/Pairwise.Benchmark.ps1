# Ten times the sites at one density. Memory is all that a warm fit allocates, which bounds what it holds, and the
# process's peak.
foreach ($method in 'APEM', 'QPEM') {
    $small, $large = foreach ($width in 32, 101) {
        Invoke-NewPowerShell @"
Import-Module `$module
`$data = New-SglmmSample -GridSize $width -Family Binomial -Trials 5 -Variance 0.5 -Range 1 -Seed 1
`$options = @{ Family = 'Binomial'; Response = 'Response'; Trials = 'Trials'; Method = '$method'; Radius = 3 }
`$null = 1..3 | ForEach-Object { Invoke-SglmmFit @options -InputObject `$data[0..1023] }
`$before = [GC]::GetTotalAllocatedBytes(`$true)
`$fits = 1..3 | ForEach-Object { Invoke-SglmmFit @options -InputObject `$data }
@{
    Seconds = @(`$fits.Seconds | Sort-Object)[1]
    Allocated = ([GC]::GetTotalAllocatedBytes(`$true) - `$before) / 3MB
    Peak = (Get-Process -Id `$PID).PeakWorkingSet64 / 1MB
} | ConvertTo-Json -Compress
"@
    }
    $work = "$method, 10,201 sites / 1,024 sites"
    New-BenchmarkRow "$work, time" ('{0:F2} s / {1:F2} s' -f $large.Seconds, $small.Seconds) `
        ($large.Seconds / $small.Seconds) -AtMost 13
    New-BenchmarkRow "$work, allocated" ('{0:F0} MB / {1:F0} MB' -f $large.Allocated, $small.Allocated) `
        ($large.Allocated / $small.Allocated) -AtMost 13
    New-BenchmarkRow "$work, peak memory" ('{0:F0} MB / {1:F0} MB' -f $large.Peak, $small.Peak) `
        ($large.Peak / $small.Peak) -AtMost 13
}
