<#
.SYNOPSIS
Compares the 95th percentile of two versions for each endpoint in a request log, and writes Markdown for a pull request.
.PARAMETER Path
A log with the columns Version, Endpoint and Milliseconds.
.PARAMETER FailOn
Verdicts that fail the script, such as Higher. The report is written all the same.
.EXAMPLE
./examples/EndpointLatency.ps1 -Path requests.csv -Baseline v1 -FailOn Higher
#>
param(
    [string] $Path = (Get-BayesDataSet | Where-Object Name -EQ requests).Path,
    [string] $Baseline = 'v1',
    [string] $ReportPath = 'latency.md',
    [string[]] $FailOn
)

$comparison = @{
    LiteralPath = $Path; Property = 'Milliseconds'; GroupBy = 'Version'; Baseline = $Baseline; Within = 'Endpoint'
    Quantile = 0.95; RelativeTolerance = 0.1; Simultaneous = $true
}
if ($FailOn) { $comparison.FailOn = $FailOn }

$rows = $null
try { Compare-BayesGroup @comparison -OutVariable rows }
finally {
    if ($rows) { $rows | Export-BayesReport $ReportPath -Title 'Latency by endpoint' -NoPicture }
}
