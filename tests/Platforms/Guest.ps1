# What the Wine and Arm64 tasks run in the other platform's PowerShell. It writes log.txt and tally.json in Folder.
param([string] $Folder, [string] $Name, [string] $Pester)
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$PSStyle.OutputRendering = 'PlainText'
$root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
. "$root/build/Testing.ps1"
. "$PSScriptRoot/Exchange.ps1"

function Invoke-Checks([Collections.Generic.List[hashtable]] $Tallies) {
    Import-Module "$root/artifacts/BayesPS" -Global
    $platform = [Runtime.InteropServices.RuntimeInformation]
    "PowerShell $($PSVersionTable.PSVersion) on $($platform::OSDescription), $($platform::ProcessArchitecture)"
    "The cmdlets are loaded from $([BayesPS.BayesFit].Assembly.Location)"

    if ('Demo' -like "$Name*") {
        & "$root/examples/Demo.ps1" -ReportPath "$Folder/demo.html"
        $isDrawn = [IO.File]::ReadAllText("$Folder/demo.html").Contains('<svg')
        $Tallies.Add(@{ Passed = [int] $isDrawn; Failed = [int](-not $isDrawn); Skipped = 0 })
    }

    $Tallies.Add((Test-Specimens -Folder "$Folder/host" -Name $Name))
    Export-Specimens -Folder "$Folder/guest" -Name $Name

    if ($Pester -and (Find-PesterScript -Root $root -Folder 'tests/Commands' -Name $Name)) {
        $Tallies.Add((Invoke-PesterFolder -Root $root -Folder 'tests/Commands' -Name $Name -Pester $Pester))
    }
}

# Pester builds a line from several calls of Write-Host.
filter Write-Log([IO.TextWriter] $Log) {
    $continues = $_ -is [Management.Automation.InformationRecord] -and $_.MessageData.NoNewLine
    $Log.Write($continues ? "$_" : "$_`n")
    $Log.Flush()
}

$tallies = [Collections.Generic.List[hashtable]]::new()
$log = [IO.StreamWriter]::new("$Folder/log.txt")
try {
    Invoke-Checks -Tallies $tallies *>&1 | Write-Log -Log $log
    ConvertTo-Json -InputObject $tallies | Set-Content -LiteralPath "$Folder/tally.json"
}
catch {
    "$_", $_.ScriptStackTrace | Write-Log -Log $log
    exit 1
}
finally {
    $log.Dispose()
}
