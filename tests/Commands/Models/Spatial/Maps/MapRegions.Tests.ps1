BeforeAll {
    . "$PSScriptRoot/Outlines.ps1"
    $byName = @{ Fit = $planar; Outline = $districts; RegionProperty = 'NAME'; Seed = 1 }
    $people = Get-SglmmPrediction -Fit $planar -Outline $districts -RegionProperty NAME -CellSize 1 |
        Select-Object X, Y, @{ n = 'District'; e = 'Region' }, @{ n = 'People'; e = { 10 * $_.X } }
}

Describe 'Totals by region' {
    It 'agree with the total of each region alone, within Monte Carlo error' {
        $totals = $people | Get-SglmmPrediction @byName -Total -Weight People -Count 4000
        $totals.Region | Should -Be 'Lakeside', 'Îles <b>&', '007'
        foreach ($total in $totals) {
            $alone = $people | Where-Object District -EQ $total.Region |
                Get-SglmmPrediction -Fit $planar -Total -Weight People -Count 4000 -Seed 2
            $total.Rows | Should -Be $alone.Rows
            $total.Total | Assert-Near $alone.Total 1e-8
            # Four standard errors of a difference: 0.016 for the deviation, and 0.06 for a 2.5% quantile.
            $total.StdDev | Assert-Near $alone.StdDev (0.064 * $alone.StdDev)
            $total.Lower | Assert-Near $alone.Lower (0.24 * $alone.StdDev)
            $total.Upper | Assert-Near $alone.Upper (0.24 * $alone.StdDev)
        }
    }

    It 'give an average as the total over the weights, and apply the threshold to it' {
        $total = ($people | Get-SglmmPrediction @byName -Total -Weight People)[2]
        $average = ($people | Get-SglmmPrediction @byName -Average -Weight People -Threshold ($total.Upper / 2000))[2]
        $average.Mean | Assert-Near ($total.Total / 2000) 1e-12
        $average.Exceedance | Assert-Near 0.025 0.001
    }

    It 'count a row on a shared border once' {
        $totals = @{ X = 5; Y = 10 } | Get-SglmmPrediction @byName -Total -WarningVariable warned 3>$null
        $totals.Rows | Should -Be 1, 0, 0
        $totals[1].Total | Should -BeNullOrEmpty
        "$warned" | Should -BeLike 'Regions that hold no row have null results: 2 of 3*'
    }

    It 'count a row in each region that overlaps it, with a warning' {
        $outline = New-Outline (New-Box 0 0 4 4), (New-Box 2 0 6 4)
        $asked = @{ Outline = $outline; RegionProperty = 'NAME'; CellSize = 1; WarningVariable = 'warned' }
        ($planar | Get-SglmmPrediction @asked -Average 3>$null).Rows | Should -Be 16, 16
        "$warned" | Should -BeLike '*overlap*8 of 24*'
    }

    It 'predict a region that falls between the cells at a point inside it' {
        $outline = New-Outline (New-Box 0 0 4 4), (New-Box 5.9 1.9 6.1 2.1)
        $small = ($planar | Get-SglmmPrediction -Average -Outline $outline -RegionProperty NAME -CellSize 1 3>$null)[1]
        $small.Mean | Assert-Near (@{ X = 6; Y = 2 } | Get-SglmmPrediction -Fit $planar).Mean 1e-9
    }

    It 'follow -RegionColumn, even for a county seat that lies off the coast' {
        $asked = @{ Outline = $carolina.Outline; RegionProperty = 'NAME'; RegionColumn = 'County'; Count = 100 }
        $counties = $geographic | Get-SglmmPrediction @asked -Total -Weight Births -WarningVariable warned
        $warned | Should -BeNullOrEmpty
        $counties.Rows | Sort-Object -Unique | Should -Be 1
        ($counties | Measure-Object Total -Sum).Sum | Assert-Near 667 7
    }

    It 'match a code that has lost its zeros, and refuse an unknown one' {
        $asked = @{ Fit = $planar; Outline = $districts; RegionProperty = 'CODE'; RegionColumn = 'Code'; Total = $true }
        (@{ X = 1; Y = 1; Code = 20 } | Get-SglmmPrediction @asked 3>$null).Rows | Should -Be 0, 1, 0
        { @{ X = 1; Y = 1; Code = 21 } | Get-SglmmPrediction @asked } |
            Should -Throw -ErrorId 'RegionNotFound,*' -ExpectedMessage "Row 1, column 'Code'*'21'*001, 020, 300*"
    }

    It 'keep the groups of a grouped fit apart, in a table' {
        $fits = Get-BayesDataSet grid-1.5 | Where-Object X -LE 10 |
            Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials -GroupBy { $_.Y % 2 } 3>$null
        $rows = $fits | Get-SglmmPrediction -Average -Outline $districts -RegionProperty NAME -CellSize 1 3>$null
        $rows.Group | Should -Be 1, 1, 1, 0, 0, 0
        $rows | Out-String -Width 100 | Should -Match 'Group +Region +Rows +Mean'
    }

    It 'do not depend on the threads' {
        $one = Get-SglmmPrediction @byName -Average -CellSize 0.5 -Count 200 -ThrottleLimit 1
        (Get-SglmmPrediction @byName -Average -CellSize 0.5 -Count 200 -ThrottleLimit 4).Upper | Should -Be $one.Upper
    }

    It 'take a Bayesian fit with a formula and group effects' {
        $counties = Get-BayesDataSet nc-sids |
            Select-Object *, @{ n = 'Band'; e = { "B$([int][math]::Floor($_.Longitude))" } }
        $model = @{ Family = 'Poisson'; Exposure = 'Births'; Longitude = 'Longitude'; Smoothness = 0.5; Seed = 1 }
        $formula = 'Deaths ~ sqrt(NonWhite) + (1 | Band)'
        $fit = $counties | Invoke-SglmmFit @model -Formula $formula -Method Bayes -Draws 300 3>$null
        $asked = @{ Outline = $carolina.Outline; RegionProperty = 'NAME'; RegionColumn = 'County'; Seed = 1 }
        $totals = $counties | Get-SglmmPrediction -Fit $fit @asked -Total -Weight Births 3>$null

        # The posterior of the whole total has a standard deviation of 26, and its mean an error of under 2.
        ($totals | Measure-Object Total -Sum).Sum | Assert-Near 667 8
        $fit, $totals | Export-BayesReport TestDrive:/bayes.html -Outline $carolina.Outline 3>$null
        Get-Content TestDrive:/bayes.html -Raw | Should -BeLike '*given its NonWhite*Spatial field*Totals by region*'
    }

    It 'refuse a bare grid for a fit with covariates' {
        $fit = Invoke-SglmmFit $carolina.Path @deaths -Covariate NonWhite
        { $fit | Get-SglmmPrediction -Average -Outline $carolina.Outline -RegionProperty NAME -CellSize 0.2 } |
            Should -Throw -ErrorId 'CovariatesNeeded,*' -ExpectedMessage '*NonWhite*'
    }
}
