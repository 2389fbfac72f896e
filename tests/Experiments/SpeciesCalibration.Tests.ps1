Describe 'Calibration of Invoke-PitmanYorMcmc' {
    BeforeAll {
        . "$PSScriptRoot/Calibration.ps1"

        # Draws parameters from the priors, then a sample by the urn, and then as many observations again to predict.
        function Get-Replicate([Random] $Random, [hashtable] $Priors, [int] $Size) {
            $discount = Get-BetaVariate $Random $Priors.DiscountPrior[0] $Priors.DiscountPrior[1]
            $strength = Get-GammaVariate $Random $Priors.StrengthPrior[0] $Priors.StrengthPrior[1]
            $weight = $Priors.NoContamination ? 1.0 :
                (Get-BetaVariate $Random $Priors.WeightPrior[0] $Priors.WeightPrior[1])
            $counts = [Collections.Generic.List[int]]::new()
            $seats = [Collections.Generic.List[int]]::new()
            $contaminants = 0
            for ($i = 0; $i -lt 2 * $Size; $i++) {
                if ($i -eq $Size) {
                    $truth = @{ Discount = $discount; Strength = $strength }
                    $truth.NewSpeciesProbability = 1 - $weight +
                        $weight * ($strength + $counts.Count * $discount) / ($strength + $seats.Count)
                    if (-not $Priors.NoContamination) { $truth.Weight = $weight; $truth.Contaminants = $contaminants }
                    $data = @($counts) + @(1) * $contaminants
                }
                if ($Random.NextDouble() -ge $weight) { $contaminants++; continue }
                $species = $counts.Count
                if ($Random.NextDouble() * ($strength + $seats.Count) -lt $seats.Count - $discount * $species) {
                    do {
                        $species = $seats[$Random.Next($seats.Count)]
                    } while ($Random.NextDouble() * $counts[$species] -lt $discount)
                }
                else { $counts.Add(0) }
                $counts[$species]++
                $seats.Add($species)
            }
            @{ Truth = $truth; Data = $data; NewSpecies = $counts.Count + $contaminants - $data.Count }
        }

        function Get-Fit($Counts, $Priors, $Seed, $Draws = 50) {
            Invoke-PitmanYorMcmc -InputObject $Counts -CountProperty Value @Priors -Chains 2 -Draws $Draws -Thin 3 `
                -Seed $Seed -WarningAction Ignore
        }

        $defaults = @{ DiscountPrior = 1, 1; StrengthPrior = 2, 0.02; WeightPrior = 1, 1 }
    }

    It 'ranks the true values uniformly with <Case> priors and <Size> observations' -ForEach @(
        @{
            Case = 'default'; Size = 1000
            Priors = @{ DiscountPrior = 1, 1; StrengthPrior = 2, 0.02; WeightPrior = 1, 1 }
        }
        @{
            Case = 'skewed'; Size = 30
            Priors = @{ DiscountPrior = 0.5, 3; StrengthPrior = 0.8, 0.2; WeightPrior = 4, 0.7 }
        }
        @{
            Case = 'plain'; Size = 200
            Priors = @{ DiscountPrior = 1, 1; StrengthPrior = 2, 0.2; NoContamination = $true }
        }
    ) {
        $table = Measure-Calibration -Name "species-$Case" -Replicates 1000 `
            -Simulate { param($Random) Get-Replicate $Random $Priors $Size } -Sample {
            param($Data, $Seed)
            Get-Fit $Data $Priors $Seed | Get-BayesDraw
        }
        $table.Count | Should -Be ($Priors.NoContamination ? 3 : 5)
        $table | Where-Object Calibrated -EQ $false | Should -BeNullOrEmpty
    }

    It 'catches a fit that ignores the contaminants' {
        $simulate = {
            param($Random)
            $replicate = Get-Replicate $Random $defaults 300
            @{ Truth = @{ Discount = $replicate.Truth.Discount }; Data = $replicate.Data }
        }
        $table = Measure-Calibration -Name species-ignoring-noise -Replicates 100 -Simulate $simulate -Sample {
            param($Data, $Seed)
            Get-Fit $Data @{ NoContamination = $true } $Seed | Get-BayesDraw
        }
        $table.Calibrated | Should -BeFalse
    }

    It 'covers the new species of a further sample as often as it claims' {
        $random = [Random]::new(1)
        $replicates, $level = 600, 0.8
        $rows = foreach ($seed in 1..$replicates) {
            $replicate = Get-Replicate $random $defaults 1000
            $predicted = Get-Fit $replicate.Data $defaults $seed 200 | Get-SpeciesPrediction -Level $level
            [pscustomobject]@{
                Actual = $replicate.NewSpecies; Predicted = $predicted.NewSpecies; Lower = $predicted.Lower
                Upper = $predicted.Upper
            }
        }
        $rows | Export-Csv -LiteralPath `
            (Join-Path ([IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName) `
                species-prediction.csv)

        # A count's interval holds at least the level with its ends, and at most the level without them.
        $margin = 3.3 * [math]::Sqrt($level * (1 - $level) / $replicates)
        $rows.Where({ $_.Actual -ge $_.Lower -and $_.Actual -le $_.Upper }).Count / $replicates |
            Should -BeGreaterThan ($level - $margin)
        $rows.Where({ $_.Actual -gt $_.Lower -and $_.Actual -lt $_.Upper }).Count / $replicates |
            Should -BeLessThan ($level + $margin)
    }
}
