BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    $quick = @{ Seed = 1; Draws = 50; Warmup = 50; WarningAction = 'SilentlyContinue' }
    $michelson = (Get-BayesDataSet | Where-Object Name -EQ michelson).Path
    $rows = Import-BayesData $michelson
    $seconds = 1.5, 2.25, 0.0123456, 93784.5, 3, 4
    $spans = $seconds | ForEach-Object { [timespan]::FromTicks([long] ($_ * 1e7)) }
    $expected = ($seconds | Invoke-NormalMcmc @quick).Mu
}

Describe 'A TimeSpan' {
    It 'is seconds when it comes as <Kind>' -ForEach @(
        @{ Kind = 'itself'; Rows = { $spans } }
        @{ Kind = 'text'; Rows = { $spans | ForEach-Object { "$_" } } }
        @{ Kind = 'German text'; Rows = { $spans | ForEach-Object { $_.ToString('g', [cultureinfo] 'de-DE') } } }
        @{ Kind = 'a property'; Rows = { $spans | ForEach-Object { @{ Name = 'run'; Took = $_ } } } }
        @{ Kind = 'a file'; Rows = {
                $spans | ForEach-Object { [pscustomobject]@{ Name = 'run'; Took = $_ } } |
                    Export-Csv TestDrive:/took.csv
                Get-Item TestDrive:/took.csv
            }
        }
    ) {
        (& $Rows | Invoke-NormalMcmc @quick).Mu | Should -Be $expected
    }

    It 'does not lose to a column of run numbers' {
        { 0..5 | ForEach-Object { @{ Run = $_; Took = $spans[$_] } } | Invoke-NormalMcmc } |
            Should -Throw -ErrorId 'ColumnNotChosen,*'
    }

    It 'is not seen in a time of day beside the measurements' {
        ($seconds | ForEach-Object { @{ At = '09:30:00'; Weight = $_ } } | Invoke-NormalMcmc @quick).Mu |
            Should -Be $expected
    }
}

Describe 'The properties of a bare value' {
    It 'are columns' {
        ($spans | Invoke-NormalMcmc -Property TotalSeconds @quick).Mu | Should -Be $expected
        ('a', 'bb', 'cccc' | Invoke-NormalMcmc -Property Length @quick).Mu |
            Should -Be (1, 2, 4 | Invoke-NormalMcmc @quick).Mu
        $days = 0..20 | ForEach-Object { ([datetime] '2024-01-01').AddDays($_) }
        ($days | Invoke-NormalMcmc -Property Day -GroupBy DayOfWeek @quick)[0].Group | Should -Be Monday
    }
}

Describe 'Keys that differ only in case' {
    It 'are two columns in one dictionary, and one column in two' {
        $both = '[{"n":1,"N":10},{"N":20,"n":2},{"n":4,"N":40}]' | ConvertFrom-Json -AsHashtable
        ($both | Invoke-NormalMcmc -Property n @quick).Mu | Should -Be (1, 2, 4 | Invoke-NormalMcmc @quick).Mu
        ($both | Invoke-NormalMcmc -Property N @quick).Mu | Should -Be (10, 20, 40 | Invoke-NormalMcmc @quick).Mu
        (@{ n = 1 }, @{ N = 2 }, @{ n = 4 } | Invoke-NormalMcmc @quick).Observations | Should -Be 3
    }
}

