@{
    # Mu shows as many digits as its interval's width calls for, however large its offset.
    'BayesPS.NormalFit' = @(
        'N=Observations'
        @{ Label = 'Mu'; Expression = '[BayesPS.Display]::Number($_.Mu, ($_.MuUpper - $_.MuLower) / 4)' }
        @{ Label = 'MuLower'; Expression = '[BayesPS.Display]::Number($_.MuLower, ($_.MuUpper - $_.MuLower) / 4)' }
        @{ Label = 'MuUpper'; Expression = '[BayesPS.Display]::Number($_.MuUpper, ($_.MuUpper - $_.MuLower) / 4)' }
        'Sigma', 'SigmaLower', 'SigmaUpper', '<Converged'
    )
    'BayesPS.BayesDraw#Mu,Sigma' = 'Chain', 'Draw', 'Mu:G15', 'Sigma:G15'
    'BayesPS.BayesDraw#Mu' = 'Chain', 'Draw', 'Mu:G15'
    'BayesPS.BayesDraw#Sigma' = 'Chain', 'Draw', 'Sigma:G15'
}
