<#
.SYNOPSIS
A Pester test that times two scripts, and fails only when the new one is surely over 5% slower.
.PARAMETER Old
The path of a script, or a script block. So is New.
.EXAMPLE
Invoke-Pester -Container (New-PesterContainer -Path TimingGate.Tests.ps1 -Data @{ Old = './old.ps1'; New = './new.ps1' })
#>
param(
    [object] $Old = { 1..5000 | ForEach-Object { $_ * $_ } },
    [object] $New = { foreach ($number in 1..5000) { $number * $number } },
    [int] $Rounds = 20
)

Describe 'The new script' {
    It 'is not over 5% slower than the old one' {
        # The first runs load and compile code, so they are not timed.
        $null = & $Old
        $null = & $New

        # The scripts take turns, so a busy spell on the machine slows both.
        $times = foreach ($round in 1..$Rounds) {
            @{ Old = Measure-Command { & $Old }; New = Measure-Command { & $New } }
        }

        Compare-BayesGroup $times.Old $times.New -GroupName old, new -Quantile 0.5 -RelativeTolerance 0.05 `
            -FailOn Higher
    }
}
