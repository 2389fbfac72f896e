$folder = [IO.Directory]::CreateTempSubdirectory('bayesps').FullName

# Two limbs of a fold that dip 25°, magnetised before folding, with kappa 40.
function Export-Fold([int] $Sites) {
    $path = Join-Path $folder "$Sites.csv"
    $east = New-VmfSample 328, 49 -Kappa 40 -Count ($Sites / 2) -Seed 1 | Add-Member DipDirection 90 -PassThru
    $west = New-VmfSample 32, 49 -Kappa 40 -Count ($Sites / 2) -Seed 2 | Add-Member DipDirection 270 -PassThru
    $east + $west | Select-Object Declination, Inclination, DipDirection | Export-Csv -LiteralPath $path
    $path
}

try {
    $paths = @{}
    $seconds = @{}
    foreach ($sites in 100, 1000, 10000) {
        $paths[$sites] = Export-Fold $sites
        $seconds[$sites] = Measure-Seconds { Test-VmfFold -LiteralPath $paths[$sites] -Dip 25 -Seed 1 }
    }

    New-BenchmarkRow 'Fold test of 100 sites, seconds' '1,000 resamples' $seconds[100] -AtMost 1
    foreach ($sites in 1000, 10000) {
        $more, $fewer = $seconds[$sites], $seconds[[int] ($sites / 10)]
        $measured = '{0:F3} s / {1:F3} s' -f $more, $fewer
        New-BenchmarkRow "Fold test of $sites sites / a tenth as many" $measured ($more / $fewer) -AtMost 13
    }

    $first = Invoke-NewPowerShell @"
Import-Module `$module
`$watch = [Diagnostics.Stopwatch]::StartNew()
`$null = Test-VmfFold -LiteralPath '$($paths[100] -replace "'", "''")' -Dip 25 -Seed 1
`$watch.Elapsed.TotalSeconds | ConvertTo-Json
"@
    New-BenchmarkRow 'Fold test of 100 sites in a new session, seconds' '1,000 resamples' $first -AtMost 1

    $mean = Measure-Seconds { Measure-VmfDirection -LiteralPath $paths[10000] -InclinationOnly } -Runs 3
    New-BenchmarkRow 'Mean of 10,000 inclinations alone, seconds' 'all different' $mean
}
finally { Remove-Item -LiteralPath $folder -Recurse }
