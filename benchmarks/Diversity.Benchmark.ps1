# Curves of diversity beside iNEXT, and their cost as the sites grow. BAYESPS_RSCRIPT names an R that has iNEXT.
$path = (Get-BayesDataSet | Where-Object Name -EQ barro-colorado-plots).Path

# Like iNEXT, this reads the curves and the asymptotes, each with intervals.
$both = {
    param([string] $File, [int] $Resamples)
    Get-SpeciesCurve -LiteralPath $File -Resamples $Resamples -Seed 1
    Measure-SpeciesDiversity -LiteralPath $File -Resamples $Resamples -Seed 1
}
$first = Invoke-NewPowerShell ("Import-Module `$module; " +
    "(Measure-Command { & { $both } '$($path -replace "'", "''")' 50 }).TotalSeconds | ConvertTo-Json")
$warm = Measure-Seconds { & $both $path 50 } -Runs 9
$default = Measure-Seconds { & $both $path 200 }
$peer = Invoke-Peer ($env:BAYESPS_RSCRIPT ?? 'Rscript') "$PSScriptRoot/peers/inext.R", $path
$measured = '{0:N3} s against {1:N1} s; first call {2:N2} s; 200 resamples {3:N3} s' -f
    $warm, $peer.Seconds, $first, $default
$ratio = $peer ? $peer.Seconds / $warm : $null
New-BenchmarkRow 'Six plots, 40 sizes, 50 resamples: times as fast as iNEXT' $measured $ratio -AtLeast 100

$header, $plots = Get-Content -LiteralPath $path
$files = foreach ($copies in 100, 10) {
    $file = New-TemporaryFile
    $sites = foreach ($copy in 1..$copies) { $plots -replace '^"?(\w+)"?', "`$1-$copy" }
    Set-Content -LiteralPath $file -Value (@($header) + $sites)
    $file
}
try {
    # The larger goes first, so that the smaller is not slowed by code that is still being optimised.
    $many, $few = $files | ForEach-Object { $file = $_; Measure-Seconds { & $both $file 50 } -Runs 3 }
    $measured = '{0:N2} s against {1:N2} s' -f $many, $few
    New-BenchmarkRow '600 sites, over the time of 60' $measured ($many / $few) -AtMost 13
}
finally { $files | Remove-Item }
