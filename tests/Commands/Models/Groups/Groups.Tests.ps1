BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $light = Get-BayesDataSet michelson
    $requests = (Get-BayesDataSet | Where-Object Name -EQ requests).Path
    $byEndpoint = @{ LiteralPath = $requests; Property = 'Milliseconds'; GroupBy = 'Version'; Within = 'Endpoint' }
    function Get-Warning([scriptblock] $Script) {
        $WarningPreference = 'Continue'
        (& $Script 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] }) -join "`n"
    }
    function ConvertTo-Row([string] $Text) { $Text -split ';' | ConvertFrom-Csv }
}

Describe 'Measure-BayesGroup' {
    It 'gives the t interval of a mean' {
        $mean = $light | Measure-BayesGroup -Property Speed -Threshold 860
        $mean.Lower | Assert-Near 836.7225931669 1e-6
        $mean.Exceedance | Assert-Near 0.1692224760696 1e-9
        $mean.ProbabilityHighest | Should -BeNullOrEmpty
    }

    It 'gives the same proportion for <Form>' -ForEach @(
        @{ Form = 'booleans'; Values = @($false) * 47 + @($true) * 3; Extra = @{}; Counted = 'True' }
        @{ Form = 'yes and no'; Values = @('No') * 47 + @('YES') * 3; Extra = @{}; Counted = 'yes' }
        @{ Form = 'ones'; Values = @(0) * 47 + @(1) * 3; Extra = @{}; Counted = '1' }
        @{ Form = 'labels'; Values = @('ok') * 47 + @('Bad') * 3; Extra = @{ Event = 'bad' }; Counted = 'bad' }
        @{ Form = 'counts'; Values = @{ K = 3; N = 50 }; Extra = @{ Trials = 'N' }; Counted = $null }
    ) {
        $share = $Values | Measure-BayesGroup @Extra
        $share.Statistic, $share.Event, $share.Events | Should -Be 'Proportion', $Counted, 3
        $share.Upper | Assert-Near 0.1516 1e-4
    }

    It 'ranks two groups as their comparison does' {
        $two = $light | Where-Object Experiment -In 2, 3
        $ranked = $two | Measure-BayesGroup -Property Speed -GroupBy Experiment
        $higher = ($two | Compare-BayesGroup -Property Speed -GroupBy Experiment).ProbabilityHigher
        $ranked[1].ProbabilityHighest | Assert-Near $higher 1e-6
        $ranked[0].ProbabilityLowest | Assert-Near $higher 1e-6
    }

    It 'takes durations as seconds, and shows them with a unit' {
        $times = 21, 23, 22, 25 | ForEach-Object { [timespan]::FromMilliseconds($_) }
        $mean = $times | Measure-BayesGroup -Threshold ([timespan]::FromMilliseconds(22.75))
        $mean.Exceedance | Assert-Near 0.5 1e-9
        $mean | Out-String | Should -Match '22.75 ms'
    }

    It 'keeps the numbers in view beside long names' {
        $rows = foreach ($value in 1..6) {
            @{ Test = 'Shop.Tests.Integration.Basket.' * 4 + $value % 2; Value = $value }
        }
        $rows | Measure-BayesGroup -GroupBy Test | Out-String -Width 100 | Should -Match '3 Mean +3.000 .* Shop.Tests'
    }

    It 'goes on past a group of one value' {
        $rows = ConvertTo-Row 'G,V;a,1;b,2;b,3;b,5'
        ($rows | Measure-BayesGroup -GroupBy G -ErrorAction SilentlyContinue -ErrorVariable failed).Group | Should -Be b
        "$failed" | Should -BeLike "Group 'a': There is only one value*"
    }

    It 'warns of <Cause>' -ForEach @(
        @{
            Cause = 'an outlier'; Says = '*decides the mean*-Quantile*'
            Run = { 10, 11, 9, 10, 12, 9, 300, 11 | Measure-BayesGroup }
        }
        @{ Cause = 'drift'; Says = '*correlated*'; Run = { 30..1 | Measure-BayesGroup } }
        @{ Cause = 'ties'; Says = '*resolution of 1,*'; Run = { 5, 5, 5 | Measure-BayesGroup } }
        @{
            Cause = 'a small sample'; Says = '*at least 73 values*'
            Run = { 3, 1, 4, 2 | Measure-BayesGroup -Quantile 0.95 }
        }
        @{
            Cause = 'overdispersion'; Says = '*times as much*'
            Run = { 0, 40, 2, 90, 1 | Measure-BayesGroup -Family Poisson }
        }
        @{
            Cause = 'an event that never came'; Says = "*never 'Faild'*"
            Run = { 'ok', 'ok' | Measure-BayesGroup -Event Faild }
        }
    ) {
        Get-Warning $Run | Should -BeLike $Says
    }
}

