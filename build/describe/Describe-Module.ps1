<#
.SYNOPSIS
Writes what is derived from the compiled cmdlets: the manifest, the type file, Get-Help's MAML and the command pages.
.DESCRIPTION
It runs in a process of its own, because a process cannot let go of the assemblies that it has loaded.
#>
param(
    [Parameter(Mandatory)] [string] $Root,
    [Parameter(Mandatory)] [string] $Module,
    [Parameter(Mandatory)] [string] $Pages
)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
'Comments', 'Maml', 'Markdown', 'Types' | ForEach-Object { . "$PSScriptRoot/$_.ps1" }

Import-Module "$Module/BayesPS.Start.psm1"
$cmdlets = (Import-Module "$Module/BayesPS.Cmdlets.dll" -PassThru).ExportedCmdlets.Values | Sort-Object Name
$comments = Import-Comments -Path "$Root/src/BayesPS.Cmdlets/bin/Release/net10.0/BayesPS.Cmdlets.xml"
$commands = @($cmdlets | ForEach-Object { Get-CommandDescription -Cmdlet $_ -Comments $comments })

$exported = $cmdlets.Name.ForEach({ "'$_'" }) -join ', '
$template = [IO.File]::ReadAllText("$Module/BayesPS.psd1")
$manifest = $template -replace '(CmdletsToExport\s+= )@\(\)', "`$1@($exported)"
[IO.File]::WriteAllText("$Module/BayesPS.psd1", $manifest)
$types = ConvertTo-TypeXml -Assembly $cmdlets[0].ImplementingType.Assembly
[IO.File]::WriteAllText("$Module/BayesPS.Types.ps1xml", $types)
[IO.File]::WriteAllText("$Module/en-US/BayesPS.Cmdlets.dll-Help.xml", (ConvertTo-Maml -Commands $commands))
Write-CommandPages -Commands $commands -Comments $comments -Folder $Pages
