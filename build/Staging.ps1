# Compiles the cmdlets and lays out a complete module. Everything under lib/ loads in the private context.
function Build-Module([string] $Root, [string] $Module) {
    Invoke-Dotnet 'build', "$Root/src/BayesPS.Cmdlets", '--verbosity', 'quiet', '-consoleLoggerParameters:NoSummary'
    $binaries = "$Root/src/BayesPS.Cmdlets/bin/Release/net10.0"

    if (Test-Path -LiteralPath $Module) { Remove-Item -LiteralPath $Module -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory("$Module/lib")
    foreach ($assembly in Get-ChildItem -LiteralPath $binaries -Filter *.dll) {
        $folder = $assembly.BaseName -in 'BayesPS.Cmdlets', 'BayesPS.Loader' ? $Module : "$Module/lib"
        Copy-Item -LiteralPath $assembly.FullName -Destination $folder
    }
    Copy-Item -LiteralPath "$Root/module/data", "$Root/LICENSE" -Destination $Module -Recurse

    $cmdlets = foreach ($file in Get-ChildItem -LiteralPath "$Root/src/BayesPS.Cmdlets" -Filter *Command.cs -Recurse) {
        if ([IO.File]::ReadAllText($file.FullName) -match '\[Cmdlet\(Verbs\w+\.(\w+), "(\w+)"') { "'$($Matches[1])-$($Matches[2])'" }
    }
    $manifest = [IO.File]::ReadAllText("$Root/module/BayesPS.psd1") -replace '(CmdletsToExport\s+= )@\(\)', "`$1@($(($cmdlets | Sort-Object) -join ', '))"
    [IO.File]::WriteAllText("$Module/BayesPS.psd1", $manifest)
    [IO.File]::WriteAllText("$Module/BayesPS.Format.ps1xml", (ConvertTo-FormatXml -Folder "$Root/module/views"))
}
