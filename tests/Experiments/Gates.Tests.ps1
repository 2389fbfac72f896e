Describe 'False alarms of Compare-BayesGroup' {
    BeforeAll {
        if (-not ('GateSamples' -as [type])) { Add-Type -Path "$PSScriptRoot/GateSamples.cs" }
        $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
        $samples = Join-Path $TestDrive samples.csv
        $quantities = [ordered] @{
            Mean = @{}; GeometricMean = @{
                Family = 'LogNormal'
            }; Median = @{ Quantile = 0.5 }; P95 = @{ Quantile = 0.95 }
        }

        function Get-Verdict([hashtable] $Settings) {
            $columns = @{ Property = 'Value'; GroupBy = 'Side'; Within = 'Pair' }
            (Compare-BayesGroup -LiteralPath $samples @columns @Settings -WarningAction Ignore).ForEach('Verdict')
        }

        # The per cent of 4,000 pairs of equal groups that are Higher or Lower, for each of some quantities.
        function Measure-FalseAlarm([string[]] $Kinds, [int[][]] $Sizes, [Collections.IDictionary] $Quantities) {
            $seed = 0
            foreach ($kind in $Kinds) {
                foreach ($size in $Sizes) {
                    [GateSamples]::Write($samples, $kind, 4000, $size[0], $size[1], 1, ++$seed)
                    $row = [ordered] @{ Kind = $kind; First = $size[0]; Second = $size[1] }
                    foreach ($name in $Quantities.Keys) {
                        $verdicts = @(Get-Verdict $Quantities[$name])
                        $row[$name] = 100 * (($verdicts -eq 'Higher').Count + ($verdicts -eq 'Lower').Count) /
                            $verdicts.Count
                    }
                    [pscustomobject] $row
                }
            }
        }
    }

    It 'come at most 7% of the time between equal groups of 10 to 100 values' {
        $table = Measure-FalseAlarm Normal, Skewed, HeavyTailed, Tied, TwoTicks `
            ((10, 10), (30, 30), (75, 75), (100, 100)) $quantities
        $table | Export-Csv "$folder/gates-equal.csv"
        $table | Where-Object { ($_.Mean, $_.GeometricMean, $_.Median, $_.P95) -gt 7 } | Should -BeNullOrEmpty
    }

    It 'come at most 7% of the time between groups of 10 and 100, but for a skewed mean' {
        $table = Measure-FalseAlarm Normal, Skewed, HeavyTailed, Tied, TwoTicks (, (100, 10)) $quantities
        $table | Export-Csv "$folder/gates-unequal.csv"
        $table | Where-Object { ($_.GeometricMean, $_.Median, $_.P95) -gt 7 } | Should -BeNullOrEmpty
        $table | Where-Object { $_.Kind -ne 'Skewed' -and $_.Mean -gt 7 } | Should -BeNullOrEmpty
    }

    It 'come at most 7% of the time between equal proportions' {
        $table = Measure-FalseAlarm Coin, Rare ((10, 10), (30, 30), (100, 100)) @{ Proportion = @{} }
        $table | Export-Csv "$folder/gates-proportions.csv"
        $table | Where-Object Proportion -GT 7 | Should -BeNullOrEmpty
    }

    It 'are held down in a suite of 20 by -Simultaneous or a tolerance' {
        # -Simultaneous gives each of 20 comparisons this level.
        $gates = [ordered] @{
            Plain = @{}; Simultaneous = @{ Level = 1 - 0.05 / 20 }; Tolerance = @{ RelativeTolerance = 0.05 }
        }
        $table = foreach ($name in $gates.Keys) {
            [GateSamples]::Write($samples, 'Normal', 20000, 30, 30, 1, 1)
            $verdicts = @(Get-Verdict $gates[$name])
            $failed = (0..999).Where({ $verdicts[(20 * $_)..(20 * $_ + 19)] -contains 'Higher' }).Count
            [GateSamples]::Write($samples, 'Normal', 2000, 30, 30, 1.1, 2)
            $caught = (@(Get-Verdict $gates[$name]) -eq 'Higher').Count
            [pscustomobject] @{ Gate = $name; SuitesFailed = $failed / 10; TenPercentCaught = $caught / 20 }
        }
        $table | Export-Csv "$folder/gates-suites.csv"
        $table[0].SuitesFailed | Should -BeGreaterThan 25
        $table[1..2] | Where-Object SuitesFailed -GT 3.5 | Should -BeNullOrEmpty
    }
}
