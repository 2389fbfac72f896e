function Assert-Qemu {
    $needs = 'qemu-aarch64', 'apt-get', '/usr/aarch64-linux-gnu/lib/libstdc++.so.6'
    Assert-Emulator -Task Arm64 -Needs $needs -Packages 'qemu-user libc6-arm64-cross libstdc++6-arm64-cross'
}

# .NET takes SHA-256, which saved fits need, from OpenSSL, and Debian has no cross package of that. This unpacks the
# ARM64 one in artifacts, with package lists of its own so that the system's are untouched, and gives its folder.
function Install-Arm64OpenSsl([string] $Root) {
    $folder = "$Root/artifacts/platforms/linux-arm64/openssl"
    $libraries = "$folder/usr/lib/aarch64-linux-gnu"
    if ([IO.File]::Exists("$libraries/libssl.so.3")) { return $libraries }

    $null = [IO.Directory]::CreateDirectory("$folder/lists/partial")
    $settings = "Dir::State::Lists=$folder/lists", 'Dir::State::status=/dev/null', "Dir::Cache=$folder",
        'APT::Architecture=arm64', 'APT::Architectures=arm64'
    $options = @('-qq') + $settings.ForEach({ '-o', $_ })
    Push-Location -LiteralPath $folder
    try {
        & apt-get @options update | Out-Host
        & apt-get @options download '^libssl3(t64)?$' | Out-Host
        Get-ChildItem -Filter *.deb | ForEach-Object { & dpkg-deb --extract $_.Name . }
    }
    finally {
        Pop-Location
    }
    if (-not [IO.File]::Exists("$libraries/libssl.so.3")) { throw "Debian's libssl3 for arm64 could not be fetched." }
    $libraries
}

# Writes an ARM64 program that starts a .NET assembly. The SDK makes one in the same way: it puts the assembly's path
# in place of a marker in the pack's template.
function New-Arm64Launcher([string] $Root, [string] $Assembly) {
    $pack = Restore-Pack -Root $Root -Name Microsoft.NETCore.App.Host.linux-arm64
    $bytes = [IO.File]::ReadAllBytes("$pack/runtimes/linux-arm64/native/apphost")
    $marker = 'c3ab8ff13720e8ad9047dd39466b3c8974e592c2fa383d4a3960714caef0c4f2'
    $place = [Text.Encoding]::Latin1.GetString($bytes).IndexOf($marker, [StringComparison]::Ordinal)
    $folder = "$Root/artifacts/platforms/linux-arm64"
    $relativePath = [IO.Path]::GetRelativePath($folder, $Assembly)
    [Text.Encoding]::UTF8.GetBytes($relativePath.PadRight($marker.Length, "`0")).CopyTo($bytes, $place)
    $launcher = "$folder/$([IO.Path]::GetFileNameWithoutExtension($Assembly))"
    [IO.File]::WriteAllBytes($launcher, $bytes)
    [IO.File]::SetUnixFileMode($launcher, 'UserRead, UserWrite, UserExecute')
    $launcher
}

function Invoke-Arm64([string] $Root, [string] $Assembly, [string[]] $Arguments) {
    $variables = @{
        DOTNET_ROOT                           = Install-GuestRuntime $Root linux-arm64 Microsoft.NETCore.App
        DOTNET_ROLL_FORWARD                   = 'Major'
        # The runtime needs these three under QEMU, which has no ICU for ARM64 and little address space to spare.
        DOTNET_EnableWriteXorExecute          = '0'
        DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = '1'
        DOTNET_GCHeapHardLimit                = '0x80000000'
        PSModulePath                          = $null
    }
    $emulator = @(
        '-cpu', 'neoverse-n1', '-L', '/usr/aarch64-linux-gnu', '-E', "LD_LIBRARY_PATH=$(Install-Arm64OpenSsl $Root)"
        New-Arm64Launcher -Root $Root -Assembly $Assembly
    )
    Invoke-WithEnvironment $variables qemu-aarch64 ($emulator + $Arguments)
}

# The tests of the code that depends on the width of the processor's vectors.
function Invoke-Arm64KernelTests([string] $Root) {
    Build-Project "$Root/tests/BayesPS.Engine.Tests"
    $versions = ([xml][IO.File]::ReadAllText("$Root/Directory.Packages.props")).Project.ItemGroup.PackageVersion
    $xunit = $versions.Where({ $_.Include -eq 'xunit' })
    $runner = Restore-Pack -Root $Root -Name xunit.runner.console -Version $xunit.Version
    $results = "$Root/artifacts/platforms/linux-arm64/kernels.xml"
    if ([IO.File]::Exists($results)) { [IO.File]::Delete($results) }
    $classes = 'Numerics.DenseTests', 'Numerics.Sparse.SparseCholeskyTests', 'Numerics.RandomStreamTests',
        'Spatial.VectorFunctionsTests', 'Mcmc.DrawSummaryTests'
    $arguments = @("$Root/tests/BayesPS.Engine.Tests/bin/Release/net10.0/BayesPS.Engine.Tests.dll", '-xml', $results)
    $arguments += '-nocolor'
    $arguments += $classes.ForEach({ '-class', "BayesPS.Engine.Tests.$_" })
    $exitCode = Invoke-Arm64 -Root $Root -Assembly "$runner/tools/net6.0/xunit.console.dll" -Arguments $arguments
    if (-not [IO.File]::Exists($results)) { throw "The kernels' tests stopped early, with exit code $exitCode." }

    $run = ([xml][IO.File]::ReadAllText($results)).assemblies.assembly
    $absent = $classes.Where({ -not $run.SelectSingleNode("//test[@type='BayesPS.Engine.Tests.$_']") })
    if ($absent) { throw "There are no tests in $($absent -join ' or '). Mend the list in build/Arm64.ps1." }
    @{
        Passed  = [int] $run.GetAttribute('passed')
        Failed  = [int] $run.GetAttribute('failed') + [int] $run.GetAttribute('errors')
        Skipped = [int] $run.GetAttribute('skipped')
    }
}

# The kernels' tests, the demo and an exchange of saved fits, on an emulated ARM64 processor.
function Invoke-Arm64Checks([string] $Root, [string] $Name) {
    if ('Kernels' -like "$Name*") { Invoke-Arm64KernelTests -Root $Root }
    $shell = "$(Get-GuestPowerShellFolder -Root $Root -System unix)/pwsh.dll"
    Invoke-GuestChecks -Root $Root -Platform linux-arm64 -Name $Name -StartGuest {
        param([string] $Folder)
        $script = '-File', "$Root/tests/Platforms/Guest.ps1", '-Folder', $Folder, '-Name', $Name
        Invoke-Arm64 -Root $Root -Assembly $shell -Arguments (@('-NoProfile', '-NonInteractive') + $script)
    }
}
