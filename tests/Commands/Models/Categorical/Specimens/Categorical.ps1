@{
    Fit        = {
        'Low', 'Low|Mid', 'Mid', 'High', 'Mid|High', 'Low' | Get-DirichletPosteriorMean -Seed 1
    }
    # The result holds its intervals and not the distributions behind them.
    LevelError = 'NoDraws'
}
