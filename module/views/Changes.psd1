@{
    'BayesPS.ChangePoint' = @(
        'Index'
        @{ Label = 'At'; Expression = '[BayesPS.TimeDisplay]::Of($_.At)' }
        @{ Label = 'Earliest'; Expression = '[BayesPS.TimeDisplay]::Beside($_.Earliest, $_.At)' }
        @{ Label = 'Latest'; Expression = '[BayesPS.TimeDisplay]::Beside($_.Latest, $_.At)' }
        'Probability:F3', 'Before@Before', 'After@Before', 'Ratio:F3'
    )
    'BayesPS.ChangePoint#Labelled' = @(
        @{ Label = 'At'; Expression = '[BayesPS.TimeDisplay]::Of($_.At)' }
        '<Label', '<Earliest=EarliestLabel', '<Latest=LatestLabel'
        'Probability:F3', 'Before@Before', 'After@Before', 'Ratio:F3'
    )
    'BayesPS.SeriesValue' = @(
        'Index'
        @{ Label = 'At'; Expression = '[BayesPS.TimeDisplay]::Of($_.At)' }
        'Value@Fitted', 'Fitted@Fitted', 'Lower@Fitted', 'Upper@Fitted', 'Probability:F3'
        @{ Label = '<Note'; Expression = 'if ($_.IsChange) { "change" } elseif ($_.IsSpike) { "spike" }' }
    )
}
