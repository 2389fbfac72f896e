BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $plots = Get-BayesDataSet barro-colorado-plots
    $quick = @{ Resamples = 20; Seed = 1 }
    $sites = $plots | Measure-SpeciesDiversity @quick
    $presences = $plots | Measure-SpeciesDiversity -Incidence @quick

    $names = @($plots[0].PSObject.Properties.Name | Select-Object -Skip 1)
    $long = foreach ($plot in $plots) {
        foreach ($name in $names) { if ($plot.$name) { @{ Plot = $plot.Plot; Tree = $name; Stems = $plot.$name } } }
    }
    $transposed = foreach ($name in $names) {
        $row = [ordered]@{ Species = $name }
        foreach ($plot in $plots) { $row[$plot.Plot] = $plot.$name }
        $row
    }
}

Describe 'Measure-SpeciesDiversity' {
    It 'gives each site the Hill numbers that vegan gives' {
        $sites.Group | Should -Be 'P1', 'P2', 'P3', 'P4', 'P5', 'P6'
        $sites[2].Shannon | Assert-Near 45.3340998301 1e-9
        $sites[2].Simpson | Assert-Near 28.2547779096 1e-9
        $presences.Observations, $presences.Species, $presences.Incidence | Should -Be 6, 159, $true
        $presences.EstimatedSpecies | Assert-Near 180.12654321 1e-8
    }

    It 'gives the same figures and intervals from a long table, or one turned round' {
        $fromLong = $long | Measure-SpeciesDiversity -Property Tree -CountProperty Stems -GroupBy Plot @quick
        $fromLong.EstimatedShannonUpper | Should -Be $sites.EstimatedShannonUpper
        ($transposed | Measure-SpeciesDiversity @quick -ThrottleLimit 1).ShannonUpper | Should -Be $sites.ShannonUpper
    }

    It 'reads presences from <Name>' -ForEach @(
        @{ Name = 'a table turned round'; Run = { $transposed | Measure-SpeciesDiversity -Incidence @quick } }
        @{
            Name = 'repeated records'
            Run = { $long + $long | Measure-SpeciesDiversity -Property Tree -UnitProperty Plot @quick }
        }
        @{
            Name = 'counts of units'
            Run = { $long | Group-Object Tree | Measure-SpeciesDiversity -UnitCount 6 @quick }
        }
    ) {
        $result = & $Run
        $result.Observations, $result.EstimatedShannonUpper | Should -Be 6, $presences.EstimatedShannonUpper
    }

    It 'counts an empty site as a sampling unit, and any cover as a presence' {
        $cover = 'Plot,a,b', 'p,0.5,0', 'q,12.5,3', 'r,0,0' | ConvertFrom-Csv |
            Measure-SpeciesDiversity -Incidence @quick
        $cover.Observations, $cover.Species, $cover.Singletons | Should -Be 3, 2, 1
    }

    It 'takes each group''s number of units from a column' {
        $rows = 'Wood,Traps,N', 'a,10,4', 'a,10,9', 'b,20,3', 'b,20,15' | ConvertFrom-Csv
        ($rows | Measure-SpeciesDiversity -GroupBy Wood -UnitCount Traps @quick).Observations | Should -Be 10, 20
    }

    It 'warns <Message>' -ForEach @(
        @{ Spectrum = @{ 1 = 20 }; Message = '*seen twice*-Incidence*' }
        @{ Spectrum = @{ 2 = 20; 3 = 9 }; Message = '*filtered out*' }
        @{ Spectrum = @{ 1 = 40; 2 = 9 }; Message = '*covers only*lower bound*' }
    ) {
        $null = Measure-SpeciesDiversity -Spectrum $Spectrum @quick -WarningVariable warnings 3>$null
        "$warnings" | Should -BeLike $Message
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'one individual'; Id = 'TooFewObservations'; Call = { 'a' | Measure-SpeciesDiversity } }
        @{ Name = 'a fraction'; Id = 'InvalidCount'; Call = { 3, 0.5 | Measure-SpeciesDiversity -CountProperty Value } }
        @{
            Name = 'presences without units'; Id = 'NoSamplingUnits'
            Call = { 'a', 'b' | Measure-SpeciesDiversity -Incidence }
        }
        @{
            Name = 'too few units'; Id = 'InvalidUnitCount'
            Call = { Measure-SpeciesDiversity -Spectrum @{ 9 = 2 } -UnitCount 5 }
        }
        @{ Name = 'one resample'; Id = 'InvalidResamples'; Call = { 'a', 'b' | Measure-SpeciesDiversity -Resamples 1 } }
        @{
            Name = 'endless work'; Id = 'TooManyResamples'
            Call = { Measure-SpeciesDiversity -Spectrum @{ 1 = 1e9; 2 = 5 } }
        }
        @{
            Name = 'two layouts'; Id = 'ConflictingParameters'
            Call = { Measure-SpeciesDiversity -Layout SiteRows -CountProperty N }
        }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Get-SpeciesCurve' {
    It 'rarefies as vegan does' {
        $rows = $plots | Get-SpeciesCurve -Size 100 @quick
        $rows[1].Species | Assert-Near 44.3165929069 1e-8
        $rows[5].Species | Assert-Near 43.3349098350 1e-8
    }

    It 'runs through the sample to twice its size, without a warning' {
        $rows = $plots[0] | Get-SpeciesCurve -Layout SiteRows @quick -WarningAction Stop
        $rows.Count, $rows[0].Size, $rows[-1].Size | Should -Be 40, 1, 896
        ($rows | Where-Object Method -EQ Observed).Species | Should -Be 93
    }

    It 'finds the highest coverage that needs no site more than doubled, and passes over an empty one' {
        $empty = [ordered]@{ Plot = 'Empty' }
        $names | ForEach-Object { $empty[$_] = 0 }
        $rows = $plots + [pscustomobject] $empty |
            Get-SpeciesCurve -EqualCoverage @quick -WarningAction Stop -ErrorVariable failures -ErrorAction SilentlyContinue
        "$failures" | Should -BeLike "Group 'Empty': *no count is above zero*"
        $rows | ForEach-Object { $_.Coverage | Assert-Near $rows[0].Coverage 1e-12 }
        ($rows | Measure-Object { $_.Size / $_.Observations } -Maximum).Maximum | Assert-Near 2 1e-9
    }

    It 'warns beyond twice the sample' {
        $null = $plots[0] | Get-SpeciesCurve -Size 897 @quick -WarningVariable warnings 3>$null
        "$warnings" | Should -BeLike '*more than twice the sample of 448 individuals*'
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'InvalidSampleSize'; Arguments = @{ Size = 2.5 } }
        @{ Id = 'InvalidCoverage'; Arguments = @{ Coverage = 95 } }
        @{ Id = 'InvalidCoverage'; Arguments = @{ Coverage = 1 } }
        @{ Id = 'ConflictingParameters'; Arguments = @{ Size = 5; EqualCoverage = $true } }
    ) {
        { Get-SpeciesCurve -Spectrum @{ 1 = 5; 2 = 3 } @Arguments } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Pictures of diversity' {
    It 'draws <_> for sites and extreme samples' -ForEach 'Rarefaction', 'Coverage', 'Completeness', 'Interval' {
        $sites[0, 1] | Export-BayesPlot TestDrive:/sites.svg -Kind $_
        'TestDrive:/sites.svg' | Should -FileContentMatch 'P2'
        $limits = @{ 1 = 3 }, @{ 5 = 1 } | ForEach-Object { Measure-SpeciesDiversity -Spectrum $_ @quick 3>$null }
        $limits | Export-BayesPlot TestDrive:/limits.svg -Kind $_
        'TestDrive:/limits.svg' | Should -Not -FileContentMatchExactly 'NaN|Infinity'
    }
}

