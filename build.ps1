#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tests, measures and installs BayesPS. Needs only the .NET SDK.
.PARAMETER Task
Build stages the module in artifacts/BayesPS; every other task builds first.
.PARAMETER Name
For Pester, Experiment, Benchmark, Wine and Arm64: run only the scripts whose names match.
.PARAMETER Destination
For Install: the modules folder. By default, the current user's.
.EXAMPLE
dotnet tool exec PowerShell --yes -- ./build.ps1 Demo
#>
[CmdletBinding()]
param(
    [ValidateSet(
        'Build', 'Test', 'Pester', 'Demo', 'Experiment', 'Benchmark', 'Wine', 'Arm64',
        'Shell', 'Docs', 'Package', 'Install')]
    [string] $Task = 'Build',
    [string] $Name = '*',
    [string] $Destination
)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$env:DOTNET_NOLOGO = $env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'

$root = $PSScriptRoot
$module = Join-Path $root 'artifacts/BayesPS'
Get-ChildItem -LiteralPath "$root/build" -Filter *.ps1 | ForEach-Object { . $_.FullName }

if ($Task -eq 'Wine') { Assert-Wine }
if ($Task -eq 'Arm64') { Assert-Qemu }
$platforms = switch ($Task) {
    'Package' { 'win-x64', 'linux-x64', 'linux-arm64', 'osx-arm64' }
    'Wine' { 'win-x64' }
    'Arm64' { 'linux-arm64' }
    default { Get-CurrentPlatform }
}
Build-Module -Root $root -Module $module
Add-PrecompiledCode -Root $root -Module $module -Platform $platforms
switch ($Task) {
    'Build' { "Staged the module in $module" }
    'Test' {
        Invoke-Lint -Root $root
        Complete-TestRun -Tally (Invoke-Xunit -Root $root), (Invoke-PesterFolder -Root $root -Folder 'tests/Commands')
    }
    'Pester' { Complete-TestRun -Tally (Invoke-PesterFolder -Root $root -Folder 'tests/Commands' -Name $Name) }
    'Experiment' { Complete-TestRun -Tally (Invoke-PesterFolder -Root $root -Folder 'tests/Experiments' -Name $Name) }
    'Wine' { Complete-TestRun -Tally (Invoke-WineChecks -Root $root -Name $Name) }
    'Arm64' { Complete-TestRun -Tally (Invoke-Arm64Checks -Root $root -Name $Name) }
    'Demo' {
        Import-Module $module
        & "$root/examples/Demo.ps1" -ReportPath "$root/artifacts/demo.html"
    }
    'Benchmark' { Invoke-Benchmark -Root $root -Module $module -Name $Name }
    'Docs' {
        Remove-Item -LiteralPath "$root/docs/commands" -Recurse -ErrorAction Ignore
        Copy-Item -LiteralPath "$root/artifacts/commands" -Destination "$root/docs/commands" -Recurse
    }
    'Package' { "Wrote $(New-ModulePackage -Module $module -Folder (Join-Path $root 'artifacts'))" }
    'Install' { "Installed in $(Install-StagedModule -Module $module -Destination $Destination)" }
    'Shell' {
        $program, $arguments = Get-PowerShellCommand
        & $program @arguments -NoLogo -NoExit -Command "Import-Module '$($module -replace "'", "''")'"
    }
}
