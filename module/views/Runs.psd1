@{
    'BayesPS.TestRun' = '<Outcome', 'Seconds', 'Time:yyyy-MM-dd HH:mm', '<Test'
    'BayesPS.CommandRun' = '<Failed', 'Seconds', 'Time:yyyy-MM-dd HH:mm', '<Command'
    'BayesPS.BenchmarkRun' = 'Seconds', 'Time:yyyy-MM-dd HH:mm', '<Benchmark', '<Parameters'
}
