<#
.SYNOPSIS
From a MagIC table of sites to a report: the fold test, the reversal test, and the mean direction and pole.
.PARAMETER Path
A MagIC table with bedding and site positions. The default is simulated: 36 sites on two limbs of a fold.
.PARAMETER PassThru
Emits the results, instead of showing them as tables.
.EXAMPLE
./MeanPole.ps1 -Path sites.txt -ReportPath pole.html
#>
param(
    [string] $Path = "$PSScriptRoot/folded-sites.txt",
    [string] $ReportPath = 'pole.html',
    [int] $Seed = 1,
    [switch] $PassThru
)
$ErrorActionPreference = 'Stop'

# Both commands leave out the same rejected and repeated sites, so one of them says so.
$fold = Test-VmfFold -LiteralPath $Path -Seed $Seed
$untilted = Convert-VmfDirection -LiteralPath $Path -To TiltCorrected -WarningAction SilentlyContinue
if ($fold.Verdict -ne 'Positive') {
    Write-Warning "The fold test is $($fold.Verdict), so the tilt-corrected pole may not be the one to quote."
}

$normal = $untilted | Convert-VmfDirection -To CommonPolarity
$hasBothPolarities = @($normal.Flipped | Select-Object -Unique).Count -eq 2
$reversal = if ($hasBothPolarities) { $untilted | Test-VmfMeanDirection -Reversal -Seed $Seed }

$meanDirection = $normal | Measure-VmfDirection
$meanPole = $normal | Convert-VmfDirection -To Pole | Measure-VmfDirection

$results = @($fold; $reversal; $meanDirection; $meanPole)
$results | Export-BayesReport $ReportPath -Title 'Palaeomagnetic pole'
if ($PassThru) { $results } else { $results | ForEach-Object { $_ | Out-Host } }
