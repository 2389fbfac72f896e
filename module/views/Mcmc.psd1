@{
    'BayesPS.BayesEstimate' = '<Parameter', 'Estimate~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev', 'Mode~StdDev', 'Rhat:F3', 'EssBulk:F0', 'EssTail:F0'
    'BayesPS.BayesDensity'  = '<Parameter', 'Value~Bandwidth', 'Density'
}
