@{
    Fit     = {
        $model = @{ Formula = 'Deaths ~ scale(NonWhite) + (1 | Size)'; Exposure = 'Births'; Smoothness = 0.5 }
        Get-BayesDataSet nc-sids |
            Select-Object -First 25 *, @{ n = 'Size'; e = { [math]::Round([math]::Log($_.Births)) } } |
            Invoke-SglmmFit @model -Method Bayes -Prior @{ Range = 'LogNormal(4, 1)' } -Chains 2 -Draws 40 -Seed 1
    }
    Answers = {
        param($Fit)
        Get-SglmmPrediction -Fit $Fit -Threshold 0.002 | Select-Object -First 3
    }
}
