# A fit that is saved with its checks, which those of version 1.0 lack.
@{
    Fit     = {
        Invoke-PitmanYorMcmc -Spectrum @{ 1 = 6; 2 = 7; 5 = 20; 20 = 40; 120 = 15 } -Chains 1 -Draws 20 -Seed 1
    }
    Answers = { param($Fit) $Fit | Get-SpeciesPrediction -Additional 500 }
}
