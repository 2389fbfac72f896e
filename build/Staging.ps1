# Compiles the cmdlets and lays out a complete module. Everything under lib/ loads in the private context.
function Build-Module([string] $Root, [string] $Module) {
    Build-Project "$Root/src/BayesPS.Cmdlets"
    $binaries = "$Root/src/BayesPS.Cmdlets/bin/Release/net10.0"

    # Staging takes seconds, and on Windows cannot replace a module that is in use, so it is done only after a change.
    $documents = @("$Root/LICENSE", "$Root/CHANGELOG.md" | Where-Object { [IO.File]::Exists($_) })
    $folders = Get-ChildItem -LiteralPath $binaries, "$Root/module", "$Root/build" -Recurse -File
    $sources = @($folders) + (Get-Item -LiteralPath $documents) |
        Where-Object { $_.Directory.Name -ne 'obj' }
    $stamp = $sources.ForEach({ "$($_.Name) $($_.Length) $($_.LastWriteTimeUtc.Ticks)" }) -join "`n"
    $staged = "$Root/artifacts/staged.txt"
    $wasStaged = [IO.File]::Exists("$Module/BayesPS.psd1") -and [IO.File]::Exists($staged)
    if ($wasStaged -and [IO.File]::ReadAllText($staged) -eq $stamp) { return }
    Remove-Item -LiteralPath $staged -ErrorAction Ignore

    if (Test-Path -LiteralPath $Module) { Remove-Item -LiteralPath $Module -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory("$Module/lib")
    foreach ($assembly in Get-ChildItem -LiteralPath $binaries -Filter *.dll) {
        $folder = $assembly.BaseName -in 'BayesPS.Cmdlets', 'BayesPS.Loader' ? $Module : "$Module/lib"
        Copy-Item -LiteralPath $assembly.FullName -Destination $folder
    }
    $copied = 'module/data', 'module/en-US', 'module/BayesPS.Start.psm1'
    Copy-Item -LiteralPath "$Root/module/BayesPS.TypesAndViews.psd1" -Destination "$Module/lib"
    Copy-Item -LiteralPath ($copied.ForEach({ "$Root/$_" }) + $documents) -Destination $Module -Recurse
    $build = Get-FileDigest (Get-ChildItem -LiteralPath $Module -Filter *.dll -Recurse).FullName
    $manifest = [IO.File]::ReadAllText("$Root/module/BayesPS.psd1") -replace "(Build\s+= )''", "`$1'$build'"
    [IO.File]::WriteAllText("$Module/BayesPS.psd1", $manifest)
    [IO.File]::WriteAllText("$Module/BayesPS.Format.ps1xml", (ConvertTo-FormatXml -Folder "$Root/module/views"))
    [IO.File]::WriteAllText("$Module/THIRD-PARTY-NOTICES.txt", (Get-ThirdPartyNotices -Root $Root -Module $Module))

    $program, $arguments = Get-PowerShellCommand
    $describe = "$Root/build/describe/Describe-Module.ps1"
    & $program @arguments -NoProfile -File $describe -Root $Root -Module $Module -Pages "$Root/artifacts/commands"
    if ($LASTEXITCODE -ne 0) { throw 'The manifest and help could not be written.' }
    [IO.File]::WriteAllText($staged, $stamp)
}