Describe 'Compare-BayesGroup' {
    It 'gives the Behrens-Fisher difference and the ratio, as independent quadrature does' {
        $row = $light | Compare-BayesGroup -Property Speed -GroupBy Experiment -Baseline 2 -RelativeTolerance 0.05 |
            Where-Object Group -EQ 3
        $row.Lower | Assert-Near -57.60796899683 1e-3
        $row.RatioUpper | Assert-Near 1.042471312674 1e-6
        $row.ProbabilityHigher | Assert-Near 0.01380184385051 1e-7
        $row.ProbabilityLower | Assert-Near 0.08327384118439 1e-7
    }

    It 'matches pairs by their key' {
        $row = Get-BayesDataSet soporifics | Sort-Object Drug, Extra |
            Compare-BayesGroup -Property Extra -GroupBy Drug -PairBy Patient
        $row.Lower | Assert-Near 0.7001142367453 1e-8
        $row.Ratio | Should -BeNullOrEmpty
    }

    It 'compares proportions' {
        $row = ConvertTo-Row 'Build,N,Of;old,3,1200;new,11,900' | Compare-BayesGroup -GroupBy Build -Trials Of
        $row.RatioUpper | Assert-Near 19.34108033034 1e-3
        $row.ProbabilityHigher | Assert-Near 0.9968599179105 1e-7
    }

    It 'says <Verdict>' -ForEach @(
        @{ Verdict = 'Higher'; New = 120, 123, 119, 121 }
        @{ Verdict = 'Lower'; New = 80, 83, 79, 81 }
        @{ Verdict = 'Equivalent'; New = 101, 100, 99, 101 }
        @{ Verdict = 'Undecided'; New = 90, 120, 99, 111 }
    ) {
        (Compare-BayesGroup (100, 101, 99, 100) $New -RelativeTolerance 0.05).Verdict | Should -Be $Verdict
    }

    It 'decides between tied timings, and not between equal ones' {
        (Compare-BayesGroup (9, 9, 10) (5, 5, 5)).Verdict | Should -Be Lower
        (Compare-BayesGroup (5, 5, 5) (5, 5, 5)).ProbabilityHigher | Assert-Near 0.5 1e-7
    }

    It 'gives a verdict on a quantile of few values only if their ranks bear it out' {
        # The top three of twenty values fall to one side by chance once in five times.
        $chance = Compare-BayesGroup (1..10) (1..7 + 11..13) -Quantile 0.95
        $chance.ProbabilityHigher | Should -BeGreaterThan 0.975
        $chance.Verdict | Should -Be Undecided
        $chance.Finding | Should -BeLike 'There are too few values*'
        (Compare-BayesGroup (1..10) (6..15) -Quantile 0.95).Verdict | Should -Be Higher
        (Compare-BayesGroup (6..15) (1..10) -Quantile 0.05).Verdict | Should -Be Lower
    }

    It 'warns that a quantile of differences is not a difference of quantiles' {
        $paired = @{ Property = 'Extra'; GroupBy = 'Drug'; PairBy = 'Patient'; Quantile = 0.9 }
        Get-Warning { Get-BayesDataSet soporifics | Compare-BayesGroup @paired } | Should -BeLike '*leave out -PairBy*'
    }

    It 'gives the same answer in any unit and at any offset' {
        $old, $new = (3, 5, 4, 7), (6, 9, 7, 8)
        $expected = (Compare-BayesGroup $old $new).ProbabilityHigher
        foreach ($change in { $_ * 1e-20 }, { $_ * 1e40 }, { $_ + 1e10 }, { $_ - 50 }) {
            (Compare-BayesGroup $old.ForEach($change) $new.ForEach($change)).ProbabilityHigher |
                Assert-Near $expected 1e-5
        }
    }

    It 'adds the geometric mean of the ratios' {
        $rows = Compare-BayesGroup @byEndpoint -Family LogNormal -Summary
        $rows.Within | Should -Be '/home', '/search', '/cart', '/pay', '(all)'
        $logs = $rows[0..3] | ForEach-Object { [math]::Log($_.Ratio) }
        $rows[4].Ratio | Assert-Near ([math]::Exp(($logs | Measure-Object -Average).Average)) 1e-5
    }

    It 'widens the intervals so that all hold at once' {
        $joint = Compare-BayesGroup @byEndpoint -Simultaneous
        $joint[0].Level | Assert-Near 0.9875 1e-12
        $joint[0].Upper | Assert-Near (Compare-BayesGroup @byEndpoint -Level 0.9875)[0].Upper 1e-9
    }

    It 'compares two files, given as paths' {
        Set-Content TestDrive:/old.txt 10, 11, 12
        Set-Content TestDrive:/new.txt 20, 21, 22
        $row = Compare-BayesGroup TestDrive:/old.txt (Get-Item TestDrive:/new.txt)
        $row.Difference, $row.Baseline, $row.Group | Should -Be 10, 'old.txt', 'new.txt'
    }

    It 'keeps the first group as the baseline although its first value is missing' {
        $row = ConvertTo-Row 'G,V;old,NA;new,20;old,10;new,21;old,11' | Compare-BayesGroup -GroupBy G -Property V
        $row.Baseline, $row.Difference | Should -Be 'old', 10
    }

    It 'gives exactly no difference between equal samples' {
        $row = Compare-BayesGroup (@($false) * 300) (@($false) * 300)
        $row.Difference, $row.Ratio | Should -Be 0, 1
    }

    It 'says <Says>' -ForEach @(
        @{
            Says = 'The mean is higher for b than for a*It is 21.00 against 11.00*or +91% (*'
            Run = { Compare-BayesGroup (10, 11, 12, 11) (20, 21, 22, 21) -GroupName a, b }
        }
        @{ Says = '*or ×9.18 (×*to ×*'; Run = { Compare-BayesGroup (10, 11, 12, 11) (100, 101, 102, 101) } }
        @{
            Says = '*higher for Drug 2 than for Drug 1*'
            Run = { Get-BayesDataSet soporifics | Compare-BayesGroup -Property Extra -GroupBy Drug -PairBy Patient }
        }
    ) {
        (& $Run).Finding | Should -BeLike $Says
    }

    It 'draws large ratios on a scale of decades' {
        Compare-BayesGroup (10, 11, 12, 11) (1000, 1100, 1200, 1100) -RelativeTolerance 0.1 |
            Export-BayesPlot TestDrive:/large.svg
        $labels = ([xml] (Get-Content TestDrive:/large.svg -Raw)).GetElementsByTagName('text').InnerText
        $labels -match '^(1|10|100|Ratio)$' | Should -HaveCount 4
    }

    It 'writes Markdown that stands alone' {
        Compare-BayesGroup @byEndpoint -Quantile 0.95 -RelativeTolerance 0.1 |
            Export-BayesReport TestDrive:/pr.md -NoPicture
        $page = Get-Content TestDrive:/pr.md -Raw
        $page | Should -Match 'Of 4 comparisons of v2 with v1, at a tolerance of 10%, 1 is higher \(/search\)'
        $page | Should -Match '(?m)^\| /pay \|.*\| Lower \|$'
        Get-ChildItem TestDrive:/pr*.svg | Should -BeNullOrEmpty
    }
}

