@{
    Fit = {
        $comparison = @{ Property = 'Extra'; GroupBy = 'Drug'; PairBy = 'Patient'; Tolerance = 0.5 }
        Get-BayesDataSet soporifics | Compare-BayesGroup @comparison
        Get-BayesDataSet requests | Select-Object -First 24 -Skip 1188 |
            Compare-BayesGroup -Property Milliseconds -GroupBy Version -Within Endpoint -Family LogNormal -Summary
    }
}
