@{
    # Where there is no standard deviation, the quartiles say how many digits matter.
    'BayesPS.BayesEstimate' = @(
        '<Parameter'
        @{ Label = 'Estimate'; Expression = '[BayesPS.Display]::Number($_.Estimate, ($_.StdDev ?? $_.Q3 - $_.Q1))' }
        'StdDev'
        @{ Label = 'Lower'; Expression = '[BayesPS.Display]::Number($_.Lower, ($_.StdDev ?? $_.Q3 - $_.Q1))' }
        @{ Label = 'Upper'; Expression = '[BayesPS.Display]::Number($_.Upper, ($_.StdDev ?? $_.Q3 - $_.Q1))' }
        @{ Label = 'Mode'; Expression = '[BayesPS.Display]::Number($_.Mode, ($_.StdDev ?? $_.Q3 - $_.Q1))' }
        'Rhat:F3', 'EssBulk:F0', 'EssTail:F0'
    )
    'BayesPS.BayesEstimate#WithoutDraws' = '<Parameter', 'Estimate~StdDev', 'StdDev', 'Lower~StdDev',
        'Upper~StdDev', '<Note'
    'BayesPS.BayesDensity' = '<Parameter', 'Value~Bandwidth', 'Density'
}
