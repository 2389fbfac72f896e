function Invoke-Dotnet([string[]] $Arguments) {
    & dotnet @Arguments | Out-Host
    if ($LASTEXITCODE -ne 0) { throw "dotnet $($Arguments[0]) failed with exit code $LASTEXITCODE." }
}

# The program and first arguments that start another copy of this PowerShell. As a .NET tool it has no executable.
function Get-PowerShellCommand {
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') {
        [Environment]::ProcessPath
        , @(Join-Path $PSHOME 'pwsh.dll')
    }
    else {
        [Environment]::ProcessPath
        , @()
    }
}
