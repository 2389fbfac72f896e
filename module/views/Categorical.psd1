@{
    'BayesPS.CategoryPosterior'           = '<Category', 'Mean~StdDev', 'StdDev', 'Lower~StdDev',
        'Upper~StdDev', 'PriorMean',
    '<Method', 'Mcse:G2'
    'BayesPS.CategoryPosterior#Questions' = '<Question', '<Category', 'Mean~StdDev', 'StdDev', 'Lower~StdDev',
        'Upper~StdDev',
    '<Method'
    'BayesPS.CategoryShare'               = 'N=Observations', 'Share', 'Lower', 'Upper', 'Difference:F4',
    'DiffLower=DifferenceLower:F4', 'DiffUpper=DifferenceUpper:F4', 'P(higher)=ProbabilityHigher:F3'
    'BayesPS.CategoryShare#Questions'     = '<Question', 'Share', 'Lower', 'Upper', 'Difference:F4',
    'DiffLower=DifferenceLower:F4', 'DiffUpper=DifferenceUpper:F4', 'P(higher)=ProbabilityHigher:F3'
}
