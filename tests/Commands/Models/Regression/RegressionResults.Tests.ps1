# What is done with a fitted regression: predictions, effects, comparisons and its report.
BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $sleep = Get-BayesDataSet sleep-study
    $looms = Get-BayesDataSet warp-breaks
    $quick = @{ Draws = 500; Seed = 1 }
    $warned = @{ WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
    $fit = $sleep | Invoke-BayesRegression 'Reaction ~ Days + (Days | Subject)' -Seed 1
}

Describe 'Get-RegressionPrediction' {
    It "matches Stan's prediction of a fitted row, from a piped fit too" {
        $row = $sleep[0] | Get-RegressionPrediction -Fit $fit
        $row.Mean | Assert-Near 253.889 0.9
        $row.Lower | Assert-Near 227.996 2.6
        $row.NextUpper | Assert-Near 310.774 2.6
        $all = $fit | Get-RegressionPrediction
        $all.Count | Should -Be 180
        $all[0].NextUpper | Should -Be $row.NextUpper
    }

    It 'gives each new label its own effect, and a typical group none' {
        $rows = 'x', 'x', 'y' | ForEach-Object { @{ Days = 9; Subject = $_ } }
        $first, $again, $other = $rows | Get-RegressionPrediction -Fit $fit
        $typical = @{ Days = 9 } | Get-RegressionPrediction -Fit $fit -NoGroupEffect
        $first.NewGroup | Should -BeTrue
        $again.Upper | Should -Be $first.Upper
        $other.Upper | Should -Not -Be $first.Upper
        $first.Upper - $first.Lower | Should -BeGreaterThan (3 * ($typical.Upper - $typical.Lower))
    }

    It 'keeps a row that lacks a value, and renames a column that a result would hide' {
        $row = [pscustomobject]@{ Days = $null; Subject = 308; Mean = 7 } | Get-RegressionPrediction -Fit $fit
        $row.Mean | Should -BeNullOrEmpty
        $row.InputMean | Should -Be 7
    }

    It 'warns of a row far outside the data' {
        $null = @{ Days = 30; Subject = 308 } | Get-RegressionPrediction -Fit $fit @warned
        "$warnings" | Should -BeLike '*Days = 30, far outside*'
    }

    It 'gives null for an empty cell, and an error for an unseen level' {
        $gappy = $looms | Where-Object { $_.Wool + $_.Tension -ne 'BM' } |
            Invoke-BayesRegression 'Breaks ~ Wool * Tension' @quick -WarningAction Ignore
        $empty, $full = @{ Wool = 'B'; Tension = 'M' }, @{ Wool = 'A'; Tension = 'M' } |
            Get-RegressionPrediction -Fit $gappy -WarningAction Ignore
        $empty.Mean | Should -BeNullOrEmpty
        $full.Mean | Assert-Near 24 1
        { @{ Wool = 'A'; Tension = 'Slack' } | Get-RegressionPrediction -Fit $gappy } |
            Should -Throw '*Slack*H, L, M*' -ErrorId 'UnknownLevel,*'
    }

    It 'gives the probability of each ordered level' {
        $ordinal = $looms | Invoke-BayesRegression 'Tension ~ Breaks' -Order L, M, H @quick
        $levels = @{ Breaks = 60 } | Get-RegressionPrediction -Fit $ordinal
        $levels.Level | Should -Be 'L', 'M', 'H'
        ($levels | Measure-Object Mean -Sum).Sum | Assert-Near 1 1e-9
        $levels[0].Mean | Should -BeGreaterThan 0.7
    }
}

