Describe "Lin's experiments" {
    BeforeAll {
        . "$PSScriptRoot/../Commands/Common.ps1"
        if (-not ('LinExact' -as [type])) { Add-Type -Path "$PSScriptRoot/LinExact.cs" }
        $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
        $WarningPreference = 'SilentlyContinue'
        $mixture = Get-BayesDataSet lin-mixture
        $bases = @(0.5321, 0.4607, 0.7104), @(0.5634, 0.5596, 0.6077),
            @(0.2885, -0.9322, -0.2187), @(0.6467, 0.3955, 0.6522)
        $groups = Get-BayesDataSet lin-groups | Group-Object Group -AsHashTable
        $linBase = @{ BaseDirection = 1, 1, 1; BaseKappa = 5 }

        filter Get-Vector { , [double[]] ($_.X, $_.Y, $_.Z) }
        function Get-Average { ($input | Measure-Object -Average).Average }
        function Get-Evidence($Rows, $Kappa) {
            ($Rows | Measure-Object X, Y, Z -Sum).Sum | ForEach-Object { $Kappa * $_ }
        }
    }

    It 'gives d1 and d2 over four bases and four alphas' {
        $root = [math]::Sqrt(0.5)
        $truths = @(0, $root, $root), @(0.5, 0.5, $root), @([math]::Sqrt(0.8), 0, [math]::Sqrt(0.2))
        $fresh = 0..2 | ForEach-Object { New-VmfSample $truths[$_] -Kappa 5 -Count 100 -Seed $_ } | Get-Vector
        function Get-D1($Means) {
            0..14 | ForEach-Object { [LinExact]::Distance($Means[$_], $truths[[math]::Floor($_ / 5)]) } | Get-Average
        }
        function Get-D2($Mean) { $fresh | ForEach-Object { [LinExact]::Distance($Mean, $_) } | Get-Average }

        $table = foreach ($base in 1..4) {
            foreach ($alpha in (1 / 15), 1, 15, 225) {
                $prior = @{ Kappa = 5; Alpha = $alpha; BaseDirection = $bases[$base - 1]; BaseKappa = 5 }
                $fit = $mixture | Invoke-VmfDpGibbs @prior -Draws 20000 -Seed 1
                $exact = [LinExact]::new(($mixture | Get-Vector), 5, $alpha, $bases[$base - 1], 5)
                [pscustomobject]@{
                    Base = $base; Alpha = $alpha
                    Clusters = $fit.Clusters; ExactClusters = $exact.Clusters; Mcse = ($fit | Get-BayesEstimate).Mcse
                    D1 = Get-D1 ($fit | Get-VmfCluster | Get-Vector); ExactD1 = Get-D1 $exact.Means
                    D2 = Get-D2 ($fit | Get-Vector); ExactD2 = Get-D2 $exact.PredictiveMean
                    ExpectedD2 = $truths |
                        ForEach-Object { [LinExact]::ExpectedDistance($exact.PredictiveMean, $_, 5) } | Get-Average
                }
            }
        }
        $table | Export-Csv -LiteralPath "$folder/lin-distances.csv"

        foreach ($row in $table) {
            $row.Clusters | Assert-Near $row.ExactClusters (4 * $row.Mcse)
            $row.D1 | Assert-Near $row.ExactD1 0.003
            $row.D2 | Assert-Near $row.ExactD2 0.003
        }
        $third = ($table | Where-Object Base -EQ 3).D1 | Measure-Object -Minimum -Maximum
        $third.Minimum | Assert-Near 0.47 0.01
        $third.Maximum | Assert-Near 0.76 0.01
    }

    It "has a predictive that tends to the base's marginal as alpha grows" {
        $points = New-VmfSample -Kappa 0 -Count 2000 -Seed 1
        $marginal = $points | Get-Vector | ForEach-Object { [LinExact]::BaseMarginal($_, 5, $bases[2], 5) }
        $table = foreach ($alpha in (1 / 15), 1, 15, 225, 3375) {
            $fit = $mixture | Invoke-VmfDpGibbs -Kappa 5 -Alpha $alpha -BaseDirection $bases[2] -BaseKappa 5 -Seed 1
            $density = ($points | Get-VmfPrediction -Fit $fit).Density
            $gap = 0..1999 | ForEach-Object { [math]::Abs($density[$_] - $marginal[$_]) } | Get-Average
            [pscustomobject]@{ Alpha = $alpha; TotalVariation = 2 * [math]::PI * $gap; Bound = 15 / (15 + $alpha) }
        }
        $table | Export-Csv -LiteralPath "$folder/lin-predictive.csv"

        $table.TotalVariation | Should -Be ($table.TotalVariation | Sort-Object -Descending)
        $table | ForEach-Object { $_.TotalVariation | Should -BeLessThan $_.Bound }
    }

    It 'puts the red beds in the right quadrant' {
        $table = foreach ($alpha in (1 / 26), 1, 26) {
            Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Kappa 113 -Alpha $alpha -Seed 1 |
                Select-Object Alpha, Clusters, Declination, Inclination, @{
                    Name       = 'Westward'
                    Expression = { 360 - $_.Declination }
                }
        }
        $table | Export-Csv -LiteralPath "$folder/lin-red-beds.csv"

        foreach ($row in $table) {
            $row.Westward | Assert-Near 215.8 0.05
            $row.Inclination | Assert-Near 57.2 0.05
        }
    }

    It 'gives the odds against alpha for four pairs' {
        $kappas = @{ A = 0.5; C = 4; D = 2; E = 4 }
        $table = foreach ($other in 'D', 'E', 'A', 'C') {
            $pair = @{
                ReferenceObject  = $groups.B
                DifferenceObject = $groups[$other]
                Kappa            = 2, $kappas[$other]
                Alpha            = 0.1, 0.5, 1, 2, 10
                Seed             = 1
            }
            $sampled = Test-VmfMeanDirection @pair @linBase -Method Gibbs -Draws 10000
            $evidence = Get-Evidence $groups[$other] $kappas[$other]
            $factor = [LinExact]::BayesFactor((Get-Evidence $groups.B 2), $evidence, (1, 1, 1), 5)
            foreach ($exact in Test-VmfMeanDirection @pair @linBase) {
                $gibbs = $sampled | Where-Object Alpha -EQ $exact.Alpha
                $exact.PosteriorOdds | Assert-Near ($factor / $exact.Alpha) 1e-6
                $gibbs.ProbabilitySame | Assert-Near $exact.ProbabilitySame (4 * $gibbs.Mcse)
                [pscustomobject]@{
                    Against   = $other
                    Alpha     = $exact.Alpha
                    Odds      = $exact.PosteriorOdds
                    GibbsOdds = $gibbs.PosteriorOdds
                }
            }
        }
        $table | Export-Csv -LiteralPath "$folder/lin-odds.csv"

        ($table | Where-Object Alpha -EQ 1).Odds | ForEach-Object { [math]::Round($_, 3) } |
            Should -Be 0.586, 0.379, 1.226, 2.836
    }

    It 'gives odds that fall with the true angle' {
        # The base's centre, (1, 1, 1), has declination 45; the second mean moves away from it along that meridian.
        $inclination = [math]::Atan([math]::Sqrt(0.5)) * 180 / [math]::PI
        $table = foreach ($angle in 0, 15, 30, 45, 60, 90, 120) {
            $tests = foreach ($replicate in 1..100) {
                $first = New-VmfSample 45, $inclination -Kappa 2 -Count 10 -Seed $replicate
                $second = New-VmfSample 45, ($inclination - $angle) -Kappa 4 -Count 10 -Seed (1000 + $replicate)
                $test = $second | Test-VmfMeanDirection -ReferenceObject $first -Kappa 2, 4 @linBase -Simulations 100
                if ($replicate -eq 1) {
                    $exact = [LinExact]::BayesFactor((Get-Evidence $first 2), (Get-Evidence $second 4), (1, 1, 1), 5)
                    $test.BayesFactor / $exact | Assert-Near 1 1e-9
                }
                $test
            }
            [pscustomobject]@{
                Angle       = $angle
                TypicalOdds = [math]::Exp(($tests.LogBayesFactor | Get-Average))
                ShareSame   = @($tests | Where-Object SameDirection).Count / 100
            }
        }
        $table | Export-Csv -LiteralPath "$folder/lin-angle.csv"

        $table.TypicalOdds | Should -Be ($table.TypicalOdds | Sort-Object -Descending)
        $table[0].TypicalOdds | Should -BeGreaterThan 1
        $table[-1].ShareSame | Should -BeLessThan 0.05
    }
}
