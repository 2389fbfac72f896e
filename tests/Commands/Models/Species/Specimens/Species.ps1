@{
    Fit     = {
        Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees -Chains 2 -Draws 50 -Seed 1
    }
    Answers = {
        param($Fit)
        $Fit | Get-SpeciesPrediction -Additional 500
        $Fit | Get-SpeciesSpectrum | Select-Object -First 3
    }
}
