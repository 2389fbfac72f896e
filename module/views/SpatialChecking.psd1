@{
    'BayesPS.SglmmResidual'   = @{
        Label = 'Input'; Expression = '[BayesPS.SglmmDisplay]::Input($_, "Observed")'
    }, 'Observed:G7', 'Expected', 'Residual:F4', 'NormalScore:F2'
    # Model comes last, where a long one is cut short and hides no figure.
    'BayesPS.SglmmValidation' = 'Index', 'LogScore:F4', 'Difference:F4', 'StdDev=DifferenceStdDev:F4', 'Rmse',
        'Coverage:F3', '<Model'
}
