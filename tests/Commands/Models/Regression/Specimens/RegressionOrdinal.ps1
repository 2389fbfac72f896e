@{
    Fit     = {
        Get-BayesDataSet warp-breaks |
            Invoke-BayesRegression 'Tension ~ Wool + ns(Breaks, 2)' -Order L, M, H -Chains 2 -Draws 30 -Seed 1
    }
    Answers = {
        param($Fit)
        $Fit | Get-RegressionEffect
        [ordered]@{ Wool = 'B'; Breaks = 30 } | Get-RegressionPrediction -Fit $Fit
    }
}
