BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $specimens = @(Get-BayesDataSet red-beds) + [pscustomobject]@{ Specimen = 27; Dec = 250; Inc = 10 }
    $fit = $specimens | Invoke-VmfDpGibbs -Seed 1
}

Describe 'Invoke-VmfDpGibbs' {
    It 'converges with no prior chosen, and is one flat row' {
        $fit.Converged | Should -BeTrue
        $fit.SummaryClusters, $fit.Outliers | Should -Be 2, 1
        109 | Assert-Near (($fit.KappaLower + $fit.KappaUpper) / 2) (($fit.KappaUpper - $fit.KappaLower) / 2)
        ($fit | Get-BayesEstimate).Parameter | Should -Be 'Clusters', 'Kappa'
        $fit.PSObject.Properties.Value | Where-Object { $null -ne $_ -and $_ -isnot [ValueType] } |
            Should -BeNullOrEmpty
    }

    It 'matches the sum over all partitions' {
        $base = @{ BaseDirection = 0.2885, -0.9322, -0.2187; BaseKappa = 5 }
        $lin = Get-BayesDataSet lin-mixture | Invoke-VmfDpGibbs -Kappa 5 -Alpha 15 @base -Draws 10000 -Seed 1
        $lin.Clusters | Assert-Near 2.445691388706 (4 * ($lin | Get-BayesEstimate).Mcse)
        $lin.Y | Assert-Near -0.437709478337 0.005
        ($lin | Get-VmfCluster)[14].Y | Assert-Near -0.3477245105737 0.015
        (@{ X = 0.6; Y = 0; Z = 0.8 } | Get-VmfPrediction -Fit $lin).Density | Assert-Near 0.2414232524738 0.003
    }

    It 'gives a group the same fit in any order, and goes on past one that fails' {
        $rows = @(Get-BayesDataSet lin-groups | Where-Object Group -In C, E) + [pscustomobject]@{
            Group = 'lone'
            X     = 1
            Y     = 0
            Z     = 0
        }
        $fits = $rows | Invoke-VmfDpGibbs -GroupBy Group -Seed 3 -ErrorVariable errors -ErrorAction SilentlyContinue
        $fits.Group | Should -Be 'C', 'E'
        $errors[-1].FullyQualifiedErrorId | Should -BeLike 'NoScatter,*'
        ($rows | Where-Object Group -EQ E | Invoke-VmfDpGibbs -GroupBy Group -Seed 3 -ThrottleLimit 1).Kappa |
            Should -Be $fits[1].Kappa
        ($fits | Get-VmfCluster)[0].PSObject.Properties.Name -like '*Group' | Should -Be 'Group'
    }

    It 'fits a single direction when kappa is given' {
        $one = @{ Dec = 30; Inc = 40 } | Invoke-VmfDpGibbs -Kappa 20
        $one.Clusters, $one.Converged | Should -Be 1, $true
        $one.Declination | Assert-Near 30 1e-9
    }

    It 'warns when repeated rows drive kappa to its limit' {
        $null = @($specimens[0, 5, 26]) * 6 |
            Invoke-VmfDpGibbs -Seed 1 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -Match 'repeat'
    }

    It 'says <Id>' -ForEach @(
        @{ Id = 'ConflictingParameters'; Arguments = @{ Alpha = 1; AlphaPrior = 1, 1 } }
        @{ Id = 'InvalidPrior'; Arguments = @{ AlphaPrior = 1, -1 } }
        @{ Id = 'InvalidKappa'; Arguments = @{ Kappa = 0 } }
        @{ Id = 'InvalidBase'; Arguments = @{ BaseKappa = 5 } }
        @{ Id = 'ZeroVector'; Arguments = @{ BaseDirection = 0, 0, 0; BaseKappa = 5 } }
    ) {
        { $specimens | Invoke-VmfDpGibbs @Arguments } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Get-VmfCluster' {
    It 'names the outlier by its input columns' {
        $rows = $fit | Get-VmfCluster
        $rows.Index | Should -Be (1..27)
        $stray = $rows | Where-Object Outlier
        $stray.Specimen, $stray.Cluster, $stray.Dec | Should -Be 27, 2, 250
        $stray.Probability | Should -BeGreaterThan 0.99
    }

    It 'summarises each cluster' {
        $main, $stray = Get-VmfCluster $fit -Summary
        $main.Size, $stray.Size | Should -Be 26, 1
        $main.Declination | Assert-Near 144.2 0.2
        $main.Cone | Assert-Near 2.73 0.15
    }

    It 'hands the observed directions, not the estimated ones, to the next command' {
        $named = $specimens |
            ForEach-Object { [pscustomobject]@{ Declination = $_.Dec; Inclination = $_.Inc; Cluster = 'mine' } }
        $rows = $named | Invoke-VmfDpGibbs -Seed 1 | Get-VmfCluster
        $rows[0].InputCluster, $rows[0].InputDeclination | Should -Be 'mine', 122.5
        ($rows | Where-Object Cluster -EQ 1 | Measure-VmfDirection).Precision | Assert-Near 108.9342157368 1e-6
    }

    It 'speaks of latitude and longitude when the data did' {
        $places = $specimens | ForEach-Object { @{ Latitude = $_.Inc; Longitude = -$_.Dec } } |
            Invoke-VmfDpGibbs -Seed 1
        ($places | Get-VmfCluster)[0].Longitude | Assert-Near -144 2
        ($places | Get-VmfCluster -Summary)[0].Latitude | Assert-Near 57.2 0.2
        ($places | Get-VmfPrediction -Count 1).Latitude | Should -BeOfType double
        $places.Longitude | Should -BeLessThan 0
    }
}

Describe 'Get-VmfPrediction' {
    It 'keeps each row, with a null density where the direction is missing' {
        $rows = @(
            @{ Name = 'near'; Dec = 144; Inc = 57 }
            @{ Name = 'blank'; Dec = 'NA'; Inc = 5 }
            @{ Name = 'far'; Dec = 0; Inc = -60 }
        ) | Get-VmfPrediction -Fit $fit
        $rows.Name | Should -Be 'near', 'blank', 'far'
        $rows[0].Density | Should -BeGreaterThan 10
        $rows[1].Density | Should -BeNullOrEmpty

        # Far from the data only a new cluster can explain a direction.
        $rows[2].Density | Assert-Near (1 / 28 / (4 * [math]::PI)) 1e-9
    }

    It 'takes the fit from the pipeline' {
        $specimens | Export-Csv TestDrive:/new.csv
        $expected = ($specimens | Get-VmfPrediction -Fit $fit).Density
        ($fit | Get-VmfPrediction -Path TestDrive:/new.csv).Density | Should -Be $expected
        ($fit | Get-VmfPrediction -InputObject $specimens).Density | Should -Be $expected
        ($fit | Get-VmfPrediction).Density | Should -Be $expected
        ($fit, $fit | Get-VmfPrediction -Count 3).Count | Should -Be 6
    }

    It 'draws about the predictive mean' {
        $mean = Get-VmfPrediction -Fit $fit -Count 4000 -Seed 1 | Measure-VmfDirection
        $mean.Inclination | Assert-Near $fit.Inclination (2 * $mean.Alpha95)
        $mean.ResultantLength / 4000 | Assert-Near $fit.MeanLength 0.02
    }

    It 'refuses directions together with a count' {
        { $specimens | Get-VmfPrediction -Fit $fit -Count 2 } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}
