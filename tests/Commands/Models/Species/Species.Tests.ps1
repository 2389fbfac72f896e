BeforeDiscovery { . "$PSScriptRoot/../../Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $quick = @{ Draws = 400; Seed = 1 }
    $counts = [ordered]@{ '007' = 1; '7' = 1; '7.0' = 2; oak = 5; ash = 1; elm = 2; yew = 12 }
    $labels = foreach ($entry in $counts.GetEnumerator()) { @($entry.Key) * $entry.Value }
    $spectrum = @{ 1 = 3; 2 = 2; 5 = 1; 12 = 1 }
    $small = Invoke-PitmanYorMcmc -Spectrum $spectrum @quick
    $trees = Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees -Seed 1
}

Describe 'Invoke-PitmanYorMcmc' {
    It 'matches quadrature on the Barro Colorado trees, with default settings' {
        $trees.Converged | Should -BeTrue
        $trees.Observations, $trees.Species, $trees.Singletons | Should -Be 21457, 225, 19
        $trees.Discount | Assert-Near 0.00899 0.0004
        $trees.Strength | Assert-Near 33.878 0.13
        $trees.Contaminants | Assert-Near 0.9447 0.06
        $trees.NewSpeciesProbability | Assert-Near 0.0017607 0.00001
        $trees.GoodTuring | Should -Be (19 / 21457)
        $trees.Chao1 | Assert-Near 238.8846 0.0001
    }

    It 'matches quadrature on the microbial sequences, with default settings' `
        -Skip:(-not (Find-ExternalData microbial.csv)) {
        $fit = Invoke-PitmanYorMcmc -Path (Find-ExternalData microbial.csv) -Seed 1
        $fit.Converged | Should -BeTrue
        $fit.Discount | Assert-Near 0.60776 0.0035
        $fit.Weight | Assert-Near 0.92729 0.0025
        $fit.Contaminants | Assert-Near 70.549 2.4
        ($fit | Get-SpeciesPrediction 500).NewSpecies | Assert-Near 183.977 0.5
    }

    It 'gives one fit for one sample, given as <Name>' -ForEach @(
        @{ Name = 'bare labels'; Fit = { $labels | Invoke-PitmanYorMcmc @quick } }
        @{ Name = 'an array of labels'; Fit = { Invoke-PitmanYorMcmc -InputObject $labels @quick } }
        @{
            Name = 'a column of labels'
            Fit = { $labels | ForEach-Object { @{ Plot = 1; Name = $_ } } | Invoke-PitmanYorMcmc -Property name @quick }
        }
        @{
            Name = 'a file of labels'
            Fit = {
                @('Code') + $labels | Set-Content TestDrive:/labels.csv
                Invoke-PitmanYorMcmc TestDrive:/labels.csv -Property Code @quick
            }
        }
        @{ Name = 'groups'; Fit = { $labels | Group-Object | Invoke-PitmanYorMcmc @quick } }
        @{ Name = 'groups without elements'; Fit = { $labels | Group-Object -NoElement | Invoke-PitmanYorMcmc @quick } }
        @{
            Name = 'groups, naming the label'
            Fit = { $labels | Group-Object | Invoke-PitmanYorMcmc -Property Name @quick }
        }
        @{
            Name = 'groups, naming the count'
            Fit = { $labels | Group-Object | Invoke-PitmanYorMcmc -CountProperty Count @quick }
        }
        @{
            Name = 'bare counts with zeros'
            Fit = { @($counts.Values) + 0 + 0 | Invoke-PitmanYorMcmc -CountProperty Value @quick }
        }
        @{
            Name = 'a row per species'
            Fit = {
                $counts.GetEnumerator() | ForEach-Object { @{ Kind = $_.Key; Seen = $_.Value } } |
                    Invoke-PitmanYorMcmc @quick
            }
        }
        @{
            Name = 'counts to add up'
            Fit = {
                $labels | ForEach-Object { @{ Kind = $_; Seen = 1 } } |
                    Invoke-PitmanYorMcmc -Property Kind -CountProperty Seen @quick
            }
        }
        @{
            Name = 'text keys'
            Fit = { Invoke-PitmanYorMcmc -Spectrum @{ '12' = '1'; '5' = 1; '2' = 2; '1' = 3; '0' = 9; '4' = 0 } @quick }
        }
        @{
            Name = 'piped spectrum rows'
            Fit = { 'Frequency,Species', '1,3', '2,2', '5,1', '12,1' | ConvertFrom-Csv | Invoke-PitmanYorMcmc @quick }
        }
        @{
            Name = 'named spectrum rows'
            Fit = {
                'm,r', '1,12', '1,5', '2,2', '3,1' | ConvertFrom-Csv | Invoke-PitmanYorMcmc -FrequencyProperty r @quick
            }
        }
        @{
            Name = 'rows to -Spectrum'
            Fit = {
                Invoke-PitmanYorMcmc -Spectrum ('Species,Frequency', '1,12', '1,5', '2,2', '3,1' |
                    ConvertFrom-Csv) @quick
            }
        }
    ) {
        $result = & $Fit
        $result.Observations, $result.Species, $result.Discount | Should -Be 24, 7, $small.Discount
    }

    It 'counts labels across batches, and warns once of missing ones' {
        Set-Content TestDrive:/many.csv (@('Code,Other') + @('NA,1') + @('a,1', 'd,1', 'b,1') * 50000 + 'c,1' + ',1')
        $fit = Invoke-PitmanYorMcmc TestDrive:/many.csv -Property Code @quick -WarningVariable warnings 3>$null
        $fit.Observations, $fit.Species, $fit.Singletons | Should -Be 150001, 4, 1
        @($warnings).Count | Should -Be 1
        "$warnings" | Should -BeLike '*2 rows*'
    }

    It 'fits groups in any order, and goes on past those that fail' {
        $rows = 'Site,N', 'b,4', 'bad,-1', 'a,1', 'b,1', 'empty,0', 'a,9', 'a,1' | ConvertFrom-Csv
        $fits = $rows |
            Invoke-PitmanYorMcmc -CountProperty N -GroupBy Site @quick -ErrorVariable failures `
                -ErrorAction SilentlyContinue
        $fits.Group | Should -Be 'b', 'a'
        $failures.TargetObject | Should -Be 'bad', 'empty'
        "$($failures[0])" | Should -BeLike "*Row 2, column 'N'*"
        ($rows | Where-Object Site -EQ a |
            Invoke-PitmanYorMcmc -CountProperty N -GroupBy Site @quick -ThrottleLimit 1).Strength |
            Should -Be $fits[1].Strength
        ($fits | Get-SpeciesPrediction 10).Group | Should -Be 'b', 'a'
    }

    It 'reports no singletons as no contaminants, not as a failure' {
        $fit = Invoke-PitmanYorMcmc -Spectrum @{ 40 = 1 } -Seed 1
        $fit.Converged, $fit.Contaminants | Should -Be $true, 0
    }

    It 'leaves out the weight and the contaminants of the plain process' {
        $fit = Invoke-PitmanYorMcmc -Spectrum $spectrum -NoContamination @quick
        $null -eq $fit.Weight -and $null -eq $fit.Contaminants -and
            $null -eq ($fit | Get-SpeciesPrediction).Contaminants | Should -BeTrue
        ($fit | Get-BayesEstimate).Parameter | Should -Be 'Discount', 'Strength', 'NewSpeciesProbability'
    }

    It 'heeds the priors' {
        $fit = Invoke-PitmanYorMcmc -Spectrum $spectrum -DiscountPrior 3e5, 7e5 -StrengthPrior 5e5, 1e5 `
            -WeightPrior 9e5, 1e5 @quick
        $fit.Discount | Assert-Near 0.3 0.001
        $fit.Strength | Assert-Near 5 0.01
        $fit.Weight | Assert-Near 0.9 0.001
    }

    It 'exports as a flat row' {
        ($trees | ConvertTo-Csv | ConvertFrom-Csv).Species | Should -Be 225
        ($trees | ConvertTo-Json | ConvertFrom-Json).PSObject.Properties.Value |
            Where-Object { $_ -isnot [ValueType] } | Should -BeNullOrEmpty
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'no data'; Id = 'NoRows'; Call = { @() | Invoke-PitmanYorMcmc } }
        @{ Name = 'missing labels alone'; Id = 'NoRows'; Call = { 'NA', '' | Invoke-PitmanYorMcmc 3>$null } }
        @{ Name = 'a bare list as a spectrum'; Id = 'ColumnNotFound'; Call = { Invoke-PitmanYorMcmc -Spectrum 40, 9 } }
        @{ Name = 'an empty spectrum'; Id = 'NoObservations'; Call = { Invoke-PitmanYorMcmc -Spectrum @{} } }
        @{ Name = 'zeros alone'; Id = 'NoObservations'; Call = { 0, 0 | Invoke-PitmanYorMcmc -CountProperty Value } }
        @{
            Name = 'a negative count'; Id = 'InvalidCount'; Call = { 3, -1 | Invoke-PitmanYorMcmc -CountProperty Value }
        }
        @{
            Name = 'a fractional count'; Id = 'InvalidCount'
            Call = { 3, 1.5 | Invoke-PitmanYorMcmc -CountProperty Value }
        }
        @{
            Name = 'a fractional frequency'; Id = 'InvalidCount'; Call = { Invoke-PitmanYorMcmc -Spectrum @{ 1.5 = 2 } }
        }
        @{ Name = 'a decimal comma'; Id = 'InvalidCount'; Call = { Invoke-PitmanYorMcmc -Spectrum @{ 1 = '1,5' } } }
        @{ Name = 'an absurd count'; Id = 'SampleTooLarge'; Call = { Invoke-PitmanYorMcmc -Spectrum @{ 1e30 = 2 } } }
        @{
            Name = 'a short prior'; Id = 'InvalidPrior'
            Call = { Invoke-PitmanYorMcmc -Spectrum $spectrum -DiscountPrior 1 }
        }
        @{
            Name = 'a prior on a fixed weight'; Id = 'ConflictingParameters'
            Call = { Invoke-PitmanYorMcmc -Spectrum $spectrum -NoContamination -WeightPrior 1, 1 }
        }
        @{
            Name = 'two sources of data'; Id = 'ConflictingParameters'
            Call = { 'a' | Invoke-PitmanYorMcmc -Spectrum $spectrum }
        }
        @{
            Name = 'a piped hashtable spectrum'; Id = 'ColumnNotChosen'
            Call = { @{ 1 = 3; 2 = 2 } | Invoke-PitmanYorMcmc }
        }
        @{
            Name = 'to take measurements as counts'; Id = 'ColumnNotChosen'
            Call = { 'Kind,Height', 'a,3', 'a,4' | ConvertFrom-Csv | Invoke-PitmanYorMcmc }
        }
        @{
            Name = 'to take numbered species as a spectrum'; Id = 'ColumnNotChosen'
            Call = { 'Species,Frequency', '1,9', '2,4' | ConvertFrom-Csv | Invoke-PitmanYorMcmc }
        }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Get-SpeciesPrediction' {
    It 'matches quadrature, and splits the total' {
        $none, $one, $more = $trees | Get-SpeciesPrediction 0, 1, 500
        $none.NewSpecies, $none.Upper | Should -Be 0, 0
        $one.NewSpecies | Assert-Near $trees.NewSpeciesProbability 1e-10
        $more.NewSpecies | Assert-Near 0.87088 0.005
        $more.RealSpecies + $more.Contaminants | Assert-Near $more.NewSpecies 1e-12
    }

    It 'repeats itself, whichever other sizes are asked for, unless given a seed' {
        $alone = $trees | Get-SpeciesPrediction 1e9
        ($trees | Get-SpeciesPrediction 10, 1e9)[1].Upper | Should -Be $alone.Upper
        ($trees | Get-SpeciesPrediction 1e9 -Seed 2).Upper | Should -Not -Be $alone.Upper
        ($trees | Get-SpeciesPrediction 1e9 -Level 0.5).Upper | Should -BeLessThan $alone.Upper
    }

    It 'refuses <_> further observations' -ForEach -1, 2.5, 1e16 {
        { $small | Get-SpeciesPrediction -Additional $_ } | Should -Throw -ErrorId 'InvalidSampleSize,*'
    }
}

Describe 'Get-SpeciesSpectrum' {
    It 'puts every species in one class, and finds that the forest has too few singletons' {
        $rows = $trees | Get-SpeciesSpectrum
        ($rows | Measure-Object Observed -Sum).Sum | Should -Be 225
        $rows[0].Frequency, $rows[0].Observed, $rows[0].Outside | Should -Be 1, 19, $true
        $rows[10].Frequency, $rows[10].MaxFrequency | Should -Be 11, 20
        $rows[-1].MaxFrequency | Should -BeNullOrEmpty
    }

    It 'shows that noise needs the contaminated model' {
        $noisy = @{
            1 = 400; 2 = 9; 3 = 7; 4 = 4; 5 = 3; 6 = 3; 7 = 2; 8 = 2; 9 = 2; 10 = 1; 15 = 9; 30 = 8; 60 = 5; 120 = 3
        }
        (Invoke-PitmanYorMcmc -Spectrum $noisy -NoContamination @quick | Get-SpeciesSpectrum)[1].Outside |
            Should -BeTrue
        (Invoke-PitmanYorMcmc -Spectrum $noisy @quick | Get-SpeciesSpectrum)[1].Outside | Should -BeFalse
    }
}
