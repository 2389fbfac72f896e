using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Changes;

/// <summary>
/// A series that is safe to sum: values far from their running median are pulled in, and spikes are replaced by it.
/// A running median keeps a step sharp, and ignores any excursion shorter than half its window.
/// </summary>
internal sealed class ScreenedSeries
{
    /// <summary>In standard deviations from the running median.</summary>
    private const double ClipDistance = 3;
    private const double SpikeDistance = 5;

    /// <summary>Outliers that are commoner than this are a part of the noise.</summary>
    private const double MaxOutlierShare = 0.15;

    /// <summary>The chance that is allowed of outliers forming a segment by falling together.</summary>
    private const double ClusterChance = 0.01;

    private readonly StepSeries series;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScreenedSeries(StepSeries series, int? minimumLength, CancellationToken cancellation)
    {
        this.series = series;
        int count = series.Count;
        double[] stable = new double[count];
        for (int step = 0; step < count; step++)
        {
            stable[step] = series.Stabilize(step);
        }

        double[] variances = LocalNoise.Variances(series, stable, cancellation);
        Precisions = Array.ConvertAll(variances, variance => 1 / variance);
        Lengths = minimumLength is { } given ? new(given, given) : new(count < 16 ? 3 : 4, count < 6 ? 2 : 3);
        double[] medians = RunningMedians(stable, cancellation);
        double share = OutlierShare(stable, medians);
        var lengths = new MinimumLengths(Lengthen(Lengths.Inside, share, count), Lengthen(Lengths.AtEnds, share, 2));
        bool isScreened = minimumLength is not null || share <= MaxOutlierShare || count < 30;
        if (minimumLength is null && isScreened && lengths != Lengths)
        {
            Lengths = lengths;
            medians = RunningMedians(stable, cancellation);
        }

        Values = [.. series.Values];
        IsSpike = new bool[count];
        if (isScreened)
        {
            PullIn(stable, medians);
        }

        Whole = SegmentMoments.Of(Values, Precisions, 0, count);
        var sampling = Enumerable.Range(0, count).Select(step => Precisions[step] / series.Sizes[step]);
        MinDispersion = series.RowVariance * sampling.Average();
    }

    public ValueFamily Family => series.Family;

    public int Count => Values.Length;

    public double[] Values { get; }

    /// <summary>The weight of each value, if the noise were independent and as large as the differences show.</summary>
    public double[] Precisions { get; }

    public bool[] IsSpike { get; }

    public MinimumLengths Lengths { get; }

    public SegmentMoments Whole { get; }

    /// <summary>
    /// The factor on the variances at which only counting, rounding or replicates would explain them.
    /// </summary>
    public double MinDispersion { get; }

    public bool HasSamplingVariance => series.HasSamplingVariance;

    public bool IsConstant => Whole.Syy == 0;

    /// <summary>The partition model, with the variances multiplied by a factor.</summary>
    /// <param name="inflation">The factor.</param>
    /// <param name="prior">The odds of boundaries and trends.</param>
    public PartitionModel ToModel(double inflation, PartitionPrior prior)
    {
        // A level's prior has twice the standard deviation of the values, so that it follows their units.
        var plain = default(SegmentMoments);
        double[] weights = new double[Count];
        for (int step = 0; step < Count; step++)
        {
            plain.Add(step, Values[step], series.CountsEvents ? series.Sizes[step] : 1);
            weights[step] = Precisions[step] / inflation;
        }

        double spread = 4 * plain.Syy / plain.Weight / SegmentEvidence.VarianceFunction(Family, plain.MeanY);
        spread = Math.Max(spread, 4 * Count * inflation / Whole.Weight);
        var evidence = new SegmentEvidence(Family, plain.MeanY, spread, prior.TrendLogOdds);
        return new(Values, weights, evidence, prior.BoundaryLogOdds(Count), Lengths);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PullIn(double[] stable, double[] medians)
    {
        // In a series with no noise but for a value or two, those alone set the tick, which cannot then judge them.
        const int FewExceptions = 3;
        int exceptions = Enumerable.Range(0, Count).Count(step => stable[step] != medians[step]);
        bool isNoiseFree = !series.CountsEvents && exceptions <= Math.Min(FewExceptions, Count / 8);

        // The largest of n normal values is about √(2 log n) out, and must not be called a spike.
        double spikeDistance = Math.Max(SpikeDistance, 1.8 + Math.Sqrt(2 * Math.Log(Count)));
        for (int step = 0; step < Count; step++)
        {
            double deviation = 1 / Math.Sqrt(Precisions[step]);
            double distance = (stable[step] - medians[step]) / deviation;
            if (Math.Abs(distance) > ClipDistance)
            {
                IsSpike[step] = isNoiseFree || Math.Abs(distance) > spikeDistance;
                double kept = IsSpike[step] ? 0 : Math.CopySign(ClipDistance * deviation, distance);
                Values[step] = series.Destabilize(medians[step] + kept, step);
            }
        }
    }

    /// <summary>The least length at which outliers of this share seldom make up most of a median's window.</summary>
    private int Lengthen(int length, double share, int places)
    {
        double chance = 1 - Math.Min(share, MaxOutlierShare);
        while (length < series.Count / 8 && places * Binomial.CDF(chance, (2 * length) - 1, length - 1) > ClusterChance)
        {
            length++;
        }

        return length;
    }

    /// <summary>The share of the values that are outliers on the side that has more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OutlierShare(double[] stable, double[] medians)
    {
        int above = 0;
        int below = 0;
        for (int step = 0; step < stable.Length; step++)
        {
            double distance = (stable[step] - medians[step]) * Math.Sqrt(Precisions[step]);
            above += distance > ClipDistance ? 1 : 0;
            below += distance < -ClipDistance ? 1 : 0;
        }

        return (double)Math.Max(above, below) / stable.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] RunningMedians(double[] stable, CancellationToken cancellation)
    {
        int count = stable.Length;
        double[] medians = new double[count];
        double[] window = new double[(2 * Lengths.Inside) - 1];
        for (int step = 0; step < count; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            int half = Math.Clamp(Math.Min(step, count - 1 - step), Lengths.AtEnds - 1, Lengths.Inside - 1);
            var values = window.AsSpan(0, (2 * half) + 1);
            stable.AsSpan(Math.Clamp(step - half, 0, count - values.Length), values.Length).CopyTo(values);
            medians[step] = OrderStatistics.Select(values, half);
        }

        return medians;
    }
}
