@{
    Fit = {
        Get-BayesDataSet lin-groups | Where-Object Group -In B, D |
            Test-VmfMeanDirection -GroupBy Group -Alpha 0.1, 1 -Seed 1
    }
}
