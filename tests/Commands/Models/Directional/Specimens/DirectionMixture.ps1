@{
    Fit     = {
        Get-BayesDataSet lin-mixture | Invoke-VmfDpGibbs -Chains 2 -Draws 50 -Seed 1
    }
    Answers = {
        param($Fit)
        $Fit | Get-VmfCluster | Select-Object -First 3
        $Fit | Get-VmfCluster -Summary
        Get-VmfPrediction -Fit $Fit -Count 3 -Seed 1
    }
}
