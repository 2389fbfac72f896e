Describe 'Calibration of the direction commands' {
    BeforeAll {
        . "$PSScriptRoot/Calibration.ps1"

        # The cosine to the mean by inversion, and a perpendicular by projecting a normal vector.
        function Get-VmfVariate([Random] $Random, [double[]] $Mean, [double] $Kappa) {
            $uniform = 1 - $Random.NextDouble()
            $cosine = 1 + [math]::Log($uniform + (1 - $uniform) * [math]::Exp(-2 * $Kappa)) / $Kappa
            $noise = Get-NormalVariate $Random -Count 3
            $along = $noise[0] * $Mean[0] + $noise[1] * $Mean[1] + $noise[2] * $Mean[2]
            $squaredNoise = $noise[0] * $noise[0] + $noise[1] * $noise[1] + $noise[2] * $noise[2]
            $scale = [math]::Sqrt((1 - $cosine * $cosine) / ($squaredNoise - $along * $along))
            foreach ($axis in 0..2) { $cosine * $Mean[$axis] + $scale * ($noise[$axis] - $along * $Mean[$axis]) }
        }
    }

    It 'ranks the true kappa, alpha and number of clusters uniformly' {
        $simulate = {
            param($Random)
            $kappa = 0.01 * [math]::Pow(1e8, $Random.NextDouble())
            $alpha = Get-GammaVariate $Random -Shape 2 -Rate 2
            $means = [Collections.Generic.List[double[]]]::new()
            $clusters = 0
            $rows = foreach ($seated in 0..29) {
                if ($Random.NextDouble() * ($alpha + $seated) -lt $alpha) {
                    $means.Add((Get-VmfVariate $Random (0, 0.6, 0.8) 3))
                    $clusters++
                }
                else { $means.Add($means[$Random.Next($seated)]) }
                $x, $y, $z = Get-VmfVariate $Random $means[$seated] $kappa
                @{ X = $x; Y = $y; Z = $z }
            }
            @{ Truth = @{ Kappa = $kappa; Alpha = $alpha; Clusters = $clusters }; Data = $rows }
        }
        $table = Measure-Calibration -Name directions -Replicates 600 -Simulate $simulate -Sample {
            param($Data, $Seed)
            $prior = @{ AlphaPrior = 2, 2; BaseDirection = 0, 0.6, 0.8; BaseKappa = 3 }
            Invoke-VmfDpGibbs -InputObject $Data @prior -Draws 20 -Thin 30 -Warmup 400 -Seed $Seed | Get-BayesDraw
        }
        $table.Parameter | Should -Be 'Alpha', 'Clusters', 'Kappa'
        $table | Where-Object Calibrated -EQ $false | Should -BeNullOrEmpty
    }

    It "rejects a true common mean about one time in twenty with Watson's V" {
        $rejected = foreach ($replicate in 1..1000) {
            $first = New-VmfSample 10, 50 -Kappa 15 -Count 8 -Seed $replicate
            $second = New-VmfSample 10, 50 -Kappa 80 -Count 14 -Seed (5000 + $replicate)
            $pair = @{ ReferenceObject = $first; DifferenceObject = $second; WarningAction = 'SilentlyContinue' }
            (Test-VmfMeanDirection @pair -Kappa 15, 80 -Simulations 1000 -Seed $replicate).ReversalClass -eq 'Negative'
        }
        $count = @($rejected -eq $true).Count
        [pscustomobject]@{ Replicates = 1000; Rejected = $count } |
            Export-Csv -LiteralPath "$PSScriptRoot/../../artifacts/experiments/calibration-watson.csv"

        # Three binomial standard deviations either side of 50.
        $count | Should -BeIn (29..71)
    }
}
