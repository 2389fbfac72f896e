Describe 'Calibration of Invoke-BayesRegression' {
    BeforeAll {
        . "$PSScriptRoot/Calibration.ps1"

        # Few rows in groups of unequal size leave the priors a real say. X is off centre, and the priors of an
        # intercept and of cuts hold at its mean.
        $design = foreach ($group in 1..6) {
            foreach ($row in 0..$group) { @{ G = $group; H = $row % 3; X = 1 + [math]::Sin(3 * $row + $group) } }
        }
        $meanX = ($design.X | Measure-Object -Average).Average
        $priors = @{ X = 'Normal(0, 1)'; 'sd(*)' = 'Exponential(1)' }

        function Get-Draw([object[]] $Rows, [int] $Seed, [hashtable] $Model, [string[]] $Parameter) {
            Invoke-BayesRegression @Model -InputObject $Rows -Chains 1 -Warmup 300 -Draws 60 -Thin 5 -Seed $Seed |
                Get-BayesDraw -IncludeGroupEffect -Parameter $Parameter
        }

        function Assert-Calibrated([string] $Name, [hashtable] $Model, [scriptblock] $Simulate) {
            $names = @((& $Simulate ([Random]::new(0))).Truth.Keys)
            $table = Measure-Calibration -Name "regression-$Name" -Replicates 500 -Simulate $Simulate -Sample {
                param($Data, $Seed)
                Get-Draw $Data $Seed $Model $names
            }
            $table.Count | Should -Be $names.Count
            $table | Where-Object Calibrated -EQ $false | Should -BeNullOrEmpty
        }
    }

    It 'ranks the true values of a Gaussian model with correlated slopes uniformly' {
        $model = @{
            Formula = 'Y ~ X + (X | G)'
            Prior   = $priors + @{ Intercept = 'Normal(2, 1)'; Sigma = 'Gamma(3, 3)' }
        }
        Assert-Calibrated gaussian $model {
            param($Random)
            $centre, $slope = (Get-NormalVariate $Random -Mean 2), (Get-NormalVariate $Random)
            $sigma = Get-GammaVariate $Random 3 3
            $levelSd, $slopeSd = (Get-GammaVariate $Random 1), (Get-GammaVariate $Random 1)
            $correlation = 2 * (Get-BetaVariate $Random 2 2) - 1
            $effects = foreach ($group in 0..6) {
                $first, $second = Get-NormalVariate $Random -Count 2
                $mixed = $correlation * $first + [math]::Sqrt(1 - $correlation * $correlation) * $second
                @{ Level = $levelSd * $first; Slope = $slopeSd * $mixed }
            }
            $rows = foreach ($row in $design) {
                $own = $effects[$row.G]
                $mean = $centre + $slope * ($row.X - $meanX) + $own.Level + $own.Slope * $row.X
                $row + @{ Y = Get-NormalVariate $Random -Mean $mean -StdDev $sigma }
            }
            $truth = @{
                Intercept            = $centre - $slope * $meanX
                X                    = $slope
                Sigma                = $sigma
                'sd(Intercept|G)'    = $levelSd
                'sd(X|G)'            = $slopeSd
                'cor(Intercept,X|G)' = $correlation
                'Intercept|G[1]'     = $effects[1].Level
                'X|G[6]'             = $effects[6].Slope
            }
            @{ Truth = $truth; Data = $rows }
        }
    }

    It 'ranks the true values of a binomial model with crossed groups uniformly' {
        $model = @{
            Formula = 'Y ~ X + (1 | G) + (1 | H)'
            Trials  = 'N'
            Prior   = $priors + @{ Intercept = 'Normal(-0.5, 1)' }
        }
        Assert-Calibrated binomial $model {
            param($Random)
            $centre, $slope = (Get-NormalVariate $Random -Mean -0.5), (Get-NormalVariate $Random)
            $firstSd, $secondSd = (Get-GammaVariate $Random 1), (Get-GammaVariate $Random 1)
            $first = Get-NormalVariate $Random -StdDev $firstSd -Count 7
            $second = Get-NormalVariate $Random -StdDev $secondSd -Count 3
            $rows = foreach ($row in $design) {
                $logOdds = $centre + $slope * ($row.X - $meanX) + $first[$row.G] + $second[$row.H]
                $uniforms = foreach ($trial in 1..4) { $Random.NextDouble() }
                $row + @{ N = 4; Y = ($uniforms -lt 1 / (1 + [math]::Exp(-$logOdds))).Count }
            }
            $truth = @{
                Intercept         = $centre - $slope * $meanX
                X                 = $slope
                'sd(Intercept|G)' = $firstSd
                'sd(Intercept|H)' = $secondSd
                'Intercept|G[6]'  = $first[6]
                'Intercept|H[0]'  = $second[0]
            }
            @{ Truth = $truth; Data = $rows }
        }
    }

    It 'ranks the true values of an ordinal model with groups uniformly' {
        Assert-Calibrated ordinal @{ Formula = 'Y ~ X + (1 | G)'; Order = 0..3; Prior = $priors } {
            param($Random)
            $cuts = Get-NormalVariate $Random -StdDev 2.5 -Count 3 | Sort-Object
            $slope = Get-NormalVariate $Random
            $spread = Get-GammaVariate $Random 1
            $effects = Get-NormalVariate $Random -StdDev $spread -Count 7
            $rows = foreach ($row in $design) {
                $uniform = $Random.NextDouble()
                $latent = $slope * ($row.X - $meanX) + $effects[$row.G] + [math]::Log($uniform / (1 - $uniform))
                $row + @{ Y = @($cuts -lt $latent).Count }
            }
            $truth = @{ X = $slope; 'sd(Intercept|G)' = $spread; 'Intercept|G[6]' = $effects[6] }
            foreach ($cut in 1..3) { $truth["Cut[$cut]"] = $cuts[$cut - 1] + $slope * $meanX }
            @{ Truth = $truth; Data = $rows }
        }
    }
}