Describe '-FailOn' {
    It 'emits every row, and then stops the script' {
        $script = 'Compare-BayesGroup (10, 11, 12) (20, 21, 22) -FailOn Higher | ForEach-Object Verdict; "went on"'
        $shell = [powershell]::Create().AddScript("Import-Module '$((Get-Module BayesPS).ModuleBase)'; $script")
        $output = [Collections.Generic.List[psobject]]::new()
        try { { $shell.Invoke($null, $output) } | Should -Throw '*is higher for Candidate than for Reference*' }
        finally { $shell.Dispose() }
        $output | Should -Be 'Higher'
    }

    It 'prints its rows before the error ends the script' {
        $script = 'Compare-BayesGroup (10, 11, 12) (20, 21, 22) -FailOn Higher | Out-String -Stream -Width 100'
        $shell = [powershell]::Create().AddScript("Import-Module '$((Get-Module BayesPS).ModuleBase)'; $script")
        $output = [Collections.Generic.List[psobject]]::new()
        try { { $shell.Invoke($null, $output) } | Should -Throw }
        finally { $shell.Dispose() }
        $output -match '^Higher +10.00 .* Candidate against Reference' | Should -HaveCount 1
    }

    It 'lets other verdicts pass' {
        (Compare-BayesGroup (20, 21, 22) (10, 11, 12) -FailOn Higher, Undecided).Verdict | Should -Be Lower
    }

    It 'names <What> on one side only, and counts it as Undecided' -ForEach @(
        @{ What = 'a benchmark'; Extra = @{ Within = 'K' }; Rows = 'V,K,T;a,x,1;a,x,2;b,x,91;b,x,92;a,lone,5' }
        @{ What = 'a group'; Extra = @{}; Rows = 'V,T;a,1;a,2;a,1;b,91;b,92;b,91;lone,NA' }
        @{ What = 'a key'; Extra = @{ PairBy = 'K' }; Rows = 'V,K,T;a,x,1;a,y,2;b,x,91;b,y,93;a,lone,5' }
    ) {
        $compare = { ConvertTo-Row $Rows | Compare-BayesGroup -Property T -GroupBy V @Extra @args }
        Get-Warning $compare | Should -BeLike '*lone*'
        { & $compare -FailOn Undecided } | Should -Throw -ErrorId 'GateFailed,*' -ExpectedMessage '*lone*Undecided*'
    }
}

