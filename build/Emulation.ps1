# What the Wine and Arm64 tasks share. The guest is the other platform's PowerShell.

function Assert-Emulator([string] $Task, [string[]] $Needs, [string] $Packages) {
    if ((Get-CurrentPlatform) -ne 'linux-x64') { throw "The $Task task runs on Linux x64. Elsewhere, run Test." }
    $absent = $Needs | Where-Object {
        -not ([IO.Path]::IsPathRooted($_) ? [IO.File]::Exists($_) : (Get-Command $_ -ErrorAction Ignore))
    }
    if ($absent) {
        throw "The $Task task needs $($absent -join ' and '). On Debian, run: apt-get install $Packages"
    }
}

# Lays out a platform's runtime packs as an installation of .NET, and gives its folder.
function Install-GuestRuntime([string] $Root, [string] $Platform, [string[]] $Frameworks) {
    $packs = @(Restore-Pack -Root $Root -Name $Frameworks.ForEach({ "$_.Runtime.$Platform" }))
    $version = Split-Path $packs[0] -Leaf
    $runtime = "$Root/artifacts/platforms/$Platform/dotnet-$version"
    if ([IO.Directory]::Exists($runtime)) { return $runtime }

    $fresh = "$runtime.new"
    for ($index = 0; $index -lt $packs.Count; $index++) {
        $shared = [IO.Directory]::CreateDirectory("$fresh/shared/$($Frameworks[$index])/$version").FullName
        $parts = 'native', 'lib/net10.0' | ForEach-Object { "$($packs[$index])/runtimes/$Platform/$_" }
        Get-ChildItem -LiteralPath $parts.Where({ [IO.Directory]::Exists($_) }) -File | Copy-Item -Destination $shared
    }
    $resolver = [IO.Directory]::CreateDirectory("$fresh/host/fxr/$version").FullName
    Get-ChildItem -LiteralPath "$fresh/shared" -Recurse -Filter *hostfxr.* | Copy-Item -Destination $resolver
    [IO.Directory]::Move($fresh, $runtime)
    $runtime
}

# The .NET tool's package holds PowerShell for Windows, in win, and for the rest, in unix.
function Get-GuestPowerShellFolder([string] $Root, [string] $System) {
    $tools = [IO.File]::ReadAllText("$Root/.config/dotnet-tools.json") | ConvertFrom-Json
    "$(Restore-Pack -Root $Root -Name PowerShell -Version $tools.tools.powershell.version)/tools/net10.0/any/$System"
}

# Runs a program with some variables set, and those given as null removed.
function Invoke-WithEnvironment([hashtable] $Variables, [string] $Program, [string[]] $Arguments) {
    $start = [Diagnostics.ProcessStartInfo]::new($Program, $Arguments)
    foreach ($name in $Variables.Keys) {
        if ($null -eq $Variables[$name]) { $null = $start.Environment.Remove($name) }
        else { $start.Environment[$name] = $Variables[$name] }
    }
    $process = [Diagnostics.Process]::Start($start)
    $deadline = [datetime]::UtcNow.AddHours(1)
    try {
        while (-not $process.WaitForExit(200)) {
            if ([datetime]::UtcNow -gt $deadline) { throw "$Program had not finished after an hour." }
        }
    }
    finally {
        if (-not $process.HasExited) { $process.Kill($true) }
    }
    $process.ExitCode
}

# Saves fits here, has the guest run tests/Platforms/Guest.ps1, and opens the fits that it saved. Gives the tallies.
# StartGuest takes the folder through which the two talk, and gives the guest's exit code.
function Invoke-GuestChecks([string] $Root, [string] $Platform, [string] $Name, [scriptblock] $StartGuest) {
    Set-StrictMode -Off
    . "$Root/tests/Platforms/Exchange.ps1"
    Import-Module "$Root/artifacts/BayesPS" -Global
    $folder = "$Root/artifacts/platforms/$Platform/run"
    if ([IO.Directory]::Exists($folder)) { [IO.Directory]::Delete($folder, $true) }
    Export-Specimens -Folder "$folder/host" -Name $Name

    Write-Host "Running on $Platform. Its output goes to $folder/log.txt, and is shown at the end."
    $exitCode = & $StartGuest $folder
    Get-Content -LiteralPath "$folder/log.txt" -ErrorAction Ignore | Out-Host
    if (-not [IO.File]::Exists("$folder/tally.json")) {
        throw "PowerShell for $Platform stopped early, with exit code $exitCode. See the files in $folder."
    }
    [IO.File]::ReadAllText("$folder/tally.json") | ConvertFrom-Json -AsHashtable
    Test-Specimens -Folder "$folder/guest" -Name $Name
}
