@{
    Fit     = {
        Get-BayesDataSet grid-1.5 | Select-Object -First 80 |
            Invoke-SglmmFit -Response Successes -Trials Trials -Method EP -Seed 1
    }
    Answers = {
        param($Fit)
        Get-SglmmPrediction -Fit $Fit -Threshold 0.5 | Select-Object -First 3
    }
}