Describe 'Bad input to the group commands' {
    It 'gives <Id>: <Says>' -ForEach @(
        @{ Id = 'TooFewGroups'; Says = "Column 'G' has only one group, 'a'*"; Rows = 'G,V;a,1;a,2' }
        @{ Id = 'TooFewValues'; Says = "Group 'b': There is only one value*"; Rows = 'G,V;a,1;a,2;b,3' }
        @{ Id = 'NoRows'; Says = "Every row of the baseline, 'a'*"; Rows = 'G,V;a,NA;b,1;b,2;c,3;c,4' }
        @{ Id = 'BaselineNotFound'; Says = "No group 'c'*are a, b."; Rows = 'G,V;a,1;b,2'; Extra = @{ Baseline = 'c' } }
        @{
            Id = 'NotPositive'; Says = "Row 2, column 'V': 0 has*"; Rows = 'G,V;a,1;b,0'
            Extra = @{ Family = 'LogNormal' }
        }
        @{
            Id = 'TooManySuccesses'; Says = 'Row 2*12 trials but 15*'; Rows = 'G,V,N;a,1,5;b,15,12'
            Extra = @{ Trials = 'N' }
        }
        @{
            Id = 'InvalidExposure'; Says = "Row 1, column 'N'*"; Rows = 'G,V,N;a,1,0;b,1,2'; Extra = @{ Exposure = 'N' }
        }
        @{
            Id = 'RepeatedPairKey'; Says = "Row 3, column 'K': 'x'*"; Rows = 'G,V,K;a,1,x;b,2,x;b,3,x'
            Extra = @{ PairBy = 'K' }
        }
        @{ Id = 'NothingToCompare'; Says = '*no rows for x*'; Rows = 'G,V,K;a,1,x;b,2,y'; Extra = @{ Within = 'K' } }
        @{ Id = 'NotANumber'; Says = "Row 1*'red'*-Event*"; Rows = 'G,V;a,red;b,blue' }
        @{
            Id = 'EventNotFound'; Says = "*red, blue, but never 'x'*"; Rows = 'G,V;a,red;b,blue'
            Extra = @{ Event = 'x' }
        }
        @{ Id = 'InvalidCount'; Says = 'Row 2*-Trials*'; Rows = 'G,V;a,1;b,2'; Extra = @{ Family = 'Binomial' } }
        @{ Id = 'InvalidProportion'; Says = '*0.05 for 5%*'; Rows = 'G,V;a,yes;b,no'; Extra = @{ Tolerance = 5 } }
        @{ Id = 'ValueOutOfRange'; Says = "Group 'a'*too small*"; Rows = 'G,V;a,1e-200;a,2e-200;b,3e-200;b,5e-200' }
        @{ Id = 'InvalidQuantile'; Says = '*0.95*'; Rows = 'G,V;a,1;b,2'; Extra = @{ Quantile = 95 } }
    ) {
        $given = $Extra ?? @{}
        { ConvertTo-Row $Rows | Compare-BayesGroup -Property V -GroupBy G @given } |
            Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Says
    }

    It 'gives <Id> for <Run>' -ForEach @(
        @{ Id = 'NotANumber'; Says = "In -DifferenceObject: Row 2*'x'*"; Run = { Compare-BayesGroup (1, 2) (3, 'x') } }
        @{ Id = 'NoRows'; Says = '-ReferenceObject holds no*'; Run = { Compare-BayesGroup @() (3, 4) } }
        @{
            Id = 'MixedValues'; Says = '*true or false and numbers*'
            Run = { Compare-BayesGroup ($true, $false) (3, 4) }
        }
        @{
            Id = 'MixedValues'; Says = '*true or false and numbers*'
            Run = { Compare-BayesGroup (3, 4) ($true, $false) }
        }
        @{ Id = 'InvalidProportion'; Says = '*-Threshold*'; Run = { $true, $false | Measure-BayesGroup -Threshold 1 } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Says
    }
}
