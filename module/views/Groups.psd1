@{
    'BayesPS.GroupEstimate' = 'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate'
    'BayesPS.GroupEstimate#Ranked' = @(
        'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate'
        'P(Highest)=ProbabilityHighest:F3', 'P(Lowest)=ProbabilityLowest:F3'
    )
    'BayesPS.GroupEstimate#Threshold' = @(
        'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate', 'Exceedance:F3'
    )
    'BayesPS.GroupEstimate#RankedNamesLast' = @(
        'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate'
        'P(Highest)=ProbabilityHighest:F3', '<Group'
    )
    'BayesPS.GroupEstimate#ThresholdNamesLast' = @(
        'N=Observations', '<Statistic', 'Estimate@Estimate', 'Lower@Estimate', 'Upper@Estimate', 'Exceedance:F3'
        '<Group'
    )
    'BayesPS.GroupComparison#NamesLast' = @(
        '<Verdict/10', 'Difference@BaselineEstimate/11', 'Lower@BaselineEstimate/11', 'Upper@BaselineEstimate/11'
        'Ratio/8'
        @{
            Label = '<Comparison'
            Expression = '($_.Within ? "$($_.Within): " : "") + "$($_.Group) against $($_.Baseline)"'
        }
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
