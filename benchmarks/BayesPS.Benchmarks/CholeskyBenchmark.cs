using System.Diagnostics;
using System.Globalization;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Benchmarks;

/// <summary>The seconds of our Cholesky or MathNet's, on the matrix that peers/cholesky.py gives OpenBLAS.</summary>
internal sealed class CholeskyBenchmark : IEngineBenchmark
{
    public object Run(string[] arguments)
    {
        int order = int.Parse(arguments[0], CultureInfo.InvariantCulture);
        var matrix = Matrix<double>.Build.Dense(order, order, Entry);
        if (arguments[1] == "MathNet")
        {
            return MedianSeconds(order > 1000 ? 3 : 21, () => { }, () => matrix.Cholesky());
        }

        var work = MatrixView.Allocate(order, order);
        return MedianSeconds(
            order > 1000 ? 15 : 201,
            () => matrix.AsColumnMajorArray().CopyTo(work.Data, 0),
            () => Dense.Cholesky(work, default));

        static double Entry(int row, int column) => (1.0 / (1 + Math.Abs(row - column))) + (row == column ? 1 : 0);
    }

    private static double MedianSeconds(int runs, Action prepare, Action work) =>
        Enumerable.Range(0, runs).Select(_ =>
        {
            prepare();
            long started = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }).Order().ElementAt(runs / 2);
}
