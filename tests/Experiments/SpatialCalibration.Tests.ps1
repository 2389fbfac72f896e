# Simulation-based calibration of -Method Bayes, on 40 sites in the unit square under its default priors for the field.
BeforeAll { . "$PSScriptRoot/Calibration.ps1" }

Describe 'The spatial posterior' {
    It 'is calibrated: <Name>' -ForEach @(
        @{ Name = 'binary'; Family = 'Binomial'; Centre = -0.5; Groups = 0; Nugget = $false }
        @{ Name = 'rare-counts'; Family = 'Poisson'; Centre = -1.5; Groups = 0; Nugget = $true }
        @{ Name = 'grouped'; Family = 'Gaussian'; Centre = 0; Groups = 4; Nugget = $true }
    ) {
        # A Gaussian's default priors follow its data, so all of its priors are given.
        $isGaussian = $Family -eq 'Gaussian'
        $priors = @{ Intercept = "Normal($Centre, 0.7)"; Cover = 'Normal(0, 0.5)' }
        if ($Nugget) { $priors.Nugget = 'LogNormal(-1.5, 0.7)' }
        if ($Family -ne 'Binomial') { $priors.Variance = 'LogNormal(-0.5, 0.8)' }
        if ($Groups) { $priors['sd(Intercept|Team)'] = 'Exponential(2)' }
        $formula = $Groups ? 'Response ~ Cover + (1 | Team)' : 'Response ~ Cover'

        $simulate = {
            param($Random)
            do {
                # Two opposite corners make the greatest distance √2, and Cover has mean zero.
                $sites = foreach ($index in 0..39) {
                    $x, $y = $index -lt 2 ? ($index, $index) : ($Random.NextDouble(), $Random.NextDouble())
                    [pscustomobject]@{ X = $x; Y = $y; Cover = $index % 5 - 2; Team = "t$($index % 4)" }
                }
                $truth = @{
                    Intercept = Get-NormalVariate $Random $Centre 0.7
                    Cover     = Get-NormalVariate $Random 0 0.5
                    Range     = [math]::Log(0.05) * [math]::Sqrt(2) / 50 / [math]::Log(1 - $Random.NextDouble())
                    Variance  = $priors.Variance ? [math]::Exp((Get-NormalVariate $Random -0.5 0.8)) :
                        [math]::Pow([math]::Log(1 - $Random.NextDouble()), 2)
                }
                if ($Nugget) { $truth.Nugget = [math]::Exp((Get-NormalVariate $Random -1.5 0.7)) }
                if ($Groups) { $truth['sd(Intercept|Team)'] = -0.5 * [math]::Log(1 - $Random.NextDouble()) }
                $teams = Get-NormalVariate $Random 0 ($truth['sd(Intercept|Team)'] ?? 0) -Count 4
                $field = New-SglmmSample -InputObject $sites -Family Binomial -Intercept 0 -Variance $truth.Variance `
                    -Range $truth.Range -Seed $Random.Next()
                foreach ($index in 0..39) {
                    $latent = $truth.Intercept + $truth.Cover * $sites[$index].Cover + $field[$index].Latent +
                        $teams[$index % 4]
                    $latent += Get-NormalVariate $Random 0 ([math]::Sqrt($truth.Nugget ?? 0))
                    $response = switch ($Family) {
                        Binomial { [int]($Random.NextDouble() -lt 1 / (1 + [math]::Exp(-$latent))) }
                        Gaussian { $latent }
                        Poisson {
                            $count, $left = -1, [math]::Exp($latent)
                            while ($left -gt 0) { $count++; $left += [math]::Log(1 - $Random.NextDouble()) }
                            $count
                        }
                    }
                    $sites[$index] | Add-Member Response $response
                }

                # Choosing among data sets by the data alone leaves the ranks uniform.
            } until (@($sites.Response | Sort-Object -Unique).Count -gt 1)
            @{ Truth = $truth; Data = $sites }
        }
        $sample = {
            param($Data, $Seed)
            $chain = @{ Chains = 1; Draws = 100; Thin = 6; Seed = $Seed; Nugget = $Nugget -and -not $isGaussian }
            Invoke-SglmmFit -InputObject $Data -Family $Family -Formula $formula -Method Bayes -Prior $priors @chain |
                Get-BayesDraw
        }
        $table = Measure-Calibration -Simulate $simulate -Sample $sample -Replicates 500 -Name "spatial-$Name"
        $table | Where-Object -Not Calibrated | Should -BeNullOrEmpty
    }
}
