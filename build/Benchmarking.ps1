# Runs benchmarks/*.Benchmark.ps1, one after another, and prints each one's rows.
function Invoke-Benchmark([string] $Root, [string] $Module, [string] $Name) {
    Set-StrictMode -Off
    $scripts = Get-ChildItem -LiteralPath "$Root/benchmarks" -Filter *.Benchmark.ps1 |
        Where-Object Name -Like "$Name*" |
        Sort-Object Name
    if (-not $scripts) { throw "No benchmark matches '$Name'." }
    Build-Project "$Root/benchmarks/BayesPS.Benchmarks"
    Import-Module $Module, "$Root/benchmarks/Measurement.psm1" -Global
    $ProgressPreference = 'SilentlyContinue'
    $columns = @(
        @{ Expression = 'Work'; Width = 64 }
        @{ Expression = 'Measured'; Width = 60 }
        @{ Expression = 'Figure'; Width = 10; Alignment = 'Right' }
        @{ Expression = 'Target'; Width = 8 }
        @{ Expression = 'Met'; Width = 5 }
    )
    foreach ($script in $scripts) {
        "`n$($script.Name -replace '\.Benchmark\.ps1$')"
        & $script.FullName | Format-Table -Wrap -Property $columns | Out-String -Width 160
    }
}
