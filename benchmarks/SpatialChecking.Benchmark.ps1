# What it costs to check a spatial fit, beside the cost of making it.
$surveys = [ordered]@{
    '400 sites'   = Get-BayesDataSet grid-1.5 |
        Select-Object X, Y, Trials, @{ Name = 'Response'; Expression = 'Successes' }
    '4,900 sites' = New-SglmmSample -GridSize 70 -Family Binomial -Trials 5 -Range 4 -Seed 1
}
foreach ($survey in $surveys.GetEnumerator()) {
    $rows = $survey.Value
    $fit = Invoke-SglmmFit -InputObject $rows -Family Binomial -Trials Trials
    $fitting = Measure-Seconds { Invoke-SglmmFit -InputObject $rows -Family Binomial -Trials Trials } -Runs 1 -Cold
    $checks = [ordered]@{
        'residuals'           = { $fit | Get-SglmmResidual }
        '5 folds, -NoRefit'   = { $fit | Measure-SglmmFit -NoRefit }
        '5 folds with refits' = { $fit | Measure-SglmmFit }
    }
    foreach ($check in $checks.GetEnumerator()) {
        New-BenchmarkRow "$($survey.Key): $($check.Key), seconds" ('the fit took {0:N2} s' -f $fitting) `
            (Measure-Seconds $check.Value -Runs 1 -Cold:($fit.Sites -gt 1000))
    }
}
