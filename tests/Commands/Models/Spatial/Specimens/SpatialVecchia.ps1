@{
    Fit     = {
        $model = @{ Family = 'Poisson'; Response = 'Deaths'; Exposure = 'Births'; Smoothness = 0.5; Seed = 1 }
        Get-BayesDataSet nc-sids |
            Select-Object -First 60 *, @{ n = 'Size'; e = { $_.Births -gt 2000 ? 'large' : 'small' } } |
            Invoke-SglmmFit @model -Method Vecchia -Neighbors 8
    }
    Answers = {
        param($Fit)
        Get-SglmmPrediction -Fit $Fit -Threshold 0.002 | Select-Object -First 3
    }
}
