<#
.SYNOPSIS
A pipeline: read a file, fit each group, keep the fits that can be trusted, and write a table.
#>
param([string] $OutputPath = 'means.csv')

$file = (Get-BayesDataSet | Where-Object Name -EQ michelson).Path

Import-Csv -LiteralPath $file |
    Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 |
    Where-Object Converged |
    Sort-Object Mu |
    Select-Object Group, Observations, Mu, MuLower, MuUpper |
    Export-Csv -LiteralPath $OutputPath

Import-BayesData -LiteralPath $OutputPath | Format-Table
