@{
    'BayesPS.SpeciesFit'        = 'Species', 'Singletons', 'Discount', 'Strength', 'Contaminants',
        'P(new)=NewSpeciesProbability', 'GoodTuring', 'Chao1', 'Converged'
    'BayesPS.SpeciesPrediction' = 'Additional', 'NewSpecies', 'Lower:F0', 'Upper:F0', 'RealSpecies', 'Contaminants',
        'ChaoNewSpecies', '<Reliable'
    'BayesPS.SpeciesSpectrum'   = @{
        Label = 'Frequency'
        Expression = 'if ($null -eq $_.MaxFrequency) { "$($_.Frequency)+" }
            elseif ($_.MaxFrequency -eq $_.Frequency) { $_.Frequency }
            else { "$($_.Frequency)-$($_.MaxFrequency)" }'
    },
    'Observed', 'Predicted:F1', 'Lower:F0', 'Upper:F0', 'Outside'
    'BayesPS.SpeciesDiversity'  = 'N=Observations', 'Species', 'Coverage:F3', 'Shannon', 'Simpson',
    'Est.Species=EstimatedSpecies', 'Est.Shannon=EstimatedShannon', 'Est.Simpson=EstimatedSimpson'
    'BayesPS.SpeciesCurvePoint' = 'Size:0.#', '<Method', 'Coverage:F3', 'Species', 'Lower=SpeciesLower',
        'Upper=SpeciesUpper', 'Shannon', 'Simpson'
}
