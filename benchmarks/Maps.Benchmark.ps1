# The time and peak memory of map work on North Carolina, each in a new process after the fit.
function Measure-MapWork([string] $Work, [string] $Command) {
    $run = Invoke-NewPowerShell @"
Import-Module `$module
`$set = Get-BayesDataSet | Where-Object Name -EQ nc-sids
`$counts = @{ Response = 'Deaths'; Exposure = 'Births' }
`$fit = Invoke-SglmmFit `$set.Path -Family Poisson @counts -Longitude Longitude -Smoothness 0.5
`$map = @{ Fit = `$fit; Outline = `$set.Outline }
`$seconds = (Measure-Command { $Command }).TotalSeconds
@{ Seconds = `$seconds; Megabytes = (Get-Process -Id `$PID).PeakWorkingSet64 / 1e6 } | ConvertTo-Json -Compress
"@
    New-BenchmarkRow "$Work, seconds" ('{0:F0} MB' -f $run.Megabytes) $run.Seconds
}

$folder = [IO.Directory]::CreateTempSubdirectory('BayesPS').FullName
$quoted = $folder -replace "'", "''"
try {
    Measure-MapWork 'A map with borders' "`$fit | Export-BayesPlot '$quoted/map.svg' -Outline `$set.Outline"
    Measure-MapWork '126,000 cells to a GeoTIFF' `
        "Get-SglmmPrediction @map -CellSize 0.01 | Export-SglmmMap '$quoted/map.tif'"
    foreach ($draws in 500, 4000) {
        $average = "Get-SglmmPrediction @map -CellSize 0.03 -Average -Count $draws -Seed 1"
        Measure-MapWork "100 counties of 14,000 cells, $draws draws" "$average -RegionProperty NAME"
        Measure-MapWork "One region of 14,000 cells, $draws draws" $average
    }
}
finally {
    Remove-Item -LiteralPath $folder -Recurse
}