Describe 'Get-RegressionEffect' {
    It 'gives the coefficient for a typical group, and a narrower interval for the fitted groups' {
        $slope = $fit | Get-BayesEstimate -Parameter Days
        $typical = $fit | Get-RegressionEffect -NoGroupEffect -Change -2
        $typical.Estimate | Assert-Near (-2 * $slope.Estimate) 1e-9
        $typical.Upper | Assert-Near (-2 * $slope.Lower) 1e-9
        ($fit | Get-RegressionEffect).StdDev | Should -BeLessThan ($slope.StdDev / 2)
    }

    It 'gives a row a level, with the ratio of rates' {
        $counts = $looms | Invoke-BayesRegression 'Breaks ~ Wool + Tension' -Family Poisson @quick
        $effects = $counts | Get-RegressionEffect -Term Tension
        $effects.Term | Should -Be 'Tension[L]', 'Tension[M]'
        $effects[0].Baseline | Should -Be 'H'
        $effects[0].Estimate | Assert-Near (36.389 - 21.667) 0.25
        $coefficient = $counts | Get-BayesEstimate -Parameter 'Tension[L]'
        $effects[0].Ratio | Assert-Near ([math]::Exp($coefficient.Median)) 1e-6
    }

    It 'refuses a fit without predictors' {
        { Get-RegressionEffect (1..9 | Invoke-NormalMcmc -Seed 1) } | Should -Throw -ErrorId 'NotARegression,*'
    }
}

Describe 'Compare-BayesFit' {
    It "puts the best fit first, with the loo package's figure" {
        $ranks = 'Poisson', 'NegativeBinomial' |
            ForEach-Object { $looms | Invoke-BayesRegression 'Breaks ~ Wool * Tension' -Family $_ -Seed 1 } |
            Compare-BayesFit -WarningAction Ignore
        $ranks.Position | Should -Be 2, 1
        $ranks[0].Elpd | Assert-Near -202.700 0.8
        $ranks[1].Elpd | Assert-Near -243.000 0.8
        $ranks[1].Difference | Should -BeLessThan (-2 * $ranks[1].DifferenceError)
        $ranks[0].Weight + $ranks[1].Weight | Assert-Near 1 1e-9
    }

    It 'puts a logarithmic response on its own scale' {
        $ranks = @(
            $sleep | Invoke-BayesRegression 'log(Reaction) ~ Days' @quick
            $sleep | Invoke-BayesRegression 'Reaction ~ Days' -Family LogNormal @quick
        ) | Compare-BayesFit
        $ranks[1].Difference | Assert-Near 0 0.3
    }

    It 'refuses fits that dropped different rows, even if the responses left are equal' {
        $rows = 1..30 | ForEach-Object {
            @{ Y = $_ -le 2 ? 0 : $_ % 7; A = [math]::Sin($_); B = [math]::Cos($_) }
        }
        $rows[0].A = $null
        $rows[1].B = $null
        $fits = 'Y ~ A', 'Y ~ B' | ForEach-Object { $rows | Invoke-BayesRegression $_ @quick -WarningAction Ignore }
        { $fits | Compare-BayesFit } | Should -Throw '*different rows*' -ErrorId 'DifferentRows,*'
    }
}

Describe 'The report of a regression' {
    It 'opens with the effect in a sentence, for the fitted groups and for a typical one' {
        $fit | Export-BayesReport TestDrive:/sleep.md
        Get-Content TestDrive:/sleep.md -Raw |
            Should -Match 'When Days rises by 1, the mean of Reaction rises by 10\.\d+ .*typical Subject'
    }

    It "keeps a user's names as text in <_>" -ForEach 'Forest', 'Effect', 'Predictive', 'GroupEffect', 'Trace' {
        $rows = 1..24 | ForEach-Object { @{ '<b>y' = $_ % 5 -lt 2; '<i>x' = $_; G = "<u>$($_ % 4)" } }
        $marked = $rows | Invoke-BayesRegression '`<b>y` ~ `<i>x` + (1 | G)' -Draws 50 -Seed 1 -WarningAction Ignore
        $marked | Export-BayesPlot TestDrive:/picture.svg -Kind $_ -WarningAction Ignore
        $svg = Get-Content TestDrive:/picture.svg -Raw
        $svg | Should -Not -Match '<[biu]>'
        ([xml] $svg).DocumentElement.InnerText | Should -Match '<[biu]>'
    }
}
