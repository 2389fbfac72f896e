function Assert-Wine {
    Assert-Emulator -Task Wine -Needs wine, wineboot, wineserver, script -Packages 'wine wine64 bsdutils'
}

function ConvertTo-WinePath([string] $Path) { 'Z:' + [IO.Path]::GetFullPath($Path).Replace('/', '\') }

# The Pester tests, the demo and an exchange of saved fits, in the Windows build of PowerShell.
function Invoke-WineChecks([string] $Root, [string] $Name) {
    $frameworks = 'Microsoft.NETCore.App', 'Microsoft.WindowsDesktop.App'
    $runtime = Install-GuestRuntime -Root $Root -Platform win-x64 -Frameworks $frameworks
    $variables = @{
        # A prefix links to the root of the file system, so it must not lie where tools search the clone.
        WINEPREFIX                   = [IO.Directory]::CreateTempSubdirectory('BayesPS-wine').FullName
        WINEDEBUG                    = '-all'
        # Without this, Wine offers to download Mono and Gecko.
        WINEDLLOVERRIDES             = 'mscoree=;mshtml='
        DOTNET_ROOT                  = ConvertTo-WinePath $runtime
        # The runtime crashes under Wine without this.
        DOTNET_EnableWriteXorExecute = '0'
        # With AVX-512 and background collections on, long runs under Wine 8 crashed or hung within the runtime.
        DOTNET_EnableAVX512          = '0'
        DOTNET_gcConcurrent          = '0'
        DOTNET_ROOT_X64              = $null
        PSModulePath                 = $null
        BAYESPS_DATA                 = $env:BAYESPS_DATA ? (ConvertTo-WinePath $env:BAYESPS_DATA) : $null
    }
    $shell = "$(Get-GuestPowerShellFolder -Root $Root -System win)/pwsh.exe"
    $pester = ConvertTo-WinePath (Restore-Pester -Root $Root)
    try {
        $null = Invoke-WithEnvironment $variables wineboot '--init'
        $null = Invoke-WithEnvironment $variables wine 'winecfg', '-v', 'win10'
        # Wine loads .NET's assemblies only if it may load its own mscoree.
        $variables.WINEDLLOVERRIDES = 'mshtml='
        Invoke-GuestChecks -Root $Root -Platform win-x64 -Name $Name -StartGuest {
            param([string] $Folder)
            $words = @(
                'wine', $shell, '-NoProfile', '-NonInteractive', '-ExecutionPolicy', 'Bypass'
                '-File', (ConvertTo-WinePath "$Root/tests/Platforms/Guest.ps1")
                '-Folder', (ConvertTo-WinePath $Folder), '-Name', $Name, '-Pester', $pester
            )
            # PowerShell under Wine needs a terminal, which script supplies.
            $command = $words.ForEach({ "'$($_.Replace("'", "'\''"))'" }) -join ' '
            $inTerminal = 'script -qec "$0" "$1" </dev/null >/dev/null'
            Invoke-WithEnvironment $variables sh '-c', $inTerminal, $command, "$Folder/terminal.txt"
        }
    }
    finally {
        $null = Invoke-WithEnvironment $variables wineserver '--kill'
        $null = Invoke-WithEnvironment $variables wineserver '--wait'
        [IO.Directory]::Delete($variables.WINEPREFIX, $true)
    }
}
