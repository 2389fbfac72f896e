<#
.SYNOPSIS
A scheduled report: fit the latest counts, keep the fit, and write a dated page. It fails if the fit cannot be trusted.
.EXAMPLE
0 2 * * * pwsh -NoProfile -File NightlyReport.ps1 -Path counties.csv -Folder reports

A crontab line that runs it at two each night. Task Scheduler takes the same command.
#>
param(
    [string] $Path = (Get-BayesDataSet | Where-Object Name -EQ nc-sids).Path,
    [string] $Folder = '.'
)
$ErrorActionPreference = 'Stop'

$today = Get-Date -Format yyyy-MM-dd
$fit = Invoke-SglmmFit -LiteralPath $Path -Family Poisson -Response Deaths -Exposure Births -Covariate NonWhite `
    -Smoothness 0.5
$highest = Get-SglmmPrediction -Fit $fit -Threshold 0.003 |
    Sort-Object Exceedance -Descending -Top 10 |
    Select-Object County, Births, Deaths, Mean, Lower, Upper, Exceedance

$fit | Export-BayesFit (Join-Path $Folder "$today.json")
$fit, $highest |
    Export-BayesReport (Join-Path $Folder "$today.html") -Title "Sudden infant deaths, $today" `
        -Threshold 0.003 -PassThru

if (-not $fit.Converged) { throw 'The fit did not converge; the report says why.' }
