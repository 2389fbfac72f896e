@{
    Fit     = {
        Get-BayesDataSet barro-colorado-plots | Get-SpeciesCurve -Incidence -Coverage 0.9, 0.98 -Resamples 20 -Seed 1
    }
    Answers = { param($Fit) $Fit | Get-BayesEstimate }
}
