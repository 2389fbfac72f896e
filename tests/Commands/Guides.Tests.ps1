BeforeAll { $docs = "$PSScriptRoot/../../docs" }

Describe 'The tutorial' {
    BeforeAll {
        $text = [IO.File]::ReadAllText("$docs/tutorial.md").ReplaceLineEndings("`n")
        $steps = [regex]::Matches($text, '(?s)```powershell\n(?<code>.*?)```\n(?:```text\n(?<shown>.*?)```)?') |
            ForEach-Object { @{ Code = $_.Groups['code'].Value; Shown = $_.Groups['shown'].Value } }
        $modules = (Get-Module Pester).Path, (Get-Module BayesPS).ModuleBase
        $outputs = Start-Job -WorkingDirectory $TestDrive {
            Import-Module $using:modules
            [cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
            $ErrorActionPreference = $WarningPreference = 'Stop'
            foreach ($step in $using:steps) {
                if ($step.Code -like 'Describe*') {
                    Set-Content Backup.Tests.ps1 $step.Code
                    $run = Invoke-Pester -PassThru -Output None
                    "$($run.PassedCount) passed, $($run.FailedCount) failed"
                }
                else { . ([scriptblock]::Create($step.Code)) | Out-String -Width 120 }
            }
        } | Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop

        function Get-Words([string] $Table) { -split $Table -notmatch '^-+$' }
    }

    # Another processor may take another path through a chain, so numbers may differ by their Monte Carlo error.
    It 'shows what its commands print' {
        $steps.Where({ $_.Shown }).Count | Should -Be 5
        foreach ($index in (0..($steps.Count - 1)).Where({ $steps[$_].Shown })) {
            $shown = Get-Words $steps[$index].Shown
            $printed = Get-Words $outputs[$index]
            $printed.Count | Should -Be $shown.Count -Because $outputs[$index]
            foreach ($place in 0..($shown.Count - 1)) {
                $number = $shown[$place] -as [double]
                if ($null -eq $number) { $printed[$place] | Should -BeExactly $shown[$place] }
                else {
                    [math]::Abs([double] $printed[$place] - $number) |
                        Should -BeLessThan (0.04 * [math]::Abs($number) + 0.002) -Because $outputs[$index]
                }
            }
        }
    }

    It 'has a gate that passes' {
        $outputs | Should -Contain '1 passed, 0 failed'
    }

    It 'ends in a report of the comparison and the regression' {
        $page = Get-Content "$TestDrive/backups.html" -Raw
        'The new disk', 'lower for New than for Old', 'Gigabytes \+ Disk|Gigabytes &#x2B; Disk', '<svg' |
            ForEach-Object { $page | Should -Match $_ }
    }
}

Describe 'The table of other tools'' names' {
    It 'gives only commands, parameters, values and properties that exist' {
        $commands = Get-Command -Module BayesPS
        $parameters = $commands.Parameters.Values
        $known = @(
            $commands.Name
            $parameters.Name.ForEach({ "-$_" })
            $parameters.Attributes.ValidValues
            $parameters.ParameterType.Where({ $_.IsEnum }).ForEach({ $_.GetEnumNames() })
            $commands.OutputType.Type.ForEach({ if ($_) { $_.GetProperties().Name } })
            # Words of the examples, verdicts, and columns of a prediction.
            'Get-Item', 'Benchmark', 'Undecided', 'Equivalent', 'NextLower', 'NextUpper'
        )
        $ours = (Get-Content "$docs/names.md") -match '^\| `' | ForEach-Object { ($_ -split ' \| ')[1] }
        $code = [regex]::Matches($ours, '`[^`]+`').Value -replace "'.*'"
        $names = [regex]::Matches($code, '(?<![\w-])(-?[A-Z][\w-]+)').Value
        $names.Count | Should -BeGreaterThan 80
        $names | Where-Object { $_ -cnotin $known } | Should -BeNullOrEmpty
    }
}
