using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Changes;

/// <summary>
/// The variance of each step, from differences between neighbours, which a change of level hardly affects.
/// Stretches whose differences are plainly larger or smaller than the rest get a variance of their own.
/// </summary>
internal static class LocalNoise
{
    private const int MinStretch = 12;

    /// <summary>
    /// The edge of a stretch is uncertain, so the larger variance holds for this many steps beyond it.
    /// </summary>
    private const int Margin = 3;

    /// <summary>Successive differences share a value, so the mean of many varies more than if they did not.</summary>
    private const double OverlapInflation = 1.45;

    /// <summary>The upper quartile of |Z|.</summary>
    private const double NormalQuartile = 1.1503;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Variances(StepSeries series, double[] stable, CancellationToken cancellation)
    {
        double[] gaps = new double[stable.Length - 1];
        for (int step = 0; step < gaps.Length; step++)
        {
            gaps[step] = Math.Abs(stable[step + 1] - stable[step]);
        }

        double[] variances = new double[stable.Length];
        for (int step = 0; step < variances.Length; step++)
        {
            variances[step] = series.RowVariance / series.Sizes[step];
        }

        int[] edges = [0, .. FindStretches(gaps, cancellation), stable.Length];
        double[] extras = new double[variances.Length];
        for (int stretch = 1; stretch < edges.Length; stretch++)
        {
            int start = edges[stretch - 1];
            int end = edges[stretch];
            double extra = ExtraVariance(gaps.AsSpan(start..(end - 1)), variances.AsSpan(start..end));
            for (int step = Math.Max(0, start - Margin); step < Math.Min(extras.Length, end + Margin); step++)
            {
                extras[step] = Math.Max(extras[step], extra);
            }
        }

        for (int step = 0; step < variances.Length; step++)
        {
            variances[step] += extras[step];
        }

        return variances;
    }

    /// <summary>The variance beyond that of sampling, by the mean square of gaps cut off at three deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ExtraVariance(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sampling)
    {
        double quartile = OrderStatistics.Select(gaps.ToArray(), 3 * (gaps.Length - 1) / 4);
        double typical = Math.Pow(quartile / NormalQuartile, 2);
        double excess = 0;
        double total = 0;
        for (int step = 0; step < gaps.Length; step++)
        {
            // A gap between small samples says little of what the large ones have beyond their sampling.
            double expected = sampling[step] + sampling[step + 1];
            double bound = Math.Max(typical, expected);
            double weight = 1 / (bound * bound);
            excess += weight * (Math.Min(gaps[step] * gaps[step], 9 * bound) - expected);
            total += weight;
        }

        return Math.Max(0, excess / total / 2);
    }

    /// <summary>The same partition model, on a bounded score of each gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> FindStretches(double[] gaps, CancellationToken cancellation)
    {
        if (gaps.Length < 2 * MinStretch)
        {
            return [];
        }

        double quartile = OrderStatistics.Select([.. gaps], 3 * gaps.Length / 4);
        double[] scores = new double[gaps.Length];
        var moments = default(SegmentMoments);
        for (int step = 0; step < gaps.Length; step++)
        {
            scores[step] = gaps[step] > 0 ? gaps[step] / (gaps[step] + (2 * quartile)) : 0;
            moments.Add(step, scores[step], 1);
        }

        double variance = moments.Syy / moments.Weight;
        if (variance < 1e-6)
        {
            return [];
        }

        double[] weights = new double[gaps.Length];
        Array.Fill(weights, 1 / (OverlapInflation * variance));
        var evidence = new SegmentEvidence(ValueFamily.Gaussian, moments.MeanY, 4 * variance, trendLogOdds: -1e100);
        var model = new PartitionModel(
            scores, weights, evidence, Math.Log(0.3 / gaps.Length), new(MinStretch, MinStretch));
        return new PartitionPosterior(model, cancellation).MedianBoundaries;
    }
}
