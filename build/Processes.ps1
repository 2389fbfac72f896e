function Invoke-Dotnet([string[]] $Arguments) {
    & dotnet @Arguments | Out-Host
    if ($LASTEXITCODE -ne 0) { throw "dotnet $($Arguments[0]) failed with exit code $LASTEXITCODE." }
}

# Compiles, and shows the compiler's output only if it fails.
function Build-Project([string] $Path) {
    $output = & dotnet build $Path --configuration Release --verbosity quiet
    if ($LASTEXITCODE -ne 0) {
        $output | Select-Object -Unique | Out-Host
        throw "$(Split-Path $Path -Leaf) did not build."
    }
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
