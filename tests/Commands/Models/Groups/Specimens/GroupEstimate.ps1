@{
    Fit = {
        $light = Get-BayesDataSet michelson | Where-Object Experiment -LE 2
        $light | Measure-BayesGroup -Property Speed -GroupBy Experiment -Quantile 0.5
        @($false) * 50 | Measure-BayesGroup -Threshold 0.02
    }
}
