BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $WarningPreference = 'SilentlyContinue'

    # Repeatable noise between -1 and 1, on a step after the given number of values.
    function New-Step([int] $Count, [int] $After, [double] $From = 10, [double] $To = 20) {
        1..$Count | ForEach-Object { ($_ -gt $After ? $To : $From) + [math]::Sin($_ * $_) }
    }
}

Describe 'Find-BayesChangePoint' {
    It 'finds the fall of the Nile after 1898 (Cobb 1978), whatever the order of the rows' {
        $nile = Get-BayesDataSet nile
        $change = $nile | Sort-Object Flow | Find-BayesChangePoint -Property Flow -OrderBy Year
        $change.Index, $change.At | Should -Be 29, 1899
        $change.Before | Assert-Near ($nile[0..27].Flow | Measure-Object -Average).Average 1e-9
        $change.After | Assert-Near ($nile[28..99].Flow | Measure-Object -Average).Average 1e-9
        $change.Probability | Should -BeGreaterThan 0.95
        $change.Finding | Should -BeLike 'The mean of Flow fell from 1098 to 850 (-23%) at Year 1899. The probability *'
    }

    It 'finds the fall in coal disasters about 1890 (Raftery and Akman 1986)' {
        $change = Get-BayesDataSet coal | Find-BayesChangePoint -Property Disasters -OrderBy Year -Family Poisson
        $change.At | Assert-Near 1890 3
        $change.Before | Assert-Near 3.15 0.25
        $change.After | Assert-Near 1 0.2
    }

    It 'gives no row for a constant series, and one for a step with no noise' {
        @(5) * 30 | Find-BayesChangePoint | Should -BeNullOrEmpty
        $change = @(5) * 15 + @(6) * 15 | Find-BayesChangePoint
        $change.Index, $change.At, $change.Earliest, $change.Latest, $change.Before, $change.After |
            Should -Be 16, 16, 16, 16, 5, 6
    }

    It 'reads true and false as a proportion, and counts over their trials or exposure' {
        $flaky = @($false) * 60 + @($true, $false) * 15 | Find-BayesChangePoint
        $flaky.Index, $flaky.Statistic, $flaky.Before, $flaky.Ratio | Should -Be 61, Proportion, 0, $null
        $rows = 1..20 |
            ForEach-Object { $size = 100 * (1 + $_ % 3); @{ Size = $size; Count = $size * ($_ -gt 12 ? 0.3 : 0.1) } }
        foreach ($size in @{ Trials = 'Size' }, @{ Exposure = 'Size' }) {
            $change = $rows | Find-BayesChangePoint -Property Count @size
            $change.Index | Should -Be 13
            $change.After | Assert-Near 0.3 1e-12
        }
    }

    It 'gives geometric means under LogNormal' {
        $logs = New-Step 40 20 1 4
        $change = $logs | ForEach-Object { [math]::Exp($_) } | Find-BayesChangePoint -Family LogNormal
        $change.After | Assert-Near ([math]::Exp(($logs[20..39] | Measure-Object -Average).Average)) 1e-9
    }

    It 'lets no change fall between rows at one time' {
        $values = New-Step 60 31
        $rows = 0..59 | ForEach-Object { @{ Day = [math]::Floor($_ / 3); Value = $values[$_] } }
        $series = $rows | Find-BayesChangePoint -Property Value -OrderBy Day -Series
        ($series | Where-Object IsChange).Index | Should -Be 31
        ($series | Where-Object { $_.Index % 3 -ne 1 }).Probability | Sort-Object -Unique | Should -Be 0
    }

    It 'leaves out changes within the tolerance, or under the least probability' {
        $values = (New-Step 40 20 100 104) + (New-Step 20 0 -To 150)
        ($values | Find-BayesChangePoint).Index | Should -Be 21, 41
        ($values | Find-BayesChangePoint -Tolerance 5).Index | Should -Be 41
        ($values | Find-BayesChangePoint -RelativeTolerance 0.05).Index | Should -Be 41
        ($values | Find-BayesChangePoint -MinimumProbability 0.999).Index | Should -Be 21, 41
        $weak = New-Step 60 30 0 0.6
        $weak | Find-BayesChangePoint -MinimumProbability 0.95 | Should -BeNullOrEmpty
        ($weak | Find-BayesChangePoint -MinimumProbability 0.02).Probability | Should -BeLessThan 0.95
    }

    It 'warns of a trend, a spike and a last value that is far out, with no row' {
        $trend = 1..100 | ForEach-Object { $_ / 5 + [math]::Sin($_ * $_) }
        $trend | Find-BayesChangePoint -WarningVariable warned | Should -BeNullOrEmpty
        "$warned" | Should -BeLike '*steady trend*rises from*'
        (New-Step 30 30) + 40 | Find-BayesChangePoint -WarningVariable warned | Should -BeNullOrEmpty
        "$warned" | Should -BeLike '1 spike is left out*value 31*The last value is far*'
    }

    It 'takes a short excursion for a level only when told to' {
        $values = (New-Step 20 20) + 40, 41 + (New-Step 20 20)
        $values | Find-BayesChangePoint | Should -BeNullOrEmpty
        ($values | Find-BayesChangePoint -MinimumLength 2).Index | Should -Be 21, 23
    }

    It 'searches each group, names its rows, and goes on past one that is too short' {
        $rows = @(@{ Job = 'new'; Commit = 'x'; Time = 1 })
        $rows += 1..30 | ForEach-Object { $step = $_ -gt 12 ? 9 : 0; $noise = [math]::Sin($_ * $_)
            @{ Job = 'lint'; Commit = "c$_"; Time = $noise }, @{ Job = 'test'; Commit = "c$_"; Time = $step + $noise } }
        $change = $rows |
            Find-BayesChangePoint -Property Time -GroupBy Job -Label Commit -ErrorAction SilentlyContinue `
                -ErrorVariable failures
        $change.Group, $change.Label | Should -Be 'test', 'c13'
        "$failures" | Should -BeLike "Group 'new': A change needs at least 4 values*"
    }

    It 'reads files of test runs, by test and in order of time' {
        foreach ($day in 1..14) {
            $seconds = ($day -gt 8 ? 3 : 1) + $day % 3 / 100
            "<testsuite name='s' timestamp='2025-03-$('{0:00}' -f $day)T02:00:00'>" +
            "<testcase classname='A' name='b' time='$seconds'/></testsuite>" |
                Set-Content "TestDrive:/run-$(15 - $day).xml"
        }
        $change = Find-BayesChangePoint -Path TestDrive:/run-*.xml
        $change.Group, $change.At.Day, $change.Unit | Should -Be 'A.b', 9, 's'
    }
}

Describe 'Dates in -OrderBy' {
    BeforeAll {
        function New-Dated(
            [string] $Format,
            [string] $First = '2025-03-26',
            [int] $Count = 28,
            [cultureinfo] $Culture = ''
        ) {
            $values = New-Step $Count ($Count / 2)
            0..($Count - 1) | ForEach-Object {
                @{ Day = ([datetime] $First).AddDays($_).ToString($Format, $Culture); V = $values[$_] }
            } | Sort-Object { $_.V }
        }
    }

    It 'reads <_>' -ForEach 'dd.MM.yyyy', 'M/d/yyyy h:mm:ss tt', 'dd/MM/yy', 'yyyy-MM-dd', 'yyyy/MM/dd HH:mm',
        'd-MMM-yy', 'MMMM d, yyyy', 'R', 'o' {
        $change = New-Dated $_ | Find-BayesChangePoint -Property V -OrderBy Day
        $change.Index, $change.At | Should -Be 15, ([datetime] '2025-04-09')
    }

    It 'needs -Culture for dates that read two ways, or in another language' {
        $rows = New-Dated 'dd/MM/yyyy' '2025-03-01' 12
        { $rows | Find-BayesChangePoint -Property V -OrderBy Day } |
            Should -Throw "Row *, column 'Day'*-Culture*" -ErrorId 'AmbiguousDate,*'
        ($rows | Find-BayesChangePoint -Property V -OrderBy Day -Culture en-GB).At |
            Should -Be ([datetime] '2025-03-07')
        ($rows | Find-BayesChangePoint -Property V -OrderBy Day -Culture en-US).At |
            Should -Be ([datetime] '2025-07-03')
        (New-Dated 'd. MMMM yyyy' -Culture de-DE |
            Find-BayesChangePoint -Property V -OrderBy Day -Culture de-DE).Index | Should -Be 15
    }

    It 'orders by the instant, and gives the time as it was written' {
        $times = '02:30+02:00', '02:10+01:00', '02:45+02:00', '02:20+01:00'
        $series = $times | ForEach-Object { @{ T = "2025-10-26T$_"; V = 1.5 } } |
            Find-BayesChangePoint -Property V -OrderBy T -Series
        $series.At.Minute | Should -Be 30, 45, 10, 20
        $series.At.Hour | Should -Be 2, 2, 2, 2
    }

    It 'warns when versions are sorted as numbers' {
        7..12 | ForEach-Object { @{ Version = "1.$_"; V = 2 } } |
            Find-BayesChangePoint -Property V -OrderBy Version -WarningVariable warned
        "$warned" | Should -BeLike '*1.10 comes before 1.9*-Label*'
    }

    It 'refuses <Days>' -ForEach @(
        @{ Days = '13/01/2025', '01/14/2025'; Id = 'MixedDates' }
        @{ Days = '2025-02-28', '2025-02-30'; Id = 'NotADate' }
        @{ Days = '2025-02-28', 'Mar 3'; Id = 'NotADate' }
        @{ Days = '2025-02-28', '1.2.10'; Id = 'NotADate' }
    ) {
        $rows = $Days | ForEach-Object { @{ Day = $_; V = 2 } }
        { $rows | Find-BayesChangePoint -Property V -OrderBy Day } |
            Should -Throw "Row 2, column 'Day'*" -ErrorId "$Id,*"
    }
}

Describe 'Bad input to Find-BayesChangePoint' {
    It 'names <Id>' -ForEach @(
        @{ Id = 'TooFewValues'; Text = '*at least 4 values, and there is 1*'; Script = { 7 | Find-BayesChangePoint } }
        @{
            Id = 'TooFewValues'; Text = '*Compare-BayesGroup*'
            Script = {
                1..9 | ForEach-Object { @{ T = $_ % 2; V = $_ } } | Find-BayesChangePoint -Property V -OrderBy T
            }
        }
        @{ Id = 'NotPositive'; Text = 'Row 3*'; Script = { 1, 2, 0, 4 | Find-BayesChangePoint -Family LogNormal } }
        @{
            Id = 'TooManySuccesses'; Text = 'Row 4*'
            Script = { 1..5 | ForEach-Object { @{ K = $_; N = 3 } } | Find-BayesChangePoint -Property K -Trials N }
        }
        @{
            Id = 'CountOutOfRange'; Text = '*1e15*'; Script = { 1, 2, 1e300, 4 | Find-BayesChangePoint -Family Poisson }
        }
        @{
            Id = 'ConflictingParameters'; Text = '*not both*'
            Script = { 1..9 | Find-BayesChangePoint -Tolerance 1 -RelativeTolerance 0.1 }
        }
    ) {
        $Script | Should -Throw $Text -ErrorId "$Id,*"
    }
}

Describe 'The picture and the report of changes' {
    It 'draw the same from the changes as from the series' {
        $builds = Get-BayesDataSet builds
        $builds | Find-BayesChangePoint -Property Duration -OrderBy Date | Export-BayesPlot TestDrive:/changes.svg
        $builds | Find-BayesChangePoint -Property Duration -OrderBy Date -Series |
            Export-BayesPlot TestDrive:/series.svg
        Get-Content TestDrive:/series.svg -Raw | Should -BeExactly (Get-Content TestDrive:/changes.svg -Raw)
        'TestDrive:/series.svg' | Should -FileContentMatch '>2025-0\d'
    }

    It 'say so when nothing changed' {
        @(5) * 30 | Find-BayesChangePoint -Series | Export-BayesReport TestDrive:/flat.md
        'TestDrive:/flat.md' |
            Should -FileContentMatch 'No change was found in 30 values. The mean is 5 \(95% interval 5 to 5\)'
    }

    It 'keep a row of a long series small in another process, and say that it cannot be drawn there' {
        $row = (Find-BayesChangePoint -InputObject (New-Step 1200 600) -Series)[600]
        $packed = [Management.Automation.PSSerializer]::Serialize($row)
        $packed.Length | Should -BeLessThan 6000
        $back = [Management.Automation.PSSerializer]::Deserialize($packed)
        $back.Index, $back.Fitted, $back.Lower, $back.Finding | Should -Be 601, $row.Fitted, $row.Lower, $row.Finding

        # Under Wine, the runtime hangs when an exception leaves a constructor that reflection called, as this one does.
        if ($IsWindows -and $env:WINEPREFIX) { return }
        { $back | Export-BayesPlot TestDrive:/part.svg } | Should -Throw -ErrorId 'SeriesNotCarried,*'
    }

    It 'are sent by the example SlowerBuild, which finds 20 March' {
        $sent = [Collections.Generic.List[object]]::new()
        $change = & "$PSScriptRoot/../../../../examples/SlowerBuild.ps1" -ReportPath "$TestDrive/builds.html" `
            -Send { $sent.AddRange($args) }
        $change.At | Should -Be ([datetime] '2025-03-20')
        $change.Difference | Assert-Near 55 8
        $sent[0] | Should -BeLike 'The mean of Duration rose * on 2025-03-20.*'
        $sent[1].FullName | Should -FileContentMatch '<svg'
    }
}
