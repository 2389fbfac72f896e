@{
    'BayesPS.CategoryPosterior' = '<Category', 'Mean~StdDev', 'StdDev', 'Lower~StdDev', 'Upper~StdDev', 'PriorMean', '<Method', 'Mcse:G2'
}
