# What every result promises. Specimens.ps1 says how a model supplies its own.
# To record the fixture of a new specimen, run these tests with BAYESPS_RECORD_FIXTURES set. None is ever replaced.
BeforeDiscovery {
    . "$PSScriptRoot/../Specimens.ps1"
    $specimens = @(Get-Specimen)
}

BeforeAll {
    . "$PSScriptRoot/../Specimens.ps1"
    $WarningPreference = 'SilentlyContinue'
    $fits = @{}
    Get-Specimen | ForEach-Object { $fits.Add($_.Name, @(& $_.Fit)) }

    # One job carries them all, since starting it costs more than any test.
    $module = (Get-Module BayesPS).ModuleBase
    $names = @($fits.Keys)
    $sent = @($names | ForEach-Object { $fits[$_] })
    $received = Start-Job { Import-Module $using:module; $using:sent | ForEach-Object { $_ } } |
        Receive-Job -Wait -AutoRemoveJob
    $returned = @{}
    foreach ($key in $names) {
        $returned[$key] = $received | Select-Object -First $fits[$key].Count
        $received = $received | Select-Object -Skip $fits[$key].Count
    }

    function Test-SameAnswer($Now, $Then) {
        if ($Now -isnot [double] -or $null -eq $Then) { return $Now -ceq $Then }
        [math]::Abs($Now - $Then) -le 1e-6 * [math]::Abs($Then) + 1e-12
    }
}

Describe 'The specimens' {
    It 'cover every kind of result' {
        $covered = $sent | ForEach-Object { $_.GetType() }
        [BayesPS.Cmdlets.FitTransport]::GetCarriedTypes() | Where-Object { $_ -notin $covered } | Should -BeNullOrEmpty
    }

    It 'leave no fixture untested' {
        $tested = Get-Specimen | ForEach-Object { $_.Fixture, $_.Recorded }
        $fixtures = Get-ChildItem -LiteralPath "$PSScriptRoot/../Models" -Recurse -Filter *.json |
            Where-Object { $_.Directory.Name -eq 'Specimens' }
        $fixtures.FullName | Where-Object { $_ -notin $tested } | Should -BeNullOrEmpty
    }
}

Describe 'A <Name> result' -ForEach $specimens {
    BeforeAll {
        $rows = $fits[$Name]
        $said = Get-Answers $rows $Answers
        $expected = ConvertTo-ExactText $said
    }

    It 'gives identical answers once it is saved and opened' {
        $rows | Export-BayesFit TestDrive:/fit.json
        ConvertTo-ExactText (Get-Answers (Import-BayesFit TestDrive:/fit.json) $Answers) | Should -BeExactly $expected
    }

    It 'opens from its fixture, and gives the answers that it gave then' {
        if ($env:BAYESPS_RECORD_FIXTURES -and -not (Test-Path -LiteralPath $Fixture)) {
            $rows | Export-BayesFit $Fixture
            $lines = $said | ForEach-Object { ConvertTo-Json $_ -Compress }
            [IO.File]::WriteAllText($Recorded, "[`n$($lines -join ",`n")`n]`n")
        }
        $now = @(Get-Answers (Import-BayesFit -LiteralPath $Fixture) $Answers)
        $then = @(Get-Content -LiteralPath $Recorded -Raw | ConvertFrom-Json)
        $now.Count | Should -Be $then.Count
        $differences = foreach ($row in 0..($then.Count - 1)) {
            foreach ($cell in $then[$row].PSObject.Properties) {
                if ($Corrected -and $cell.Name -in $Corrected[@($now[$row].PSTypeNames)].ForEach({ $_ })) { continue }
                $value = $now[$row].($cell.Name)
                if (-not (Test-SameAnswer $value $cell.Value)) { "row $row, $($cell.Name): $value was $($cell.Value)" }
            }
        }
        $differences | Should -BeNullOrEmpty
    }

    It 'goes to a job and comes back whole' {
        ConvertTo-ExactText (Get-Answers $returned[$Name] $Answers) | Should -BeExactly $expected
    }

    It 'comes back whole from Export-Clixml' {
        $rows | Export-Clixml TestDrive:/fit.xml
        ConvertTo-ExactText (Get-Answers (Import-Clixml TestDrive:/fit.xml) $Answers) | Should -BeExactly $expected
    }

    It 'gives estimates, with narrower intervals at a lower level' {
        $wide = @($rows | Get-BayesEstimate -ErrorAction Stop)
        $wide.Count | Should -BeGreaterThan 0
        if ($LevelError) {
            { $rows | Get-BayesEstimate -Level 0.5 -ErrorAction Stop } | Should -Throw -ErrorId "$LevelError,*"
            return
        }
        $narrow = @($rows | Get-BayesEstimate -Level 0.5 -ErrorAction Stop)
        $narrow.Parameter | Should -Be $wide.Parameter
        $narrow.Estimate | Should -Be $wide.Estimate
        $bounded = 0..($wide.Count - 1) | Where-Object { $null -notin $wide[$_].Lower, $wide[$_].Upper }
        foreach ($index in $bounded) {
            $narrow[$index].Lower | Should -BeGreaterOrEqual $wide[$index].Lower
            $narrow[$index].Upper | Should -BeLessOrEqual $wide[$index].Upper
        }
        if ($null -ne $bounded) { $narrow.Upper -join ' ' | Should -Not -Be ($wide.Upper -join ' ') }
    }

    It 'gives its draws, or says that it has none' {
        $draws = $rows[0] | Get-BayesDraw -ErrorAction SilentlyContinue -ErrorVariable failures
        if ($draws) { $draws[0].Chain, $draws[0].Draw | Should -Be 1, 1 }
        else { $failures[0].FullyQualifiedErrorId | Should -BeLike 'NoDraws,*' }
    }

    It 'has a report with a finding and the command that repeats it' {
        $rows | Export-BayesReport TestDrive:/report.html
        $page = Get-Content TestDrive:/report.html -Raw
        $page | Should -Match '<p class="finding">\w'
        $page | Should -Match '<code><span>[A-Z][a-z]+-[A-Z]'
    }

    It 'has a picture' {
        $rows | Export-BayesPlot TestDrive:/picture.svg
        $svg = Get-Content TestDrive:/picture.svg -Raw
        ([xml] $svg).GetElementsByTagName('text').Count | Should -BeGreaterThan 1
        $svg | Should -Not -MatchExactly '[" ,M](NaN|Infinity)[" ,]'
    }

    It 'gives flat JSON, and default views within 100 columns' {
        foreach ($same in $said | Group-Object { $_.PSTypeNames[0] }) {
            $same.Group | ConvertTo-Json -Depth 1 -WarningAction Stop | Should -Not -MatchExactly 'NaN|Infinity'
            $unwrapped = $same.Group | Out-String -Width 400
            $same.Group | Out-String -Width 100 | Should -BeExactly $unwrapped -Because "$($same.Name) should fit"
        }
    }
}