Describe 'A script block as a column' {
    It 'gives what Select-Object gives, by path and piped' {
        $columns = @{ Property = { $_.Speed / 10 }; GroupBy = { $_.Experiment -gt 1 } }
        $plain = $rows | Select-Object @{ n = 'V'; e = $columns.Property }, @{ n = 'G'; e = $columns.GroupBy } |
            Invoke-NormalMcmc -Property V -GroupBy G @quick
        $plain.Observations | Should -Be 20, 80
        ($rows | Invoke-NormalMcmc @columns @quick).Mu | Should -Be $plain.Mu
        (Invoke-NormalMcmc $michelson @columns @quick).Mu | Should -Be $plain.Mu
    }

    It 'is given the columns that it reads by a command that holds only some' {
        $beds = (Get-BayesDataSet | Where-Object Name -EQ red-beds).Path
        $plain = Measure-VmfDirection $beds
        (Measure-VmfDirection $beds -Dec { $_.Dec + 10 } -Inc Inc).Declination |
            Assert-Near ($plain.Declination + 10) 1e-9
        (Measure-VmfDirection $beds -GroupBy { $_.Specimen % 2 }).Observations | Should -Be 13, 13
        $draws = (Get-BayesDataSet | Where-Object Name -EQ draws).Path
        $halves = Measure-BayesDraw $draws -Parameter Sticky -GroupBy { $_.Chain -gt 2 },
            { $_.Tied -gt -1000 } -WarningAction SilentlyContinue
        $halves.Group | Should -Be 'False, True', 'True, True'
    }

    It 'sees bare values, whole rows and the variables of its caller' {
        $scale = 4
        ($seconds | ForEach-Object { $_ * 4 } | Invoke-NormalMcmc -Property { $_ / $scale } @quick).Mu |
            Should -Be $expected
        $name = 'Speed'
        (Invoke-NormalMcmc $michelson -Property { $_.$name } @quick).Mu |
            Should -Be (Invoke-NormalMcmc $michelson -Property Speed @quick).Mu
    }

    It 'keeps a missing value missing, unless it tests for one' {
        $gaps = 'N,V', 'a,1', 'b,', 'c,2', 'd,NA', 'e,4' | ConvertFrom-Csv
        ($gaps | Invoke-NormalMcmc -Property { $_.V / 10 } @quick -WarningVariable warned).Observations | Should -Be 3
        $warned[0] | Should -BeLike 'Dropped 2 rows*'
        (@{ V = 1 }, @{ V = $null }, @{ V = 4 } | Invoke-NormalMcmc -Property { $_.V ?? 0 } @quick).Observations |
            Should -Be 3
    }

    It 'is refused with <Id>' -ForEach @(
        @{ Id = 'UnreadableProperty'; Column = { 1 / ($_.Run - 2) }; Message = 'Row 2*divide by zero*' }
        @{ Id = 'UnreadableProperty'; Column = { $_.Run; 2 }; Message = 'Row 1*gave 2 values*' }
        @{ Id = 'NoRows'; Column = { $_.Sped / 10 }; Message = '*$_.Sped*' }
        @{ Id = 'DuplicateColumn'; Column = @{ n = 'Speed'; e = { $_.Speed / 10 } }; Message = "*'Speed'*" }
    ) {
        { $rows | Invoke-NormalMcmc -Property $Column @quick } |
            Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }

    It 'is computed again for the rows of a prediction' {
        $counties = Get-BayesDataSet nc-sids | Select-Object -First 40
        $fit = $counties | Invoke-SglmmFit -Response { $_.Deaths } -Exposure Births -WarningAction SilentlyContinue `
            -Covariate @{ Name = 'LogBirths'; Expression = { [math]::Log($_.Births) } }
        ($fit | Get-BayesEstimate).Parameter | Should -Contain LogBirths
        $fitted = $fit | Get-SglmmPrediction -WarningAction SilentlyContinue
        $again = $counties | Select-Object X, Y, Births | Get-SglmmPrediction -Fit $fit -WarningAction SilentlyContinue
        $again.Mean | Should -Be $fitted.Mean
        ($fitted | Get-SglmmPrediction -Fit $fit -WarningAction SilentlyContinue).Mean | Should -Be $fitted.Mean

        $total = @{ Fit = $fit; Total = $true; Count = 20; Seed = 1; WarningAction = 'SilentlyContinue' }
        $births = (Get-SglmmPrediction @total -Weight Births).Total
        (Get-SglmmPrediction @total -Weight { 2 * $_.Births }).Total | Assert-Near (2 * $births) 1e-9
        ($counties | Get-SglmmPrediction @total -Weight { 2 * $_.Births }).Total | Assert-Near (2 * $births) 1e-9
    }

    It 'stands in the command with which a report repeats the fit' {
        $fits = $rows | Invoke-NormalMcmc -Property { $_.Speed / 10 } -GroupBy Experiment,
            @{ n = 'Late'; e = { $_.Run -gt 10 } } @quick
        $fits[0] | Export-BayesReport TestDrive:/computed.md
        $command = (Get-Content TestDrive:/computed.md) -like 'Invoke-NormalMcmc *'
        (& ([scriptblock]::Create("`$rows | $command -WarningAction SilentlyContinue"))).Mu | Should -Be $fits.Mu
    }

    It 'is taken by every parameter whose help calls it a column' {
        $plain = foreach ($command in Get-Command -Module BayesPS) {
            (Get-Help $command).parameters.parameter |
                Where-Object { "$($_.description.Text)" -cmatch '^(The|A) (sites'' )?column ' } |
                Where-Object { $command.Parameters[$_.name].ParameterType -in [string], [string[]] } |
                ForEach-Object { "$command -$($_.name)" }
        }
        $plain | Should -BeNullOrEmpty
    }
}

Describe 'Several -GroupBy columns' {
    It 'give a group for each combination, by path and piped, and are not taken for the data' {
        $groups = 'Experiment', { $_.Run % 2 }
        $piped = $rows | Invoke-NormalMcmc -Property Speed -GroupBy $groups @quick
        $piped.Group[0..2] | Should -Be '1, 1', '1, 0', '2, 1'
        (Invoke-NormalMcmc $michelson -Property Speed -GroupBy $groups @quick).Mu | Should -Be $piped.Mu
        $halves = $rows | Select-Object Experiment, @{ n = 'Half'; e = $groups[1] }, Speed
        ($halves | Invoke-NormalMcmc -GroupBy Experiment, Half @quick).Mu | Should -Be $piped.Mu
    }

    It 'keep apart groups whose labels hold commas, and drop a row that lacks one' {
        $labelled = 1..3 |
            ForEach-Object { @{ A = 'a, b'; B = 'c'; V = $_ }, @{ A = 'a'; B = 'b, c'; V = $_ }, @{ A = 'a'; V = $_ } }
        ($labelled | Invoke-NormalMcmc -GroupBy A, B @quick).Group | Should -Be '"a, b", c', 'a, "b, c"'
    }
}

Describe 'A path with brackets' {
    It 'is read and written as Tab completes it' {
        $folder = (New-Item (Join-Path $TestDrive 'run [2]') -ItemType Directory).FullName
        Set-Content -LiteralPath "$folder/a[1].csv" 'W', 1.5, 2.5, 4
        $escaped = [WildcardPattern]::Escape($folder)
        $fit = Invoke-NormalMcmc ($escaped + '/a`[1`].csv') @quick
        $fit.Observations | Should -Be 3
        @(Import-BayesData "$escaped/*.csv").Count | Should -Be 3
        $fit | Export-BayesFit ($escaped + '/fit`[1`].json')
        (Import-BayesFit -LiteralPath "$folder/fit[1].json").Mu | Should -Be $fit.Mu
    }
}
