@{
    Fit = {
        Get-BayesDataSet barro-colorado-plots | Select-Object -First 2 | Measure-SpeciesDiversity -Resamples 20 -Seed 1
    }
}
