BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
    $absent = -not (Find-ExternalData loaloa.csv)
}

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $counties = Get-BayesDataSet nc-sids
    $sids = @{ Family = 'Poisson'; Response = 'Deaths'; Exposure = 'Births'; Smoothness = 0.5 }
    $fit = $counties | Invoke-SglmmFit @sids -Covariate NonWhite

    # The counties, with one cell changed.
    function Edit-County($Row, $Column, $Value) {
        $rows = $counties | Select-Object *
        $rows[$Row - 1].$Column = $Value
        $rows
    }
}

Describe 'Invoke-SglmmFit' {
    It 'finds the Laplace maximum and its standard errors' {
        $fit.Converged | Should -BeTrue
        $fit.Method | Should -Be Laplace
        $fit.LogLikelihood | Assert-Near -213.994295 1e-5
        $fit.Aic | Assert-Near 435.98859 1e-4
        $fit.Range | Assert-Near 22.9655 0.01
        $slope = $fit | Get-BayesEstimate | Where-Object Parameter -EQ NonWhite
        $slope.Estimate | Assert-Near 1.855772 1e-4
        $slope.StdDev | Assert-Near 0.29343 5e-4
    }

    It 'fits a binomial grid at smoothness <Smoothness>' -ForEach @(
        @{ Smoothness = 1.5; Variance = 0.540104; LogLikelihood = -662.623442 }
        @{ Smoothness = 2.5; Variance = 0.444360; LogLikelihood = -660.649187 }
    ) {
        $grid = Get-BayesDataSet "grid-$Smoothness" |
            Invoke-SglmmFit -Trials Trials -Smoothness $Smoothness -Method Laplace -WarningAction Ignore
        $grid.Variance | Assert-Near $Variance 1e-4
        $grid.LogLikelihood | Assert-Near $LogLikelihood 1e-5
    }

    It 'is one flat row, with null for what does not apply' {
        $row = $fit | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json
        $row.Sites | Should -Be 100
        $row.Nugget, $row.Dispersion, $row.Radius, $row.Boundary | Should -Be $null, $null, $null, $null
        ($fit | Out-String -Width 100) | Should -Match 'Converged'
    }

    It 'reads <Yes> and <No>, one row a person, as the counts that they add up to' -ForEach @(
        @{ Yes = 1; No = 0 }, @{ Yes = $true; No = $false }, @{ Yes = 'Yes'; No = 'no' },
        @{ Yes = 'TRUE'; No = 'FALSE' }
    ) {
        $villages = New-SglmmSample -GridSize 6 -Trials 8 -Range 2 -Seed 1
        $people = foreach ($village in $villages) {
            foreach ($person in 1..8) {
                @{ X = $village.X; Y = $village.Y; Ill = $person -le $village.Response ? $Yes : $No }
            }
        }
        $byPerson = $people | Invoke-SglmmFit -Family Binomial -Response Ill
        $byPerson.Sites | Should -Be 36
        $byPerson.Variance | Assert-Near ($villages | Invoke-SglmmFit -Trials Trials).Variance 1e-4
    }

    It 'names the levels of a factor, and takes numeric codes with -Factor' {
        $rows = $counties |
            Select-Object *, @{ Name = 'Zone'; Expression = { 1 + [int]($_.X -gt 0) + [int]($_.X -gt 200) } }
        ($rows | Invoke-SglmmFit @sids -Factor Zone | Get-BayesEstimate).Parameter |
            Should -Be 'Intercept', 'Zone[2]', 'Zone[3]', 'Variance', 'Range'
    }

    It 'measures longitude and latitude in kilometres, and finds them by name' {
        $globe = $counties | Select-Object Longitude, Latitude, Deaths, Births | Invoke-SglmmFit @sids
        $globe.Range / ($counties | Invoke-SglmmFit @sids).Range | Assert-Near 1 0.1
    }

    It 'drops incomplete rows with one warning' {
        (Edit-County 7 Deaths NA |
            Invoke-SglmmFit @sids -WarningVariable warnings -WarningAction SilentlyContinue).Observations |
            Should -Be 99
        @($warnings).Count | Should -Be 1
    }

    It 'goes on past a group that cannot be fitted' {
        $rows = $counties |
            Select-Object *, @{ Name = 'Part'; Expression = { $_.County -eq 'Ashe' ? 'alone' : 'rest' } }
        ($rows | Invoke-SglmmFit @sids -GroupBy Part -ErrorVariable failures -ErrorAction SilentlyContinue).Group |
            Should -Be rest
        "$($failures[0])" | Should -BeLike "Group 'alone'*"
    }

    It 'shows its iterations under -Verbose' {
        $counties | Invoke-SglmmFit @sids -Verbose 4>&1 | Out-String -Width 200 |
            Should -Match 'Iteration 1: .*log-likelihood'
    }

    It 'reports a variance at zero, without a range' {
        $rows = 0..35 | ForEach-Object { @{ X = $_ % 6; Y = [math]::Floor($_ / 6); Count = 20 + $_ % 2 } }
        $flat = $rows |
            Invoke-SglmmFit -Family Poisson -Response Count -WarningVariable warnings -WarningAction SilentlyContinue
        $flat.Converged, $flat.Variance, $flat.Range | Should -Be $false, 0, $null
        $flat.Intercept | Assert-Near ([math]::Log(20.5)) 1e-6
        "$warnings" | Should -BeLike '*variance is at zero*'
    }

    It 'names the cell with <Value> in <Column>' -ForEach @(
        @{ Column = 'Deaths'; Value = 2.5; Id = 'InvalidCount' }
        @{ Column = 'Deaths'; Value = -1; Id = 'InvalidCount' }
        @{ Column = 'Births'; Value = -3; Id = 'InvalidExposure' }
        @{ Column = 'NonWhite'; Value = '0.2x'; Id = 'NotANumber' }
        @{ Column = 'Latitude'; Value = 95; Id = 'InvalidLatitude' }
    ) {
        {
            Edit-County 14 $Column $Value |
                Invoke-SglmmFit @sids -Covariate NonWhite -Longitude Longitude -Latitude Latitude
        } |
            Should -Throw -ErrorId "$Id,*" -ExpectedMessage "Row 14, column '$Column': *$Value*"
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'SuccessesExceedTrials'; Arguments = @{ Response = 'Births'; Trials = 'Deaths' } }
        @{ Id = 'FamilyNotChosen'; Arguments = @{ Response = 'Deaths' } }
        @{ Id = 'ColumnNotChosen'; Arguments = @{ Family = 'Poisson' } }
        @{ Id = 'ColumnNotFound'; Arguments = @{ Family = 'Poisson'; Response = 'Deaths'; X = 'East' } }
        @{ Id = 'ConflictingCoordinates'; Arguments = @{ Family = 'Poisson'; X = 'X'; Latitude = 'Latitude' } }
        @{ Id = 'ResponseIsCovariate'; Arguments = @{ Family = 'Poisson'; Response = 'Deaths'; Covariate = 'deaths' } }
        @{ Id = 'CollinearCovariates'; Arguments = @{ Family = 'Poisson'; Response = 'Deaths'; Covariate = 'X', 'X' } }
        @{ Id = 'OptionNotSupported'; Arguments = @{ Family = 'Gaussian'; Method = 'QPEM' } }
        @{ Id = 'InvalidOption'; Arguments = @{ Family = 'Poisson'; Smoothness = 0 } }
    ) {
        { $counties | Invoke-SglmmFit @Arguments } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Invoke-SglmmFit on published surveys' -Skip:$absent {
    It 'reaches <LogLikelihood> on <File>' -ForEach @(
        @{
            File = 'loaloa'; LogLikelihood = -691.95342
            Arguments = @{ Response = 'npos'; Trials = 'ntot'; X = 'longitude'; Y = 'latitude'; Smoothness = 1 }
        }
        @{
            File = 'loaloa'; LogLikelihood = -683.52049
            Arguments = @{
                Response = 'npos'; Trials = 'ntot'; X = 'longitude'; Y = 'latitude'; Smoothness = 0.5; Nugget = $true
            }
        }
        @{ File = 'rongelap'; LogLikelihood = -1317.98948; Arguments = @{ Exposure = 'time'; Smoothness = 0.5 } }
        @{
            File = 'gambia'; LogLikelihood = -196.93827
            Arguments = @{ Response = 'positive'; Trials = 'tested'; Covariate = 'green'; Smoothness = 0.5 }
        }
        @{
            File = 'meuse'; LogLikelihood = -50.16776
            Arguments = @{ Family = 'Gaussian'; Covariate = 'RootDistance', 'Flooding'; Smoothness = 0.5 }
        }
    ) {
        $survey = Invoke-SglmmFit -LiteralPath (Find-ExternalData "$File.csv") @Arguments
        $survey.Converged | Should -BeTrue
        $survey.LogLikelihood | Assert-Near $LogLikelihood 1e-4
    }

    It 'estimates a smoothness that beats its neighbours' {
        $villages = @{ LiteralPath = Find-ExternalData loaloa.csv; Response = 'npos'; Trials = 'ntot' }
        $best = Invoke-SglmmFit @villages -EstimateSmoothness
        foreach ($factor in 0.97, 1.03) {
            (Invoke-SglmmFit @villages -Smoothness ($factor * $best.Smoothness)).LogLikelihood |
                Should -BeLessThan $best.LogLikelihood
        }
    }

    It 'reports a dispersion on its boundary, with the rest intact' {
        $trees = Invoke-SglmmFit -LiteralPath (Find-ExternalData bei-50m.csv) -Family NegativeBinomial `
            -Covariate Slope -Smoothness 0.5 -WarningAction SilentlyContinue
        $trees.Converged, $trees.Boundary, $trees.Dispersion | Should -Be $true, 'Dispersion', $null
        $trees.LogLikelihood | Assert-Near -698.83 0.005
        ($trees | Get-BayesEstimate | Where-Object StdDev).Count | Should -Be 4
    }
}

Describe 'Get-SglmmPrediction' {
    It 'gives the same for the fitted rows however they are asked for' {
        $fitted = Get-SglmmPrediction -Fit $fit
        $fitted.County | Should -Be $counties.County
        $fitted[0].Exceedance | Should -BeNullOrEmpty
        ($counties | Select-Object X, Y, NonWhite | Get-SglmmPrediction -Fit $fit).Mean | Should -Be $fitted.Mean
        ($fit | Get-SglmmPrediction -InputObject $counties).Mean | Should -Be $fitted.Mean
        ($fit | Get-SglmmPrediction -LiteralPath (Get-BayesDataSet | Where-Object Name -EQ nc-sids).Path).Mean |
            Should -Be $fitted.Mean
        ($fit, $fit | Get-SglmmPrediction).Count | Should -Be 200
    }

    It 'returns to the regression far from the data' {
        $far = @{ X = 1e5; Y = 0; NonWhite = 0 } |
            Get-SglmmPrediction -Fit $fit -Threshold ([math]::Exp($fit.Intercept))
        $far.Mean | Assert-Near ([math]::Exp($fit.Intercept + $fit.Variance / 2)) 1e-12
        $far.Exceedance | Assert-Near 0.5 1e-9
    }

    It 'keeps an incomplete row, with null results' {
        $rows = Edit-County 2 NonWhite '' | Get-SglmmPrediction -Fit $fit
        $rows[1].County, $rows[1].Mean | Should -Be 'Alleghany', $null
        $rows[2].Mean | Assert-Near (Get-SglmmPrediction -Fit $fit)[2].Mean 1e-15
    }

    It 'takes one level of a factor, and names a level that it has not seen' {
        $rows = $counties | Select-Object *, @{ Name = 'Side'; Expression = { $_.X -gt 100 ? 'east' : 'west' } }
        $sides = $rows | Invoke-SglmmFit @sids -Covariate Side
        ($rows[0] | Get-SglmmPrediction -Fit $sides).Latent |
            Assert-Near (Get-SglmmPrediction -Fit $sides)[0].Latent 1e-12
        { @{ X = 0; Y = 4000; Side = 'north' } | Get-SglmmPrediction -Fit $sides } |
            Should -Throw -ErrorId 'UnknownLevel,*' -ExpectedMessage "Row 1, column 'Side'*east, west*"
    }

    It 'covers the region with a grid, and says what became of the covariates' {
        $grid = $fit | Get-SglmmPrediction -GridSize 5 -WarningVariable warnings -WarningAction SilentlyContinue
        $grid.Count | Should -Be 25
        $grid[0].X, $grid[-1].Y |
            Should -Be ($counties.X | Measure-Object -Minimum).Minimum, ($counties.Y | Measure-Object -Maximum).Maximum
        "$warnings" | Should -BeLike '*means: NonWhite*'
    }

    It 'sums the very draws that -Count gives' {
        $draws = $counties[0..3] | Get-SglmmPrediction -Fit $fit -Count 70 -Seed 4
        $draws.Count | Should -Be 280
        $sums = $draws | Group-Object Draw |
            ForEach-Object { ($_.Group | Measure-Object { $_.Value * $_.Births } -Sum).Sum }
        $total = $counties[0..3] | Get-SglmmPrediction -Fit $fit -Count 70 -Seed 4 -Total -Weight Births
        $total.StdDev | Assert-Near ($sums | Measure-Object -StandardDeviation).StandardDeviation 1e-9
        $total.Total | Assert-Near ($counties[0..3] | Get-SglmmPrediction -Fit $fit |
            Measure-Object { $_.Mean * $_.Births } -Sum).Sum 1e-9
    }

    It 'weights the fitted rows by a column of whole numbers' {
        ($fit | Get-SglmmPrediction -Total -Weight Births -Seed 1).Total |
            Should -Be ($counties | Get-SglmmPrediction -Fit $fit -Total -Weight Births -Seed 1).Total
    }

    It 'keeps an input column that has the name of a result' {
        $sample = New-SglmmSample -GridSize 6 -Trials 8 -Range 2 -Seed 1
        ($sample | Invoke-SglmmFit -Trials Trials | Get-SglmmPrediction).InputLatent | Should -Be $sample.Latent
    }

    It 'refuses what it cannot answer' {
        { $counties | Get-SglmmPrediction } | Should -Throw -ErrorId 'FitNotGiven,*'
        { $counties | Get-SglmmPrediction -Fit $fit -GridSize 3 } | Should -Throw -ErrorId 'ConflictingParameters,*'
        { $fit | Get-SglmmPrediction -Threshold -1 } | Should -Throw -ErrorId 'InvalidThreshold,*'
        { @{ X = 0; Y = 0 } | Get-SglmmPrediction -Fit $fit } | Should -Throw -ErrorId 'ColumnNotFound,*'
        { Edit-County 2 X '' | Get-SglmmPrediction -Fit $fit -Total } | Should -Throw -ErrorId 'MissingValue,*'
    }
}

Describe 'New-SglmmSample' {
    It 'fills a unit grid, and repeats itself from the seed that it reports' {
        $sample = New-SglmmSample -GridSize 3 -Trials 5
        $sample.X | Should -Be 1, 2, 3, 1, 2, 3, 1, 2, 3
        $sample.Trials | Select-Object -Unique | Should -Be 5
        (New-SglmmSample -GridSize 3 -Trials 5 -Seed $sample[0].Seed).Latent | Should -Be $sample.Latent
    }

    It 'keeps the columns of piped sites, and takes their exposure' {
        $sample = $counties | New-SglmmSample -Exposure Births -Variance 0 -Seed 1
        $sample.County | Should -Be $counties.County
        ($sample.Response | Measure-Object -Sum).Sum / ($counties.Births | Measure-Object -Sum).Sum | Assert-Near 1 0.01
    }

    It 'refuses an incomplete model' {
        { New-SglmmSample } | Should -Throw -ErrorId 'SitesNotGiven,*'
        { New-SglmmSample -GridSize 3 -Family NegativeBinomial } | Should -Throw -ErrorId 'InvalidOption,*'
        { New-SglmmSample -GridSize 3 -Range 0 } | Should -Throw -ErrorId 'InvalidOption,*'
        { New-SglmmSample -GridSize 3 -Family Poisson -Intercept 90 } | Should -Throw -ErrorId 'CountTooLarge,*'
    }
}
