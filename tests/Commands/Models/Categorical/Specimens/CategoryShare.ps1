@{
    Fit = {
        Get-BayesDataSet bus-survey | Where-Object Region -NE Coast |
            Get-DirichletPosteriorMean -Property Clean -GroupBy Region -Unknown '', "Don't know" -Draws 20 -Seed 1 |
            Get-CategoryShare Agree, 'Strongly agree'
    }
}
