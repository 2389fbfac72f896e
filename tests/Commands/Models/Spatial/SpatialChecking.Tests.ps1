BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $counties = Get-BayesDataSet nc-sids
    $model = @{ Family = 'Poisson'; Response = 'Deaths'; Exposure = 'Births'; Smoothness = 0.5 }
    $plain = $counties | Invoke-SglmmFit @model
    $fuller = $counties | Invoke-SglmmFit @model -Covariate NonWhite
}

Describe 'Get-SglmmResidual' {
    It 'hands back the rows in order, and singles out the known outlier' {
        $rows = $fuller | Get-SglmmResidual
        $rows.County | Should -Be $counties.County
        $rows.Observed | Should -Be $counties.Deaths
        ($rows | Sort-Object NormalScore)[-1].County | Should -Be Anson
        ($rows | Measure-Object Residual -Average).Average | Assert-Near 0.5 0.06
        ($rows | ConvertTo-Csv | ConvertFrom-Csv)[0].PSObject.Properties.Name | Should -Contain LogScore
    }

    It 'repeats itself at any thread count, unless given a seed' {
        $rows = Get-SglmmResidual -Fit $plain -ThrottleLimit 1
        ($plain | Get-SglmmResidual).Residual | Should -Be $rows.Residual
        $other = $plain | Get-SglmmResidual -Seed 2
        $other[0].Residual | Should -Not -Be $rows[0].Residual
        $other.LogScore | Should -Be $rows.LogScore
    }

    It 'keeps a row without exposure, with null results' {
        $empty = [pscustomobject]@{ County = 'None'; X = 0; Y = 4000; Births = 0; Deaths = 0 }
        $row = (@($counties | Select-Object County, X, Y, Births, Deaths) + $empty | Invoke-SglmmFit @model |
            Get-SglmmResidual)[-1]
        $row.County | Should -Be None
        $null -eq $row.Residual | Should -BeTrue
    }

    It 'gives nearly the dense residuals for a Vecchia fit' {
        $near = $counties | Invoke-SglmmFit @model -Method Vecchia | Get-SglmmResidual
        $dense = $plain | Get-SglmmResidual
        0..99 | ForEach-Object { $near[$_].Residual | Assert-Near $dense[$_].Residual 0.01 }
    }
}

Describe 'Measure-SglmmFit' {
    It 'ranks models, and compares each with the first' {
        $rows = $plain, $fuller | Measure-SglmmFit -Blocked
        ($rows | Sort-Object LogScore).Index | Should -Be 2, 1
        $rows[1].Model | Should -Be 'Poisson ~ NonWhite, smoothness 0.5'
        $rows[0].Difference | Should -BeNullOrEmpty
        $rows[1].Difference | Should -Be ($rows[1].LogScore - $rows[0].LogScore)
        $rows[1].DifferenceStdDev | Should -BeGreaterThan 0
        ($rows[0] | ConvertTo-Json | ConvertFrom-Json).Observations | Should -Be 100
    }

    It 'uses the same folds in every call and for any order of the rows, unless given a seed' {
        $score = (Measure-SglmmFit $plain -NoRefit).LogScore
        ($counties | Sort-Object Births | Invoke-SglmmFit @model | Measure-SglmmFit -NoRefit).LogScore |
            Assert-Near $score 1e-9
        (Measure-SglmmFit $plain -NoRefit -Seed 3).LogScore | Should -Not -Be $score
    }

    It 'finds whole areas harder to predict than gaps' {
        $fit = New-SglmmSample -GridSize 12 -Family Gaussian -Range 4 -Nugget 0.05 -Seed 1 |
            Invoke-SglmmFit -Family Gaussian
        $gaps, $blocks, $regions = @{}, @{ BlockSize = 3 }, @{ Blocked = $true } |
            ForEach-Object { $fit | Measure-SglmmFit @_ -Folds 4 -NoRefit }
        $gaps.Scheme, $blocks.Scheme, $regions.Scheme | Should -Be Random, Blocks, Regions
        $blocks.Rmse | Should -BeGreaterThan $gaps.Rmse
        $regions.Rmse | Should -BeGreaterThan $gaps.Rmse
    }

    It 'scores a Vecchia fit nearly as the dense one' {
        $rows = $plain, ($counties | Invoke-SglmmFit @model -Method Vecchia) | Measure-SglmmFit
        $rows.Method | Should -Be Laplace, Vecchia
        $rows[1].Difference | Assert-Near 0 0.005
    }

    It 'warns when two models did not see the same data' {
        $rows = $plain, ($counties | Select-Object -Skip 1 | Invoke-SglmmFit @model) |
            Measure-SglmmFit -NoRefit -WarningVariable warnings 3>$null
        "$warnings" | Should -BeLike 'Fit 2: *cannot be compared*'
        $rows[1].Difference | Should -BeNullOrEmpty
    }

    It 'goes on past a fit that it cannot measure' {
        $few = $counties | Select-Object -First 60 | Invoke-SglmmFit @model -WarningAction Ignore
        $rows = $few, $plain |
            Measure-SglmmFit -Folds 61 -NoRefit -ErrorVariable failures -ErrorAction SilentlyContinue `
                -WarningAction Ignore
        $rows.Index | Should -Be 2
        $failures[0].FullyQualifiedErrorId | Should -BeLike 'TooManyFolds,*'
    }

    It 'refuses a block size that is not positive' {
        { $plain | Measure-SglmmFit -BlockSize 0 } | Should -Throw -ErrorId 'InvalidOption,*'
    }
}
