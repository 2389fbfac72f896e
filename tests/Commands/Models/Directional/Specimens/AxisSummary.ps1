@{
    Fit = {
        Get-BayesDataSet red-beds | Measure-VmfDirection -Axial
    }
}
