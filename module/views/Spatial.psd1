@{
    'BayesPS.SglmmFit'              = '<Method', 'Sites', 'Intercept', 'Variance', 'Range', 'Smoothness', 'Nugget',
        'Aic:F1', 'Converged'
    # The input columns' names are the user's, so the view shows the first three as one cell.
    'BayesPS.SglmmPrediction'       = @{ Label = 'Input'; Expression = '[BayesPS.SglmmDisplay]::Input($_, "Latent")' },
    'Latent', 'StdDev=LatentStdDev', 'Mean', 'Lower', 'Upper', 'Exceedance:F4'
    'BayesPS.SglmmDraw'             = @{
        Label = 'Input'; Expression = '[BayesPS.SglmmDisplay]::Input($_, "Draw")'
    }, 'Draw', 'Latent', 'Value'
    'BayesPS.SglmmTotal'            = 'Rows', 'Total~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev',
        'Exceedance:F4', 'Draws'
    'BayesPS.SglmmAverage'          = 'Rows', 'Mean~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev',
        'Exceedance:F4', 'Draws'
    'BayesPS.SglmmRegionTotal'      = '<Region', 'Rows', 'Total~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev',
        'Exceedance:F4'
    'BayesPS.SglmmRegionAverage'    = '<Region', 'Rows', 'Mean~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev',
        'Exceedance:F4'
    'BayesPS.SglmmSample'           = 'X:G7', 'Y:G7', 'Latent', 'Response:G7', 'Trials:F0'
    'BayesPS.SglmmGeographicSample' = 'Longitude:G7', 'Latitude:G7', 'Latent', 'Response:G7', 'Trials:F0'
}
