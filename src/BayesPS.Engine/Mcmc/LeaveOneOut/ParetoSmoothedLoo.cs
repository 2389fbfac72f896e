using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>Writes one row's log likelihood under each posterior draw. It is called from several threads.</summary>
internal delegate void RowLogLikelihood(int row, Span<double> draws);

/// <summary>Each row's leave-one-out figures.</summary>
/// <param name="Elpd">The log predictive density of the row, given the others.</param>
/// <param name="InSample">The same, given all rows.</param>
/// <param name="ParetoK">The tail shape of the row's importance ratios; infinite if it cannot be estimated.</param>
/// <param name="Draws">The number of draws used.</param>
internal sealed record PointwiseLoo(double[] Elpd, double[] InSample, double[] ParetoK, int Draws)
{
    /// <summary>The largest shape at which so many draws give a reliable estimate.</summary>
    public double MaxReliableK => Math.Min(0.7, 1 - (1 / Math.Log10(Draws)));

    public int[] UnreliableRows => [.. Enumerable.Range(0, ParetoK.Length).Where(row => ParetoK[row] > MaxReliableK)];
}

/// <summary>
/// Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry 2017).
/// Rows are taken one at a time, so that no table of rows by draws is held.
/// </summary>
internal static class ParetoSmoothedLoo
{
    private const int RowsPerTask = 64;
    private const int MinTail = 5;

    public static PointwiseLoo Estimate(
        int rows,
        int draws,
        RowLogLikelihood logLikelihood,
        ParallelContext parallelism,
        IProgress<WorkProgress>? progress)
    {
        var result = new PointwiseLoo(new double[rows], new double[rows], new double[rows], draws);
        int tasks = (rows + RowsPerTask - 1) / RowsPerTask;
        int done = 0;
        Workers.For(tasks, parallelism.Threads, RunTask, parallelism.Cancellation);
        return result;

        void RunTask(int task)
        {
            double[] values = GC.AllocateUninitializedArray<double>(draws);
            double[] scratch = GC.AllocateUninitializedArray<double>(draws);
            for (int row = task * RowsPerTask; row < Math.Min(rows, (task + 1) * RowsPerTask); row++)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                logLikelihood(row, values);
                (result.Elpd[row], result.InSample[row], result.ParetoK[row]) = OfRow(values, scratch);
            }

            progress?.Report(new((double)Interlocked.Increment(ref done) / tasks));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Elpd, double InSample, double ParetoK) OfRow(double[] logLikelihoods, double[] scratch)
    {
        int count = logLikelihoods.Length;
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        foreach (double value in logLikelihoods)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }

        double inSample = most + Math.Log(SumOfExponentials(logLikelihoods, 1, most, scratch) / count);

        // The importance ratio is 1/likelihood, scaled so that the largest is 1. The tail is the least likely draws.
        int length = Math.Min((int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count))), count - 1);
        double cutoff = Math.Exp(least - OrderStatistics.Select(logLikelihoods, length));
        double bodyWeight = SumOfExponentials(logLikelihoods.AsSpan(length), -1, least, scratch);
        var tail = logLikelihoods.AsSpan(0, length);
        tail.Sort();
        tail.Reverse();
        var weights = scratch.AsSpan(0, length);
        for (int i = 0; i < length; i++)
        {
            weights[i] = Math.Exp(least - tail[i]);
        }

        double shape = Smooth(weights, cutoff);

        // Weight times likelihood is e^least for every draw of the body.
        double logLargest = length > 0 ? tail[0] : least;
        double weighted = (count - length) * Math.Exp(least - logLargest);
        double total = bodyWeight;
        for (int i = 0; i < length; i++)
        {
            weighted += weights[i] * Math.Exp(tail[i] - logLargest);
            total += weights[i];
        }

        return (weighted > 0 ? logLargest + Math.Log(weighted / total) : least, inSample, shape);
    }

    // Replaces the rising ratios by the quantiles of a generalised Pareto fitted to them, and gives its shape.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Smooth(Span<double> ratios, double cutoff)
    {
        if (ratios.Length < MinTail)
        {
            return double.PositiveInfinity;
        }

        // Ratios that hardly differ need no smoothing, and cannot be unreliable.
        if (cutoff > 1 - 1e-9)
        {
            return 0;
        }

        foreach (ref double ratio in ratios)
        {
            ratio -= cutoff;
        }

        var fit = GeneralizedPareto.LowerQuartile(ratios) > 1e-280 ? GeneralizedPareto.Fit(ratios) : default;
        bool usable = fit.Scale > 0 && double.IsFinite(fit.Shape);
        for (int i = 0; i < ratios.Length; i++)
        {
            double excess = usable ? fit.Quantile(-Math.Log(1 - ((i + 0.5) / ratios.Length))) : ratios[i];
            ratios[i] = Math.Min(cutoff + excess, 1);
        }

        return usable ? fit.Shape : double.PositiveInfinity;
    }

    // The sum of exp(sign · (value − origin)).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfExponentials(
        ReadOnlySpan<double> values, double sign, double origin, Span<double> scratch)
    {
        scratch = scratch[..values.Length];
        scratch.Fill(-sign * origin);
        Vectors.AddScaled(sign, values, scratch);
        SpanFunctions.Exp(scratch);
        return SpanFunctions.Sum(scratch);
    }
}
