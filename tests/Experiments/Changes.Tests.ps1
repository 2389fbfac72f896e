# False alarms, power and F1 of Find-BayesChangePoint with its defaults. The tables are in docs/changes.md.
BeforeDiscovery {
    . "$PSScriptRoot/../Commands/Common.ps1"
    $hasAnnotations = [bool] (Find-ExternalData tcpd-series.csv)
}

Describe 'Find-BayesChangePoint' {
    BeforeAll {
        . "$PSScriptRoot/../Commands/Common.ps1"
        if (-not ('ChangeSeries' -as [type])) { Add-Type -Path "$PSScriptRoot/ChangeSeries.cs" }
        $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
        $WarningPreference = 'SilentlyContinue'

        # The shares of series with any change, with one within 10 places of the middle, and with it in a window.
        function Measure-Found([string] $Kind, [double] $Shift = 0, [int] $Count = 200, [int] $Replicates = 1000) {
            $source = [ChangeSeries]::new(1)
            $family = $Kind -eq 'geometric counts' ? @{ Family = 'Poisson' } : @{}
            $truth = $Count / 2 + 1
            $any = $near = $covered = 0
            foreach ($replicate in 1..$Replicates) {
                $changes = @(Find-BayesChangePoint -InputObject $source.Next($Kind, $Count, $Shift) @family)
                if ($changes) { $any++ }
                if ($changes.Where({ [math]::Abs($_.Index - $truth) -le 10 })) { $near++ }
                if ($changes.Where({ $_.Earliest -le $truth -and $_.Latest -ge $truth })) { $covered++ }
            }
            [pscustomobject]@{
                Kind = $Kind; Count = $Count; Shift = $Shift; Replicates = $Replicates
                Any = $any / $Replicates; Near = $near / $Replicates; Covered = $covered / $Replicates
            }
        }

        # van den Burg and Williams (2020): the start counts as a change, and a found change matches one mark at most.
        function Measure-Matched([int[]] $Marks, [int[]] $Found) {
            $free = [Collections.Generic.List[int]] $Found
            $matched = foreach ($mark in $Marks | Sort-Object -Unique) {
                $nearest = $free | Sort-Object { [math]::Abs($_ - $mark) } -Top 1
                if ($null -ne $nearest -and [math]::Abs($nearest - $mark) -le 5) { $free.Remove($nearest) }
            }
            @($matched).Count
        }
    }

    It 'seldom finds a change in 200 values with none' {
        $table = 'normal', 't with 3 df', 'log-normal', 'rounded', 'AR(1) at 0.5' | ForEach-Object { Measure-Found $_ }
        $table | Export-Csv "$folder/changes-false-alarms.csv"
        $table | Where-Object Any -GT 0.1 | Should -BeNullOrEmpty
        ($table.Any | Measure-Object -Average).Average | Should -BeLessOrEqual 0.05
    }

    It 'seldom finds one in harder noise or a plain trend' {
        $kinds = 'AR(1) at 0.9', '5% spikes', 'spread tripled', 'geometric counts', '5% failures', 'trend of 3 SD'
        $table = $kinds | ForEach-Object { Measure-Found $_ -Replicates 400 }
        $table + (Measure-Found 'trend of 1 SD' -Replicates 400) | Export-Csv "$folder/changes-harder.csv"
        $table | Where-Object Any -GT 0.1 | Should -BeNullOrEmpty
    }

    It 'finds a shift of one standard deviation within 10 places' {
        $table = @(
            Measure-Found normal 1
            Measure-Found normal 0.5 -Replicates 400
            Measure-Found 'AR(1) at 0.5' 2 -Replicates 400
            Measure-Found normal 3 -Count 20 -Replicates 400
        )
        $table | Export-Csv "$folder/changes-power.csv"
        $table[0].Near | Should -BeGreaterOrEqual 0.8
    }

    It 'agrees with the annotators of six series' -Skip:(-not $hasAnnotations) {
        $changes = Find-BayesChangePoint -LiteralPath (Find-ExternalData tcpd-series.csv) -Property Value `
            -OrderBy Index -GroupBy Series
        $annotations = Get-Content -LiteralPath (Find-ExternalData tcpd-changes.json) -Raw |
            ConvertFrom-Json -AsHashtable
        $table = foreach ($name in $annotations.Keys) {
            $found = @(1) + @($changes | Where-Object Group -EQ $name | ForEach-Object Index)
            $annotators = $annotations[$name]
            $precision = (Measure-Matched (@(1) + @($annotators | ForEach-Object { $_ })) $found) / $found.Count
            $recalls = $annotators | ForEach-Object { (Measure-Matched (@(1) + $_) $found) / ($_.Count + 1) }
            $recall = ($recalls | Measure-Object -Average).Average
            [pscustomobject]@{
                Series = $name; Changes = $found.Count - 1; F1 = 2 * $precision * $recall / ($precision + $recall)
            }
        }
        $table | Export-Csv "$folder/changes-f1.csv"
        $table.Count | Should -Be 6
        ($table.F1 | Measure-Object -Average).Average | Should -BeGreaterOrEqual 0.91
    }
}
