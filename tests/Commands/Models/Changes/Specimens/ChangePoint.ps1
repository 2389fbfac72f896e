@{
    Fit     = { Get-BayesDataSet nile | Find-BayesChangePoint -Property Flow -OrderBy Year }
    Answers = { param($Fit) $Fit | Get-BayesEstimate }
}
