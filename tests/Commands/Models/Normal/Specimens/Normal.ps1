@{
    Fit = {
        Get-BayesDataSet michelson | Where-Object Experiment -LE 2 |
            Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Chains 2 -Draws 50 -Seed 1
    }
}