Describe 'The Pitman–Yor forecast' {
    It 'is not to be believed for the forest, in the fit, the prediction and the report' {
        $fit = Get-BayesDataSet barro-colorado |
            Invoke-PitmanYorMcmc -CountProperty Trees -Draws 500 -Seed 1 -WarningVariable first 3>$null
        $prediction = $fit | Get-SpeciesPrediction 1e5 -WarningVariable second 3>$null
        $fit.Reliable, $prediction.Reliable | Should -Be $false, $false
        "$first" | Should -BeLike '*Do not rely*half of the sample*Chao*'
        "$second" | Should -BeLike '*held-out*ChaoNewSpecies*'
        $fit | Export-BayesReport TestDrive:/forest.html
        'TestDrive:/forest.html' | Should -FileContentMatch 'not to be believed'
    }

    It 'is vouched for up to twice the sample, and no further' {
        $fit = $plots[0] | Invoke-PitmanYorMcmc -Layout SiteRows -Draws 500 -Seed 1
        $near, $far = $fit | Get-SpeciesPrediction 448, 1e5 -WarningVariable warnings 3>$null
        $near.Reliable, $far.Reliable | Should -Be $true, $null
        "$warnings" | Should -BeLike '*cannot check a forecast beyond twice*ChaoNewSpecies*'
    }

    It 'is checked in a fit that was saved without its checks' {
        (Import-BayesFit "$PSScriptRoot/Specimens/Species.json").Reliable | Should -BeFalse
        (Import-BayesFit "$PSScriptRoot/Specimens/Species.json").HeldOutSpecies | Should -BeGreaterThan 0
    }

    It 'names -StrengthPrior for a spectrum that needs a far larger strength' {
        $even = @{ 1 = 6702; 2 = 1089; 3 = 259; 4 = 66; 5 = 11; 6 = 4 }
        (Invoke-PitmanYorMcmc -Spectrum $even -Draws 500 -Seed 1 -WarningVariable warnings 3>$null).Reliable |
            Should -BeFalse
        "$warnings" | Should -BeLike '*Try -StrengthPrior 1, 0.00001.*'
    }
}
