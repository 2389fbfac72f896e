@{
    Fit        = {
        $looms = Get-BayesDataSet warp-breaks
        'Poisson', 'NegativeBinomial' |
            ForEach-Object { $looms | Invoke-BayesRegression 'Breaks ~ Tension' -Family $_ -Draws 100 -Seed 1 } |
            Compare-BayesFit
    }
}
