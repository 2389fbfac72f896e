@{
    'BayesPS.SpeciesFit'        = 'Species', 'Singletons', 'Discount', 'Strength', 'Contaminants', 'P(new)=NewSpeciesProbability', 'GoodTuring', 'Chao1', 'Converged'
    'BayesPS.SpeciesPrediction' = 'Additional', 'NewSpecies', 'Lower:F0', 'Upper:F0', 'RealSpecies', 'Contaminants', 'ChaoNewSpecies'
    'BayesPS.SpeciesSpectrum'   = @{ Label = 'Frequency'; Expression = 'if ($null -eq $_.MaxFrequency) { "$($_.Frequency)+" } elseif ($_.MaxFrequency -eq $_.Frequency) { $_.Frequency } else { "$($_.Frequency)-$($_.MaxFrequency)" }' },
    'Observed', 'Predicted:F1', 'Lower:F0', 'Upper:F0', 'Outside'
}
