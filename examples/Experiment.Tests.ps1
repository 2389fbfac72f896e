# A Pester experiment: claims about data, checked on every run. Run it with Invoke-Pester.
Describe "Michelson's measurements of the speed of light, in km/s less 299,000" {
    BeforeAll {
        $fit = Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1
    }

    It 'give a fit that can be trusted' {
        $fit.Converged | Should -BeTrue
    }

    It 'lie above the modern value, so they hold a systematic error' {
        $fit.MuLower | Should -BeGreaterThan 792.458
    }

    It 'scatter by less than 100 km/s, with a probability above 99%' {
        $draws = $fit | Get-BayesDraw
        $draws.Where({ $_.Sigma -lt 100 }).Count / $draws.Count | Should -BeGreaterThan 0.99
    }
}
