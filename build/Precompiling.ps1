# The folders of some packages, in the order named, fetching any not cached. Without a version they are .NET's own
# packs, such as a platform's runtime, and match the SDK.
function Restore-Pack([string] $Root, [string[]] $Name, [string] $Version) {
    $project = "$Root/build/packs/Packs.csproj"
    $properties = "-property:Packs=$($Name -join '+')", "-property:PackVersion=$Version"
    $output = & dotnet restore $project @properties --verbosity quiet
    if ($LASTEXITCODE -ne 0) { throw "$($Name -join ' and ') could not be restored. $(@($output)[0])" }
    $assets = [IO.File]::ReadAllText("$Root/build/packs/obj/project.assets.json") | ConvertFrom-Json -AsHashtable
    $restored = @($assets.project.frameworks.Values)[0].downloadDependencies[0].version -replace '^\[|,.*'
    foreach ($pack in $Name) {
        $assets.packageFolders.Keys |
            ForEach-Object { Join-Path $_ $pack.ToLowerInvariant() $restored } |
            Where-Object { [IO.Directory]::Exists($_) } |
            Select-Object -First 1
    }
}

# This process's platform, named as the loader names it.
function Get-CurrentPlatform {
    $system = 'linux'
    if ($IsWindows) { $system = 'win' }
    if ($IsMacOS) { $system = 'osx' }
    "$system-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()
}

function Get-FileDigest([string[]] $Path) {
    $hashes = -join (Get-FileHash -LiteralPath ($Path | Sort-Object)).Hash
    [Convert]::ToHexString([Security.Cryptography.SHA256]::HashData([Text.Encoding]::ASCII.GetBytes($hashes)), 0, 8)
}

# Puts ReadyToRun images for each platform in the staged module. The module runs without them, only with a slower
# first call, so a failure is a warning.
function Add-PrecompiledCode([string] $Root, [string] $Module, [string[]] $Platform) {
    if ($env:BAYESPS_PRECOMPILE -eq '0') { return }
    foreach ($target in $Platform) {
        $staged = "$Module/precompiled/$target"
        if ([IO.Directory]::Exists($staged)) { continue }
        try {
            $images = Update-PrecompiledCache -Root $Root -Module $Module -Platform $target
            $fresh = [IO.Directory]::CreateDirectory("$staged.new").FullName
            $images | ForEach-Object { [IO.File]::Copy($_, (Join-Path $fresh ([IO.Path]::GetFileName($_))), $true) }
            [IO.Directory]::Move($fresh, $staged)
        }
        catch {
            Write-Warning ("The module has no precompiled code for $target. It will run, with a slower first call. " +
                "Set BAYESPS_PRECOMPILE=0 to skip this step. $_")
            $global:LASTEXITCODE = 0
        }
    }
}

# Compiles the assemblies that have changed since artifacts/precompiled was filled, and gives every image's path.
function Update-PrecompiledCache([string] $Root, [string] $Module, [string] $Platform) {
    $sdkPlatform = & dotnet msbuild "$Root/build/packs/Packs.csproj" -getProperty:NETCoreSdkPortableRuntimeIdentifier
    $packs = @("Microsoft.NETCore.App.Crossgen2.$sdkPlatform")
    $isCurrent = $Platform -eq (Get-CurrentPlatform)
    if (-not $isCurrent) { $packs += "Microsoft.NETCore.App.Runtime.$Platform" }
    $folders = @(Restore-Pack -Root $Root -Name $packs)
    $compiler = Join-Path $folders[0] 'tools' ($IsWindows ? 'crossgen2.exe' : 'crossgen2')
    $runtime = @([Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory())
    if (-not $isCurrent) {
        $runtime = 'lib/net10.0', 'native' | ForEach-Object { "$($folders[1])/runtimes/$Platform/$_" }
    }

    $sources = @((Get-ChildItem -LiteralPath "$Module/lib" -Filter *.dll).FullName) + "$Module/BayesPS.Cmdlets.dll"
    $references = $sources + [psobject].Assembly.Location + (Get-ChildItem -LiteralPath $runtime -Filter *.dll).FullName
    $options = Get-CompilerOptions -Platform $Platform
    $arguments = $options + $references.ForEach({ "--reference:`"$_`"" })
    $ours, $libraries = $sources.Where({ [IO.Path]::GetFileName($_) -like 'BayesPS.*' }, 'Split')
    $cache = [IO.Directory]::CreateDirectory("$Root/artifacts/precompiled/$Platform").FullName

    # An image holds code and layouts from the assemblies that it uses, so ours depend on all, and the libraries on
    # each other.
    foreach ($part in @{ Sources = $libraries; Inputs = $libraries }, @{ Sources = $ours; Inputs = $sources }) {
        $key = "$compiler $runtime $options $(Get-FileDigest $part.Inputs)"
        foreach ($source in $part.Sources) {
            $image = Join-Path $cache ([IO.Path]::GetFileName($source))
            $isCached = [IO.File]::Exists($image) -and [IO.File]::Exists("$image.key")
            if (-not $isCached -or [IO.File]::ReadAllText("$image.key") -ne $key) {
                [IO.File]::Delete("$image.key")
                Invoke-Precompiler -Compiler $compiler -Source $source -Image $image -Arguments $arguments
                [IO.File]::WriteAllText("$image.key", $key)
            }
            $image
        }
    }
}

# The arguments go in a file, because they are too long for Windows' command line.
function Invoke-Precompiler([string] $Compiler, [string] $Source, [string] $Image, [string[]] $Arguments) {
    $name = [IO.Path]::GetFileNameWithoutExtension($Source)
    $lines = @("`"$Source`"", "--out:`"$Image`"", "--non-local-generics-module:$name") + $Arguments
    [IO.File]::WriteAllLines("$Image.rsp", [string[]] $lines)
    $output = & $Compiler "@$Image.rsp" 2>&1
    if ($LASTEXITCODE -ne 0) { throw "The precompiler failed on ${Source}: $(@($output)[0])" }
}

# The runtime uses a precompiled method only on a processor where it would do just what compiling anew does.
# x86-64-v3 (AVX2) is what most have: there Vector<T> is 256 bits wide, and methods built for less would be passed over.
function Get-CompilerOptions([string] $Platform) {
    $system, $processor = $Platform -split '-'
    '--optimize'
    "--targetos:$($system -replace '^win$', 'windows')"
    "--targetarch:$processor"
    if ($processor -eq 'x64') { '--instruction-set:x86-64-v3' }

    # Also compiles .NET's generic code for the types that we use it with. The runtime checks each such method
    # against its own copy, and passes over any that an update has changed.
    '--opt-cross-module:*'
}
