@{
    Fit = {
        'Low', 'Low|Mid', 'Mid', 'High', 'Mid|High', 'Low' | Get-DirichletPosteriorMean -Seed 1
    }
}
