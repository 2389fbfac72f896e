using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using static System.FormattableString;

namespace BayesPS.Engine.Groups;

/// <summary>Warns of a sample that does not suit the posterior that it is given.</summary>
internal static class SampleChecks
{
    /// <summary>The normal score that chance exceeds once in a thousand samples.</summary>
    private const double Significant = 3.1;

    private const double MinCorrelation = 0.2;
    private const double MinDispersion = 1.5;
    private const int MaxRobustSample = 501;
    private const double DeviationsPerMad = 1.4826;

    /// <summary>Whether two successive values are so close that the resolution cannot exceed √12 deviations.</summary>
    public static bool HasFineSteps(ReadOnlySpan<double> values, double deviation)
    {
        for (int row = 1; row < values.Length; row++)
        {
            double step = Math.Abs(values[row] - values[row - 1]);
            if (step <= 3 * deviation && step > 1e-13 * Math.Abs(values[row]) && step > 1e-13)
            {
                return true;
            }
        }

        return false;
    }

    public static string DescribeTies(double resolution) =>
        Invariant($"The values tie at a resolution of {resolution:G4}, so that, and not their scatter, sets the ")
        + "width of the interval. Measure more finely, or time more work in each run.";

    /// <summary>Warns when at most a tenth of the values lie far out, and hold most of the variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CheckOutliers(
        ReadOnlySpan<double> values,
        double mean,
        double deviation,
        Func<double> resolution,
        bool onLogs,
        List<string> warnings)
    {
        int count = values.Length;
        if (count < 5)
        {
            return;
        }

        var (median, spread) = MedianAndSpread(values);
        double limit = 6 * (1 + (8.0 / count)) * (spread > 0 ? spread : resolution());
        int far = 0;
        double farSquares = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value - median) > limit)
            {
                far++;
                farSquares += (value - mean) * (value - mean);
            }
        }

        double share = farSquares / (deviation * deviation * (count - 1));
        if (far > 0 && far <= Math.Max(2, count / 10) && share > 0.5)
        {
            string who = far == 1 ? "One" : Invariant($"{far:N0}");
            string decide = far == 1 ? "decides the mean: it holds" : "decide the mean: they hold";
            string logs = onLogs ? "" : ", or -Family LogNormal for skewed ones";
            warnings.Add(
                Invariant($"{who} of the {count:N0} values {decide} {100 * share:F0}% of the variance. ")
                + $"Give -Quantile 0.5 for the typical value{logs}.");
        }
    }

    /// <summary>Von Neumann's ratio, whose 1 − ratio/2 estimates the correlation of successive values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CheckCorrelation(ReadOnlySpan<double> values, double deviation, List<string> warnings)
    {
        double count = values.Length;
        double squaredSteps = 0;
        for (int row = 1; row < values.Length; row++)
        {
            double step = values[row] - values[row - 1];
            squaredSteps += step * step;
        }

        double correlation = 1 - (squaredSteps / (2 * (count - 1) * deviation * deviation));
        double error = Math.Sqrt((count - 2) / ((count * count) - 1));
        if (count > 2 && correlation > MinCorrelation && correlation > Significant * error)
        {
            warnings.Add(
                Invariant($"Successive values are correlated ({correlation:F2}). Unless the rows were sorted, that ")
                + "is warm-up or drift, and the interval is too narrow. Leave out the first runs, alternate the "
                + "groups and give -PairBy, or look at the series with Find-BayesChangePoint.");
        }
    }

    /// <summary>The same check for events, of which a few in a row may be chance.</summary>
    public static void CheckRuns(ReadOnlySpan<double> counts, double events, List<string> warnings)
    {
        const int MinEach = 5;
        if (events >= MinEach && counts.Length >= 2 * MinEach && Math.Abs(counts.Length - events) >= MinEach)
        {
            CheckCorrelation(counts, GroupEstimator.Moments(counts).Deviation, warnings);
        }
    }

    /// <summary>The fewest values whose extreme holds no more of the posterior than the interval's tail does.</summary>
    public static double FewestFor(double probability, double level) =>
        1 + Math.Ceiling(Math.Log((1 - level) / 2) / Math.Log(Math.Max(probability, 1 - probability)));

    public static void CheckQuantile(int count, double probability, double level, List<string> warnings)
    {
        double needed = FewestFor(probability, level);
        if (count < needed)
        {
            double held = Math.Pow(Math.Max(probability, 1 - probability), count - 1);
            string extreme = probability < 0.5 ? "smallest" : "largest";
            warnings.Add(
                Invariant($"{count:N0} values are too few for the {probability} quantile: the {extreme} holds ")
                + Invariant($"{100 * held:G3}% of its posterior, and the interval cannot reach beyond it. ")
                + Invariant($"Collect at least {needed:N0} values, or estimate the mean."));
        }
    }

    /// <summary>Pearson's statistic between the rows, with a normal score by Wilson and Hilferty's cube root.</summary>
    public static void CheckDispersion(GroupSample sample, double rate, double unitVariance, List<string> warnings)
    {
        double statistic = 0;
        int freedom = -1;
        for (int row = 0; row < sample.Values.Count; row++)
        {
            double size = sample.SizeOf(row);
            if (size > 0)
            {
                statistic += Math.Pow(sample.Values[row] - (rate * size), 2) / (unitVariance * size);
                freedom++;
            }
        }

        double dispersion = statistic / freedom;
        double variance = 2 / (9.0 * freedom);
        double score = (Math.Cbrt(dispersion) - 1 + variance) / Math.Sqrt(variance);
        if (freedom > 0 && dispersion > MinDispersion && score > Significant)
        {
            warnings.Add(
                Invariant($"The counts vary {dispersion:F1} times as much between rows as chance allows, so the ")
                + "interval is too narrow. Take each row's count or share as a measurement, with -Family Gaussian.");
        }
    }

    /// <summary>The median and the scaled median absolute deviation, of values at even steps.</summary>
    private static (double Median, double Spread) MedianAndSpread(ReadOnlySpan<double> values)
    {
        double[] taken = new double[Math.Min(values.Length, MaxRobustSample)];
        for (int step = 0; step < taken.Length; step++)
        {
            taken[step] = values[(int)((long)step * values.Length / taken.Length)];
        }

        double median = OrderStatistics.Quantile(taken, 0.5);
        for (int step = 0; step < taken.Length; step++)
        {
            taken[step] = Math.Abs(taken[step] - median);
        }

        return (median, DeviationsPerMad * OrderStatistics.Quantile(taken, 0.5));
    }
}
