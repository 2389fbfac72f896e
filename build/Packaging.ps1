# The notices of every package whose assemblies are staged, from the packages' own metadata.
# A licence without a text in build/licences stops the build: only permissive ones are kept there.
# A package that names no standard licence has its text there under its own name.
function Get-ThirdPartyNotices([string] $Root, [string] $Module) {
    $assetsPath = "$Root/src/BayesPS.Cmdlets/obj/project.assets.json"
    $assets = [IO.File]::ReadAllText($assetsPath) | ConvertFrom-Json -AsHashtable
    $staged = (Get-ChildItem -LiteralPath "$Module/lib").Name
    $packages = foreach ($library in $assets.libraries.Values) {
        if ($library.type -ne 'package') { continue }
        $stagedFile = $library.files.Where({ [IO.Path]::GetFileName($_) -in $staged }, 'First')
        if (-not $stagedFile) { continue }
        $nuspec = $assets.packageFolders.Keys |
            ForEach-Object { Join-Path $_ $library.path ($library.files -like '*.nuspec')[0] } |
            Where-Object { [IO.File]::Exists($_) }
        $metadata = ([xml][IO.File]::ReadAllText(@($nuspec)[0])).package.metadata
        $hasNotice = $metadata['copyright'] -and $metadata.copyright -match '©|Copyright'
        $copyright = $hasNotice ? $metadata.copyright : "Copyright (c) $($metadata.authors)"
        $licences = $metadata['license'] ? $metadata.license.InnerText -split ' OR ' : $metadata.id
        [pscustomobject]@{
            Licence = @($licences | Sort-Object)[0]
            Line    = "$($metadata.id) $($metadata.version)`n    $copyright"
        }
    }
    $sections = foreach ($licence in $packages | Group-Object Licence) {
        $text = [IO.File]::ReadAllText("$Root/build/licences/$($licence.Name).txt")
        "$($licence.Name) licence`n$('=' * 72)`n`n$($licence.Group.Line -join "`n")`n`n$text"
    }
    $introduction = 'BayesPS includes the libraries below. Get-BayesDataSet gives the source of each bundled data set.'
    "$introduction`n`n$($sections -join "`n")"
}

function Get-StagedVersion([string] $Module) {
    (Import-PowerShellDataFile -LiteralPath "$Module/BayesPS.psd1").ModuleVersion
}

function Get-UserModuleFolder {
    if ($IsWindows) { return Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules' }
    $dataHome = $env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share"
    Join-Path $dataHome 'powershell/Modules'
}

function New-ModulePackage([string] $Module, [string] $Folder) {
    $package = Join-Path $Folder "BayesPS.$(Get-StagedVersion $Module).nupkg"
    Remove-Item -LiteralPath $package -ErrorAction Ignore
    Compress-PSResource -Path $Module -DestinationPath $Folder
    (Get-Item -LiteralPath $package).FullName
}

# Copies beside the target and then renames, so that a failed copy leaves an installed version whole.
function Install-StagedModule([string] $Module, [string] $Destination) {
    if (-not $Destination) { $Destination = Get-UserModuleFolder }
    $folder = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Destination)
    $parent = [IO.Directory]::CreateDirectory((Join-Path $folder 'BayesPS')).FullName
    if ($parent -eq [IO.Path]::GetFullPath($Module)) {
        throw 'The destination is the folder where the module is staged. Name another.'
    }
    $target = Join-Path $parent (Get-StagedVersion $Module)
    $fresh = "$target.new"
    $replaced = "$target.old"
    Remove-Item -LiteralPath $fresh, $replaced -Recurse -Force -ErrorAction Ignore
    Copy-Item -LiteralPath $Module -Destination $fresh -Recurse
    if ([IO.Directory]::Exists($target)) { [IO.Directory]::Move($target, $replaced) }
    [IO.Directory]::Move($fresh, $target)
    Remove-Item -LiteralPath $replaced -Recurse -Force -ErrorAction Ignore
    $target
}
