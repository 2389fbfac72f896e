Describe 'Calibration of Invoke-NormalMcmc' {
    BeforeAll {
        . "$PSScriptRoot/Calibration.ps1"

        # Five values leave the priors a real say. Distance, a function of both parameters and the data, catches
        # what the two margins can miss, such as a sampler that ignores the data.
        $simulate = {
            param($Random)
            $mu = Get-NormalVariate $Random -Mean 10 -StdDev 2
            $sigma = [math]::Abs((Get-NormalVariate $Random -StdDev 3))
            $values = Get-NormalVariate $Random -Mean $mu -StdDev $sigma -Count 5
            @{
                Truth = @{ Mu = $mu; Sigma = $sigma; Distance = [math]::Abs($values[0] - $mu) / $sigma }; Data = $values
            }
        }

        function Get-Draw($Values, $Seed, $MuPrior = @(10, 2), $Draws = 50) {
            foreach ($draw in Invoke-NormalMcmc -InputObject $Values -MuPrior $MuPrior -SigmaPrior 3 -Chains 2 `
                -Draws $Draws -Thin 30 -Seed $Seed | Get-BayesDraw) {
                [pscustomobject]@{
                    Mu = $draw.Mu; Sigma = $draw.Sigma; Distance = [math]::Abs($Values[0] - $draw.Mu) / $draw.Sigma
                }
            }
        }
    }

    It 'ranks the true values uniformly' {
        $table = Measure-Calibration -Name normal -Replicates 1000 -Simulate $simulate `
            -Sample { param($Data, $Seed) Get-Draw $Data $Seed }
        $table.Parameter | Should -Be 'Distance', 'Mu', 'Sigma'
        $table | Where-Object Calibrated -EQ $false | Should -BeNullOrEmpty
    }

    It 'catches a sampler that drops the Jacobian of log sigma' {
        # Without the Jacobian the target is the posterior divided by sigma, which resampling with weights 1/sigma
        # reproduces.
        $table = Measure-Calibration -Name normal-without-jacobian -Simulate $simulate -Sample {
            param($Data, $Seed)
            $draws = Get-Draw $Data $Seed -Draws 100
            $least = ($draws.Sigma | Measure-Object -Minimum).Minimum
            $coin = [Random]::new($Seed)
            $draws.Where({ $coin.NextDouble() -le $least / $_.Sigma })
        }
        $sigma = $table | Where-Object Parameter -EQ Sigma
        $sigma.Calibrated | Should -BeFalse
        $sigma.Shift | Should -BeGreaterThan 3
    }

    It 'catches a sampler that counts every value twice' {
        $table = Measure-Calibration -Name normal-counted-twice -Simulate $simulate `
            -Sample { param($Data, $Seed) Get-Draw ($Data + $Data) $Seed }
        $mu = $table | Where-Object Parameter -EQ Mu
        $mu.Calibrated | Should -BeFalse
        $mu.Spread | Should -BeGreaterThan 3
    }

    It "catches a sampler that takes the prior's standard deviation for its precision" {
        $table = Measure-Calibration -Name normal-wrong-prior -Simulate $simulate -Sample {
            param($Data, $Seed)
            Get-Draw $Data $Seed -MuPrior 10, ([math]::Sqrt(0.5))
        }
        ($table | Where-Object Parameter -EQ Mu).Calibrated | Should -BeFalse
    }
}
