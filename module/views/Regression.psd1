@{
    'BayesPS.RegressionFit' = @(
        @{ Label = '<Formula'; Expression = '[BayesPS.Display]::Shorten($_.Formula, 40)' }
        '<Family', 'N=Observations', 'RSquared:F3', 'MinEss:F0', '<Converged', '<Event'
    )
    'BayesPS.RegressionEffect' = '<Term', 'Change:G4', '<Baseline', 'Estimate~StdDev', 'StdDev', 'Lower~StdDev',
    'Upper~StdDev', 'ProbabilityPositive:F3'
    'BayesPS.RegressionEffect#Ratio' = '<Term', 'Estimate~StdDev', 'Lower~StdDev', 'Upper~StdDev',
        'ProbabilityPositive:F3',
    'Ratio', 'RatioLower', 'RatioUpper'
    # The input columns' names are the user's, so the view shows the first three as one cell.
    'BayesPS.RegressionPrediction' = @(
        @{ Label = '<Input'; Expression = '[BayesPS.Display]::Input($_, "Mean")' }
        'Mean', 'Lower', 'Upper', 'NextLower', 'NextUpper'
    )
    'BayesPS.RegressionPrediction#Threshold' = @(
        @{ Label = '<Input'; Expression = '[BayesPS.Display]::Input($_, "Mean")' }
        'Mean', 'Lower', 'Upper', 'NextLower', 'NextUpper', 'Exceedance:F4'
    )
    'BayesPS.RegressionPrediction#Ordinal' = @(
        @{ Label = '<Input'; Expression = '[BayesPS.Display]::Input($_, "Level")' }
        '<Level', 'Mean', 'Lower', 'Upper', 'Exceedance:F4'
    )
    'BayesPS.BayesComparison' = @(
        @{ Label = '<Formula'; Expression = '[BayesPS.Display]::Shorten($_.Formula, 36)' }
        '<Family', 'Elpd:F1', 'Difference:F1', 'Error=DifferenceError:F1', 'Unreliable=UnreliableRows', 'Weight:F2'
    )
}
