<#
.SYNOPSIS
Lists the tests that fail more than 1% of the time, with intervals, the worst first.
.PARAMETER Folder
A folder of NUnit, JUnit, xUnit.net or TRX files, such as a month's. Its subfolders are searched too.
.PARAMETER Probability
How sure it must be that a test's share of failures is above Share.
.EXAMPLE
./examples/FlakyTests.ps1 ./test-results | Export-BayesReport flaky.html
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [double] $Share = 0.01,
    [double] $Probability = 0.9
)

# A skipped test has neither passed nor failed.
Import-BayesRun -LiteralPath $Folder |
    Where-Object Outcome -In Passed, Failed |
    Measure-BayesGroup -Property Failed -GroupBy Test -Threshold $Share |
    Where-Object Exceedance -GT $Probability |
    Sort-Object Estimate -Descending
