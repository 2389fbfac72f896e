# What a script waits for: the import, and then one command, in a new PowerShell.
$folder = [IO.Directory]::CreateTempSubdirectory('BayesPS').FullName
$michelson = (Get-BayesDataSet | Where-Object Name -EQ michelson).Path -replace "'", "''"
$loaloa = (Find-ExternalData loaloa.csv) -replace "'", "''"
$normal = "Invoke-NormalMcmc -Path '$michelson' -Property Speed"
$spatial = "Invoke-SglmmFit -Path '$loaloa' -Response npos -Trials ntot -X longitude -Y latitude"
$report = "$normal | Export-BayesReport '$($folder -replace "'", "''")/report.html'"
$cases = @(
    @{ Work = 'Invoke-NormalMcmc -Path michelson.csv'; Command = $normal; Target = 2.4 }
    @{ Work = 'The default spatial fit to loaloa.csv'; Command = $loaloa ? $spatial : $null; Target = 3.5 }
    @{ Work = 'The first, piped to Export-BayesReport'; Command = $report; Target = 8 }
)

# The first two lines have PowerShell compile the timing code itself.
$template = @'
$null = Get-Date; $watch = [Diagnostics.Stopwatch]::StartNew()
$null = $watch.Elapsed.TotalMilliseconds; $watch.Restart()
Import-Module $module
$import = $watch.Elapsed.TotalMilliseconds; $watch.Restart()
$null = COMMAND -WarningAction Ignore
$first = $watch.Elapsed.TotalMilliseconds
$later = foreach ($call in 1..CALLS) {
    $watch.Restart(); $null = COMMAND -WarningAction Ignore; $watch.Elapsed.TotalMilliseconds
}
@{ Import = $import; First = $first; Later = @($later | Select-Object -Last 15) } | ConvertTo-Json -Compress
'@

function Get-Median([double[]] $Values) { @($Values | Sort-Object)[[math]::Floor($Values.Count / 2)] }

try {
    $units = @()
    $cases | ForEach-Object { $_.Runs = @() }
    foreach ($round in 1..7) {
        $units += Measure-OpenBlasCholesky
        # The warm time is that of the last 15 of 60 calls, in the last round.
        $calls = $round -eq 7 ? 60 : 1
        foreach ($case in $cases.Where({ $_.Command })) {
            $case.Runs += Invoke-NewPowerShell $template.Replace('CALLS', $calls).Replace('COMMAND', $case.Command)
        }
    }
}
finally {
    Remove-Item -LiteralPath $folder -Recurse
}

$unit = $units[0] ? 1000 * (Get-Median $units) : $null
New-BenchmarkRow 'The unit: an OpenBLAS Cholesky of order 2,000, ms' 'median of 7' $unit
$imports = $cases.Runs.Import | Sort-Object
$spread = 'median of {0}, from {1:F0} to {2:F0} ms' -f $imports.Count, $imports[0], $imports[-1]
New-BenchmarkRow 'Import-Module, ms' $spread (Get-Median $imports) -AtMost 150
foreach ($case in $cases) {
    $work = "$($case.Work), first call in units"
    if (-not $case.Command) {
        New-BenchmarkRow $work 'no data' $null -AtMost $case.Target
        continue
    }
    $times = $case.Runs.First | Sort-Object
    $first = Get-Median $times
    $warm = Get-Median $case.Runs[-1].Later
    $measured = '{0:F0} ms (from {1:F0} to {2:F0}); warm, {3:F1} ms' -f $first, $times[0], $times[-1], $warm
    New-BenchmarkRow $work $measured ($unit ? $first / $unit : $null) -AtMost $case.Target
}
