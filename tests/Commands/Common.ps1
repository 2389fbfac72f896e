# Dot-sourced by the tests, in BeforeDiscovery and BeforeAll.

# The path of a data set that may not be bundled, or nothing; tests that need one are skipped without it.
function Find-ExternalData($Name) {
    $path = Join-Path ($env:BAYESPS_DATA ?? "$PSScriptRoot/../../../shared/data") $Name
    if (Test-Path -LiteralPath $path) { [IO.Path]::GetFullPath($path) }
}

function Assert-Near {
    param(
        [Parameter(ValueFromPipeline)] $Actual,
        [Parameter(Position = 0)] [double] $Expected,
        [Parameter(Position = 1)] [double] $Within
    )
    $Actual | Should -BeOfType ValueType
    [math]::Abs($Actual - $Expected) | Should -BeLessOrEqual $Within -Because "$Actual should be near $Expected"
}
