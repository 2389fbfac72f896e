@{
    'BayesPS.CategoryPosterior' = '<Category', 'Mean~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev', 'PriorMean', '<Method', 'Mcse:0.0e+0'
}
