# Building the solution runs the analyzers and the nullable checks, with warnings as errors.
function Invoke-Lint([string] $Root) {
    Build-Project "$Root/BayesPS.sln"
    # Git checks files out with LF, which the whitespace rules demand. A copy with Windows line ends is spared those.
    $hasWindowsLineEnds = [IO.File]::ReadAllText("$Root/src/BayesPS.Engine/BayesException.cs").Contains("`r")
    $format = $hasWindowsLineEnds ? @('format', 'style') : @('format')
    Invoke-Dotnet ($format + "$Root/BayesPS.sln", '--verify-no-changes', '--no-restore')
    $scripts = Get-ChildItem -LiteralPath $Root -Recurse -File | Where-Object Extension -In '.ps1', '.psm1', '.psd1'
    $faults = foreach ($script in $scripts) {
        $relativePath = $script.FullName.Substring($Root.Length)
        if ($relativePath -match '[\\/](artifacts|bin|obj)[\\/]') { continue }
        $isTest = $relativePath -match '^[\\/]tests[\\/]'
        Find-ScriptFault -Path $script.FullName -RequireTypes:(-not $isTest)
    }
    if ($faults) { throw "PowerShell lint failed:`n$($faults -join "`n")" }
}

function Find-ScriptFault([string] $Path, [switch] $RequireTypes) {
    $errors = $null
    $script = [Management.Automation.Language.Parser]::ParseFile($Path, [ref] $null, [ref] $errors)
    $errors | ForEach-Object { "${Path}:$($_.Extent.StartLineNumber): $($_.Message)" }
    if ([IO.File]::ReadAllText($Path) -match '(?m)[ \t]+$') { "${Path}: a line ends in white space." }
    if (-not $RequireTypes) { return }
    $parameters = $script.FindAll({ $args[0] -is [Management.Automation.Language.ParameterAst] }, $true)
    foreach ($parameter in $parameters) {
        if (-not $parameter.Attributes.Where({ $_ -is [Management.Automation.Language.TypeConstraintAst] })) {
            "${Path}:$($parameter.Extent.StartLineNumber): the parameter $($parameter.Name) has no type."
        }
    }
}

function Invoke-Xunit([string] $Root) {
    $results = "$Root/artifacts/xunit"
    if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse -Force }
    & dotnet test "$Root/BayesPS.sln" --configuration Release --no-build --logger trx --results-directory $results |
        Out-Host
    $exitCode = $LASTEXITCODE
    $tally = @{ Passed = 0; Failed = 0; Skipped = 0 }
    foreach ($file in Get-ChildItem -LiteralPath $results -Filter *.trx) {
        $counters = ([xml][IO.File]::ReadAllText($file.FullName)).TestRun.ResultSummary.Counters
        $tally.Passed += [int] $counters.passed
        $tally.Failed += [int] $counters.executed - [int] $counters.passed
        $tally.Skipped += [int] $counters.total - [int] $counters.executed
    }
    # A test host that crashes reports no failed test.
    if ($exitCode -ne 0 -and $tally.Failed -eq 0) { $tally.Failed = 1 }
    $tally
}

# Gives the path of Pester's manifest.
function Restore-Pester([string] $Root) {
    "$(Restore-Pack -Root $Root -Name Pester -Version 5.9.1)/tools/Pester.psd1"
}

function Find-PesterScript([string] $Root, [string] $Folder, [string] $Name) {
    Get-ChildItem -LiteralPath "$Root/$Folder" -Filter *.Tests.ps1 -Recurse | Where-Object Name -Like "$Name*"
}

function Invoke-PesterFolder([string] $Root, [string] $Folder, [string] $Name = '*', [string] $Pester) {
    Set-StrictMode -Off
    if (-not $Pester) { $Pester = Restore-Pester -Root $Root }
    Import-Module $Pester -Global
    Import-Module "$Root/artifacts/BayesPS" -Global
    $scripts = Find-PesterScript -Root $Root -Folder $Folder -Name $Name
    if (-not $scripts) { throw "No script in $Folder matches '$Name'." }
    $configuration = New-PesterConfiguration
    $configuration.Run.Path = [string[]] $scripts.FullName
    $configuration.Run.PassThru = $true
    $run = Invoke-Pester -Configuration $configuration
    @{
        Passed  = $run.PassedCount
        Failed  = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
        Skipped = $run.SkippedCount
    }
}

function Complete-TestRun([hashtable[]] $Tally) {
    $passed = ($Tally.Passed | Measure-Object -Sum).Sum
    $failed = ($Tally.Failed | Measure-Object -Sum).Sum
    $skipped = ($Tally.Skipped | Measure-Object -Sum).Sum
    if ($skipped) { "$skipped skipped" }
    "$passed passed, $failed failed"
    exit [int]($failed -gt 0 -or $passed -eq 0)
}
