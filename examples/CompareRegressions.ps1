<#
.SYNOPSIS
Fits rival formulas to one file, ranks them, and reports the best one's effects and predictions. Import BayesPS first.
.DESCRIPTION
The formulas must leave the same rows complete, since only then can they be compared.
The script emits the best fit's effects. With no arguments it analyses the bundled sleep study.
.EXAMPLE
./examples/CompareRegressions.ps1 -NewRow @{ Days = 7; Subject = 'new' }
.EXAMPLE
./examples/CompareRegressions.ps1 wells.csv 'Switched ~ Arsenic', 'Switched ~ log(Arsenic)'
#>
param(
    [string] $Path = (Get-BayesDataSet | Where-Object Name -EQ sleep-study).Path,
    [string[]] $Formula = @('Reaction ~ Days + (1 | Subject)', 'Reaction ~ Days + (Days | Subject)'),
    # Other parameters of Invoke-BayesRegression, such as @{ Family = 'Poisson' }.
    [hashtable] $Model = @{},
    # Rows to predict from the best fit.
    [object[]] $NewRow = @(),
    [string] $ReportPath = 'regression.html',
    [int] $Seed = 1
)
$ErrorActionPreference = 'Stop'

$fits = foreach ($text in $Formula) { Invoke-BayesRegression $text -LiteralPath $Path -Seed $Seed @Model }
$ranking = $fits | Compare-BayesFit
$best = @($fits)[$ranking[0].Position - 1]
$predictions = @(if ($NewRow) { $NewRow | Get-RegressionPrediction -Fit $best })

@($best) + $ranking + $predictions | Export-BayesReport $ReportPath -Title "Regressions of $(Split-Path $Path -Leaf)"
$best | Get-RegressionEffect
