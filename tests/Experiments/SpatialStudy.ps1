# Dot-sourced by the full study and by its small version.

# Hosseini and Karimi's mean squared errors (the smaller of their two smoothnesses) and their seconds for one fit.
$PublishedStudy = @{
    MCEMG = @{ Variance = 0.1031; Range = 0.1560; Seconds = 4500 }
    AEMG  = @{ Variance = 0.0909; Range = 0.1108; Seconds = 220 }
    QPEM  = @{ Variance = 0.1190; Range = 0.1445; Seconds = 270 }
    APEM  = @{ Variance = 0.0821; Range = 0.1084; Seconds = 115 }
}

# Every fit of so many data sets at each smoothness. Each data set has its own seed, so the order of the work changes
# nothing.
function Invoke-SpatialStudy([int] $Replicates) {
    $module = Join-Path (Get-Module BayesPS).ModuleBase BayesPS.psd1
    $script = "$PSScriptRoot/Invoke-SpatialReplicate.ps1"
    1..(2 * $Replicates) | ForEach-Object -ThrottleLimit ([Environment]::ProcessorCount) -Parallel {
        Import-Module $using:module
        & $using:script -Seed $_ -Smoothness ($_ % 2 ? 1.5 : 2.5)
    } | Sort-Object Seed -Stable
}

# A row for each smoothness and method. Means and errors are over the fits that converged.
function Measure-SpatialStudy([object[]] $Fit) {
    foreach ($smoothness in 1.5, 2.5) {
        foreach ($method in $Fit.Method | Select-Object -Unique) {
            $all = @($Fit | Where-Object { $_.Smoothness -eq $smoothness -and $_.Method -eq $method })
            $good = @($all | Where-Object Converged)
            $mean = { param([scriptblock] $Value) ($good | ForEach-Object $Value | Measure-Object -Average).Average }
            [pscustomobject]@{
                Smoothness    = $smoothness
                Method        = $method
                Fits          = $all.Count
                Converged     = $good.Count
                Intercept     = & $mean { $_.Intercept }
                Variance      = & $mean { $_.Variance }
                Range         = & $mean { $_.Range }
                VarianceError = & $mean { [math]::Pow($_.Variance - 0.5, 2) }
                RangeError    = & $mean { [math]::Pow($_.Range - 1, 2) }
                Seconds       = @($all.Seconds | Sort-Object)[[math]::Floor($all.Count / 2)]
            }
        }
    }
}

function Format-SpatialStudy([object[]] $Summary) {
    '| ν | Method | Converged | Mean β₀ | Mean σ² | Mean φ | MSE σ² (paper) | MSE φ (paper) | Seconds (paper) |'
    '| --- | --- | ---: | ---: | ---: | ---: | --- | --- | --- |'
    foreach ($row in $Summary) {
        $paper = $PublishedStudy[$row.Method] ?? @{}
        $format = '| {0} | {1} | {2}/{3} | {4:0.000} | {5:F3} | {6:F3} | ' +
            '{7:F4}{8: (0.0000)} | {9:F4}{10: (0.0000)} | {11:F2}{12: (#,0)} |'
        [string]::Format([cultureinfo]::InvariantCulture, $format, @(
                $row.Smoothness, $row.Method, $row.Converged, $row.Fits, $row.Intercept, $row.Variance, $row.Range
                $row.VarianceError, $paper.Variance, $row.RangeError, $paper.Range
                $row.Seconds, $paper.Seconds))
    }
}
