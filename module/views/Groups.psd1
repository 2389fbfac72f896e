@{
    'BayesPS.GroupEstimate' = 'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate'
    'BayesPS.GroupEstimate#Ranked' = @(
        'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate'
        'P(Highest)=ProbabilityHighest:F3', 'P(Lowest)=ProbabilityLowest:F3'
    )
    'BayesPS.GroupEstimate#Threshold' = @(
        'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate', 'Exceedance:F3'
    )
    'BayesPS.GroupComparison' = @(
        '<Baseline', 'Difference@BaselineEstimate', 'Lower@BaselineEstimate', 'Upper@BaselineEstimate', 'Ratio:F3'
        'P(Higher)=ProbabilityHigher:F3', 'P(Lower)=ProbabilityLower:F3', '<Verdict'
    )
    'BayesPS.GroupComparison#Within' = @(
        '<Within', 'Difference@BaselineEstimate', 'Lower@BaselineEstimate', 'Upper@BaselineEstimate', 'Ratio:F3'
        'P(Higher)=ProbabilityHigher:F3', 'P(Lower)=ProbabilityLower:F3', '<Verdict'
    )
}
