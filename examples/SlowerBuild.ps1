<#
.SYNOPSIS
Finds the day on which a nightly build got slower, writes the report, and sends it.
.PARAMETER Path
A file with the columns Date and Duration.
.PARAMETER ReportPath
The report to write: .html, or .md for Markdown. It is written whether or not anything changed.
.PARAMETER Tolerance
Changes up to this share of the duration are left out.
.PARAMETER Send
Called with the finding and the report's file, only if the build got slower.
.EXAMPLE
./examples/SlowerBuild.ps1 -Path builds.csv -Send {
    param($Finding, $Report) Invoke-RestMethod $env:WEBHOOK -Method Post -Form @{ text = $Finding; file = $Report }
}
#>
param(
    [string] $Path = (Get-BayesDataSet | Where-Object Name -EQ builds).Path,
    [string] $ReportPath = 'builds.html',
    [double] $Tolerance = 0.02,
    [scriptblock] $Send
)
$ErrorActionPreference = 'Stop'

# -Series gives rows even when nothing changed, so there is always a picture to report.
$search = @{ LiteralPath = $Path; Property = 'Duration'; OrderBy = 'Date'; RelativeTolerance = $Tolerance }
$report = Find-BayesChangePoint @search -Series | Export-BayesReport $ReportPath -Title 'The nightly build' -PassThru

$slower = @(Find-BayesChangePoint @search -WarningAction SilentlyContinue | Where-Object Difference -GT 0)
if ($slower -and $Send) { $null = & $Send $slower[-1].Finding $report }
$slower
