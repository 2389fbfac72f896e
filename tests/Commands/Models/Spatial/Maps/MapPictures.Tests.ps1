BeforeAll {
    . "$PSScriptRoot/Outlines.ps1"
    $cells = $planar | Get-SglmmPrediction -Outline $districts -CellSize 1 -Threshold 0.5
    $regions = $planar | Get-SglmmPrediction -Outline $districts -CellSize 1 -RegionProperty NAME -Average -Seed 1
    $adjusted = Invoke-SglmmFit $carolina.Path @deaths -Covariate NonWhite
    $picture = "$TestDrive/map.svg"
}

Describe 'A map of rows' {
    It 'is a surface with its borders when they form a grid, in any order' {
        $cells | Sort-Object Mean | Export-BayesPlot $picture
        $sorted = Get-Content $picture -Raw
        $cells | Export-BayesPlot $picture
        Get-Content $picture -Raw | Should -BeExactly $sorted
        (Read-Picture $picture).Surfaces, (Read-Picture $picture).Areas | Should -Be 1, 1
    }

    It 'is of dots otherwise' {
        $geographic | Get-SglmmPrediction | Export-BayesPlot $picture
        (Read-Picture $picture).Surfaces, (Read-Picture $picture).Dots | Should -Be 0, 100
    }

    It 'can be drawn from a file of them' {
        $cells | Export-Csv TestDrive:/cells.csv
        Import-Csv TestDrive:/cells.csv | Export-BayesPlot $picture -Kind Exceedance -Outline $districts
        (Read-Picture $picture).Surfaces, (Read-Picture $picture).Areas | Should -Be 1, 1
    }

    It 'refuses another threshold than that of the rows' {
        { $cells | Export-BayesPlot $picture -Threshold 0.2 } | Should -Throw -ErrorId 'ThresholdNeeded,*'
    }

    It 'has a scale, rates per 1,000 and a note on fading' {
        $wide = New-Outline (New-Box -86 32 -74 38)
        $geographic | Get-SglmmPrediction -Outline $wide -CellSize 0.5 | Export-BayesPlot $picture
        (Read-Picture $picture).Text | Should -BeLike '*Deaths per 1,000 Births*200 km*fade where no site is within*'
    }
}

Describe 'A fit with covariates' {
    It 'is mapped at its sites and as a field' {
        $adjusted | Export-BayesPlot $picture -Outline $carolina.Outline
        (Read-Picture $picture).Text | Should -BeLike 'Predicted at the sites*Spatial field*Rate ratio*'
    }

    It 'has no surface of <_>' -ForEach 'Exceedance', 'Uncertainty' {
        $adjusted | Export-BayesPlot $picture -Kind $_
        (Read-Picture $picture).Surfaces | Should -Be 0
        $grid = $adjusted | Get-SglmmPrediction -GridSize 5 -Threshold 0.003 3>$null
        $kind = $_
        { $grid | Export-BayesPlot $picture -Kind $kind } | Should -Throw -ErrorId 'CovariatesNeeded,*'
    }

    It 'gives only the field from a bare grid' {
        $adjusted | Get-SglmmPrediction -GridSize 5 3>$null | Export-BayesPlot $picture
        (Read-Picture $picture).Text | Should -BeLike 'Spatial field*leaves out NonWhite*'
    }
}

Describe 'A choropleth' {
    It 'gives each region its own value, and keeps its name as text' {
        $regions | Sort-Object Mean | Export-BayesPlot $picture
        foreach ($region in $regions) {
            $expected = '{0}: {1}%' -f $region.Region, (100 * $region.Mean).ToString('F1', [cultureinfo] '')
            (Read-Picture $picture).Tooltips | Should -Contain $expected
        }
    }

    It 'leaves a region without a row grey' {
        $regions[0] | Export-BayesPlot $picture
        (Read-Picture $picture).Tooltips | Should -Contain '007: no value'
    }

    It 'counts the sites of each region in a report, and says when there are none' {
        $asked = @{ Outline = New-Outline (New-Box 0.5 0.5 3.5 2.5), (New-Box 21 0 23 2); RegionProperty = 'NAME' }
        $planar | Get-SglmmPrediction @asked -Average -CellSize 1 | Export-BayesReport TestDrive:/sites.md
        Get-Content TestDrive:/sites.md -Raw |
            Should -Match '(?s)\| A .*\| 6 \|\n\| B .*\| 0 \|\n.*no site in 1 of them'
    }

    It 'is reported with a table, as text, in <_>' -ForEach 'html', 'md' {
        $page = $cells, $regions | Export-BayesReport "TestDrive:/report.$_" -PassThru | Get-Content -Raw
        $page | Should -BeLike '*Over 144 cells*Averages by region*95% interval*Îles &lt;b&gt;&amp;*'
        $page | Should -Not -BeLike '*<b>*'
    }
}
