foreach ($case in @{ Order = 400; Target = 2 }, @{ Order = 2000; Target = 1.5 }) {
    $seconds, $peer = Measure-Alternately {
        Invoke-EngineBenchmark CholeskyBenchmark $case.Order, Ours
    } { Measure-OpenBlasCholesky $case.Order }
    $mathNet = Invoke-EngineBenchmark CholeskyBenchmark $case.Order, MathNet
    $ours = '{0:G3} ms' -f (1000 * $seconds)
    New-BenchmarkRow "Cholesky of order $($case.Order), ours / OpenBLAS" `
        ($peer ? "$ours / $('{0:G3}' -f (1000 * $peer)) ms" : $ours) ($peer ? $seconds / $peer : $null) `
        -AtMost $case.Target
    New-BenchmarkRow "Cholesky of order $($case.Order), MathNet / ours" ("{0:F0} ms / $ours" -f (1000 * $mathNet)) `
        ($mathNet / $seconds)
}
