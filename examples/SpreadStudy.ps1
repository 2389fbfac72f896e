<#
.SYNOPSIS
Spreads the spatial study's replicates over PowerShell sessions or jobs, and gives the same table as one process.
.DESCRIPTION
A replicate depends on its seed alone, so it does not matter where it runs. With neither -Session nor -Jobs, all run
here.
.EXAMPLE
./SpreadStudy.ps1 -Jobs 4
.EXAMPLE
./SpreadStudy.ps1 -Session (New-PSSession -HostName $hosts) -Module BayesPS
#>
param(
    [Management.Automation.Runspaces.PSSession[]] $Session = @(),
    [int] $Jobs,
    # Data sets at each of the two smoothnesses.
    [int] $Replicates = 200,
    [string[]] $Method = @('MCEMG', 'AEMG', 'QPEM', 'APEM', 'Laplace'),
    # The module's name or path, as the workers see it.
    [string] $Module = (Join-Path (Get-Command Invoke-SglmmFit).Module.ModuleBase BayesPS.psd1)
)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../tests/Experiments/SpatialStudy.ps1"

$study = @{
    Module    = $Module
    Method    = $Method
    Seeds     = 1..(2 * $Replicates)
    Workers   = [math]::Max(1, $Session ? $Session.Count : $Jobs)
    Replicate = [IO.File]::ReadAllText("$PSScriptRoot/../tests/Experiments/Invoke-SpatialReplicate.ps1")
}
$share = {
    param([hashtable] $Study, [int] $Worker)
    Import-Module $Study.Module
    foreach ($seed in $Study.Seeds.Where({ $_ % $Study.Workers -eq $Worker })) {
        & ([scriptblock]::Create($Study.Replicate)) -Seed $seed -Smoothness ($seed % 2 ? 1.5 : 2.5) `
            -Method $Study.Method
    }
}

$fits = if ($Session -or $Jobs) {
    $running = foreach ($worker in 0..($study.Workers - 1)) {
        $Session ? (Invoke-Command $Session[$worker] $share -ArgumentList $study, $worker -AsJob) :
            (Start-Job $share -ArgumentList $study, $worker)
    }
    $running | Receive-Job -Wait -AutoRemoveJob
}
else { & $share $study 0 }

Measure-SpatialStudy ($fits | Sort-Object Seed -Stable) | Select-Object -ExcludeProperty Seconds
