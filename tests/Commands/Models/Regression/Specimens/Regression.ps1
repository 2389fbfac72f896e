@{
    Fit     = {
        Get-BayesDataSet sleep-study | Select-Object -First 40 |
            Invoke-BayesRegression 'Reaction ~ scale(Days) + (Days | Subject)' -Chains 2 -Draws 30 -Seed 1
    }
    Answers = {
        param($Fit)
        $Fit | Get-RegressionEffect
        $Fit | Get-BayesEstimate -IncludeGroupEffect -Parameter 'Days|Subject[308]'
        [ordered]@{ Days = 4; Subject = 308 }, [ordered]@{ Days = 4; Subject = 'new' } |
            Get-RegressionPrediction -Fit $Fit -Threshold 300
    }
}
