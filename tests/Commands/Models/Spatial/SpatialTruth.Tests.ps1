# Rare events, weak fields and near twins. The expected values are maxima of the exact likelihood, or totals that were
# observed.
BeforeDiscovery { . "$PSScriptRoot/../../Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"

    function Invoke-Survey($Name, [hashtable] $Model) {
        $fit = Invoke-SglmmFit -LiteralPath "$PSScriptRoot/Data/$Name.csv" -Response Z @Model -WarningVariable said `
            -WarningAction SilentlyContinue
        $fit, "$said"
    }
}

Describe 'The default method' {
    It 'goes on to EP for <Name>' -ForEach @(
        @{ Name = 'sparse-poisson'; Family = 'Poisson'; Variance = 3.65; Intercept = -3.92 }
        @{ Name = 'rare-binary'; Family = 'Binomial'; Variance = 0.41; Intercept = -2.74 }
    ) {
        $fit, $said = Invoke-Survey $Name @{ Family = $Family; Covariate = 'C' }
        $fit.Method, $fit.Converged | Should -Be 'EP', $true
        $fit.Variance | Assert-Near $Variance 0.01
        $fit.Intercept | Assert-Near $Intercept 0.01
        $said | Should -Not -Match 'Laplace'
    }

    It 'warns that single places are too sure when events are few' {
        $fit, $null = Invoke-Survey sparse-poisson @{ Family = 'Poisson'; Covariate = 'C' }
        $null = Get-SglmmPrediction -Fit $fit -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -Match 'too narrow.*-Method Bayes'
    }

    It 'keeps Laplace where it is accurate' {
        $fit = Get-BayesDataSet nc-sids |
            Invoke-SglmmFit -Response Deaths -Exposure Births -Smoothness 0.5 -WarningVariable said
        $fit.Method | Should -Be Laplace
        $fit.LaplaceError | Should -BeLessThan 0.1
        $said | Should -BeNullOrEmpty
    }

    It 'makes the same correction with a nearest-neighbour prior' {
        $fit, $null = Invoke-Survey sparse-poisson @{ Family = 'Poisson'; Covariate = 'C'; Neighbors = 20 }
        $fit.Method, $fit.Neighbors | Should -Be 'EP', 20
        $fit.Variance | Assert-Near 3.65 0.05
    }

    It 'gives one answer for a row a person and a row a village' {
        $villages = Get-BayesDataSet grid-1.5 | Select-Object -First 100
        $people = foreach ($village in $villages) {
            1..$village.Trials | ForEach-Object { @{ X = $village.X; Y = $village.Y; Ill = $_ -le $village.Successes } }
        }
        $pooled = $villages | Invoke-SglmmFit -Response Successes -Trials Trials -Method EP
        ($people | Invoke-SglmmFit -Family Binomial -Response Ill -Method EP).Variance |
            Assert-Near $pooled.Variance 1e-3
    }
}

Describe 'An explicit method' {
    It 'keeps its estimates and warns: <_>' -ForEach 'Laplace', 'Vecchia' {
        $fit, $said = Invoke-Survey sparse-poisson @{ Family = 'Poisson'; Covariate = 'C'; Method = $_ }
        $fit.Variance | Assert-Near 26.4 0.2
        $said | Should -Match "not accurate.*-Method $_.*Use -Method EP"
        $null = Get-SglmmPrediction -Fit $fit -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -Match 'where 23 were observed'
    }

    It 'does not start MCEMG from a false peak' {
        $fit, $null = Invoke-Survey rare-binary @{
            Family = 'Binomial'; Covariate = 'C'; Method = 'MCEMG'; Seed = 1; Samples = 3000
        }
        $fit.Variance | Assert-Near 0.41 0.2
    }
}

Describe 'The expected total at the fitted rows' {
    It 'is the observed one for <Name>' -ForEach @(
        @{ Name = 'rare-palm'; Family = 'Poisson'; Observed = 21 }
        @{ Name = 'sparse-poisson'; Family = 'Poisson'; Observed = 23 }
        @{ Name = 'rare-binary'; Family = 'Binomial'; Observed = 15 }
    ) {
        $fit, $null = Invoke-Survey $Name @{ Family = $Family }
        (Get-SglmmPrediction -Fit $fit -WarningAction Ignore | Measure-Object Mean -Sum).Sum | Assert-Near $Observed 0.1

        # The counting error alone gives an interval of about two square roots on either side.
        $total = Get-SglmmPrediction -Fit $fit -Total -Seed 1 -WarningAction Ignore
        $total.Total | Assert-Near $Observed 0.1
        ($total.Upper - $total.Lower) / [math]::Sqrt($Observed) | Assert-Near 4 0.6
    }

    It 'counts the nugget' {
        $rows = New-SglmmSample -GridSize 12 -Family Poisson -Intercept 1 -Range 3 -Nugget 0.8 -Seed 1
        $fit = $rows | Invoke-SglmmFit -Family Poisson -Response Response -Nugget
        $total = Get-SglmmPrediction -Fit $fit -Total -Seed 1
        $total.Total | Assert-Near ($rows | Measure-Object Response -Sum).Sum $total.StdDev
        $total.Total | Assert-Near (Get-SglmmPrediction -Fit $fit -IncludeNugget | Measure-Object Mean -Sum).Sum 1e-6
    }

    It 'is the observed one for a fit saved by version 1.0.0: <_>' -ForEach 'Spatial', 'SpatialVecchia' {
        $rows = Import-BayesFit "$PSScriptRoot/Specimens/$_.json" | Get-SglmmPrediction
        ($rows | Measure-Object { $_.Mean * $_.Births } -Sum).Sum |
            Assert-Near ($rows | Measure-Object Deaths -Sum).Sum 0.2
    }

    It 'has an interval round the 3,604 trees' -Skip:(-not (Find-ExternalData bei-50m.csv)) {
        $total = Invoke-SglmmFit -LiteralPath (Find-ExternalData bei-50m.csv) -Family Poisson -Response Trees |
            Get-SglmmPrediction -Total -Seed 1
        $total.Total | Assert-Near 3604 1
        $total.Lower | Assert-Near (3604 - 118) 15
        $total.Upper | Assert-Near (3604 + 118) 15
    }
}

Describe 'What the data cannot determine' {
    It 'says that white noise is no field' {
        $fit, $said = Invoke-Survey white-noise @{ Family = 'Gaussian'; Covariate = 'A', 'B', 'C', 'D' }
        $said | Should -Match 'cannot tell the field from noise'
        $variance, $range = $fit | Get-BayesEstimate -Parameter Variance, Range
        $variance.Lower, $range.Lower, $range.Upper | Should -Be 0, 0, $null
        $null = Get-SglmmPrediction -Fit $fit -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -Match 'from noise'
    }

    It 'names a baseline level without events' {
        $fit, $said = Invoke-Survey baseline-zero @{ Family = 'Poisson'; Covariate = 'G' }
        $fit.Converged | Should -BeFalse
        $said | Should -Match "baseline level 'G\[a\]' holds only zeros"
        ($fit | Get-BayesEstimate -Parameter Intercept, G*).StdDev | Should -Be $null, $null, $null
    }

    It 'names a response that never varies' {
        $rows = 1..9 | ForEach-Object { @{ X = $_; Y = $_ % 3; Cases = 0 } }
        { $rows | Invoke-SglmmFit -Family Poisson -Response Cases -ErrorAction Stop } |
            Should -Throw "Column 'Cases': *never varies*" -ErrorId 'ConstantResponse*'
    }

    It 'gives near twins the dense standard errors under Vecchia' {
        $dense, $sparse = foreach ($method in 'Laplace', 'Vecchia') {
            (Invoke-Survey twin-sites @{ Family = 'Poisson'; Covariate = 'C'; Smoothness = 2.5; Method = $method })[0] |
                Get-BayesEstimate -Parameter Range
        }
        $sparse.StdDev / $dense.StdDev | Assert-Near 1 0.05
    }

    It 'warns once of rows far outside the sites or the covariates' {
        $fit = Get-BayesDataSet nc-sids | Invoke-SglmmFit -Response Deaths -Exposure Births -Covariate NonWhite
        $rows = @{ X = 250; Y = 3900; NonWhite = 60 }, @{
            X = 250000; Y = 3900000; NonWhite = 0.6
        }, @{ X = 250; Y = 3900; NonWhite = 0.6 }
        $null = $rows | Get-SglmmPrediction -Fit $fit -WarningVariable said -WarningAction SilentlyContinue
        $said.Count | Should -Be 2
        $said[0] | Should -BeLike '1 of 3 rows lies far outside the fitted sites, the first at (250000, 3900000)*units*'
        $said[1] | Should -BeLike "1 of 3 rows lies far outside the fitted values of 'NonWhite'*"
    }
}
