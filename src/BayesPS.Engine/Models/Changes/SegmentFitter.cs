using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Changes;

/// <summary>A change of level: its boundary, and the last step before it and the first after it.</summary>
internal readonly record struct LevelShift(Boundary Boundary, int StepBefore, int StepAfter)
{
    /// <summary>Whether it is in doubt, and what else could explain it is a trend.</summary>
    public bool MayBeTrend { get; init; }
}

/// <summary>
/// Fits the level of each segment, and tells the boundaries where it jumps from those where it bends.
/// </summary>
internal sealed class SegmentFitter
{
    /// <summary>Beside a trend, a jump must be this many standard errors, and this many steps' rise.</summary>
    private const double MinJump = 4;

    /// <summary>Noise more correlated than this can hide a trend from its evidence.</summary>
    private const double HighCorrelation = 0.5;

    private const double Doubtful = 0.85;

    private readonly StepSeries series;
    private readonly PartitionModel model;
    private readonly double correlation;
    private readonly double[] sizes;

    public SegmentFitter(StepSeries series, ScreenedSeries screened, PartitionModel model, double correlation)
    {
        this.series = series;
        this.model = model;
        this.correlation = correlation;
        sizes = [.. series.Sizes.Select((size, step) => screened.IsSpike[step] ? 0 : size)];
    }

    public FittedSegment[] Fit(List<Boundary> boundaries)
    {
        int[] edges = [0, .. boundaries.Select(boundary => boundary.Step), series.Count];
        return [.. edges.Zip(edges.Skip(1), (start, end) => Fit(start, end, HasTrend(start, end)))];
    }

    /// <summary>The jumps, and the short ramps from one flat level to another.</summary>
    public List<LevelShift> FindShifts(List<Boundary> boundaries, FittedSegment[] segments)
    {
        var shifts = new List<LevelShift>();
        for (int index = 0; index < boundaries.Count; index++)
        {
            var boundary = boundaries[index];
            if (index + 2 < segments.Length && IsRamp(segments[index], segments[index + 1], segments[index + 2]))
            {
                index++;
                var closing = boundaries[index];
                double probability = Math.Min(boundary.Probability, closing.Probability);
                var whole = new Boundary((boundary.Step + closing.Step) / 2, boundary.First, closing.Last, probability);
                shifts.Add(new(whole, boundary.Step - 1, closing.Step));
            }
            else if (IsJump(segments[index], segments[index + 1]))
            {
                bool mayBeTrend = boundary.Probability < Doubtful
                    && model.Evidence.FavoursTrend(model.MomentsOf(segments[index].Start, segments[index + 1].End));
                shifts.Add(new(boundary, boundary.Step - 1, boundary.Step) { MayBeTrend = mayBeTrend });
            }
        }

        return shifts;
    }

    private static bool IsRamp(FittedSegment before, FittedSegment middle, FittedSegment after)
    {
        double low = Math.Min(before.Mean, after.Mean);
        double high = Math.Max(before.Mean, after.Mean);
        return middle.HasTrend && !before.HasTrend && !after.HasTrend
            && middle.Slope * (after.Mean - before.Mean) > 0
            && middle.Mean > low && middle.Mean < high
            && 2 * middle.Length <= Math.Min(before.Length, after.Length);
    }

    private bool HasTrend(int start, int end)
    {
        var moments = model.MomentsOf(start, end);
        bool isMostlyLine = moments.Slope * moments.Sxy > 0.7 * moments.Syy;
        return end - start > 3
            && (model.Evidence.FavoursTrend(moments) || (correlation > HighCorrelation && isMostlyLine));
    }

    /// <summary>A curve is fitted as pieces that nearly meet, so beside a trend both sides get a slope.</summary>
    private bool IsJump(FittedSegment before, FittedSegment after)
    {
        if (!before.HasTrend && !after.HasTrend)
        {
            return true;
        }

        var left = Fit(before.Start, before.End, hasTrend: true);
        var right = Fit(after.Start, after.End, hasTrend: true);
        double step = after.Start - 0.5;
        double jump = Math.Abs(right.LevelAt(step) - left.LevelAt(step));
        double variance = (VarianceFunction(left) * left.VarianceAt(step))
            + (VarianceFunction(right) * right.VarianceAt(step));
        double rise = Math.Max(Math.Abs(before.Slope), Math.Abs(after.Slope));
        return jump > MinJump * Math.Max(Math.Sqrt(variance), rise)
            && BendCost(before, after) > MinJump * MinJump;
    }

    /// <summary>The rise in χ² if the boundary moves to where the two lines cross, and so is only a bend.</summary>
    private double BendCost(FittedSegment before, FittedSegment after)
    {
        double gap = after.LevelAt(after.Start) - before.LevelAt(after.Start);
        double crossing = Math.Ceiling(after.Start + (gap / (before.Slope - after.Slope)));
        if (!(crossing > before.Start && crossing < after.End))
        {
            return double.PositiveInfinity;
        }

        double rise = 0;
        for (int step = Math.Min((int)crossing, after.Start); step < Math.Max(crossing, after.Start); step++)
        {
            double fromBefore = model.Values[step] - before.LevelAt(step);
            double fromAfter = model.Values[step] - after.LevelAt(step);
            rise += model.Weights[step] * ((fromBefore * fromBefore) - (fromAfter * fromAfter));
        }

        return Math.Sign(crossing - after.Start) * rise / VarianceFunction(before.HasTrend ? before : after);
    }

    private double VarianceFunction(FittedSegment segment) =>
        SegmentEvidence.VarianceFunction(series.Family, segment.Mean);

    /// <summary>Every row counts alike, as in a plain mean or rate; the variances follow from the noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FittedSegment Fit(int start, int end, bool hasTrend)
    {
        double[] weights = sizes.AsSpan(start..end).ContainsAnyExcept(0) ? sizes : series.Sizes;
        var moments = SegmentMoments.Of(series.Values, weights, start, end);
        double meanVariance = 0;
        double slopeVariance = 0;
        hasTrend &= moments.Sxx > 0;
        for (int step = start; step < end; step++)
        {
            double inMean = weights[step] / moments.Weight;
            double inSlope = hasTrend ? weights[step] * (step - moments.MeanX) / moments.Sxx : 0;
            meanVariance += inMean * inMean / model.Weights[step];
            slopeVariance += inSlope * inSlope / model.Weights[step];
        }

        return new(start, end, moments.MeanX, moments.MeanY, hasTrend ? moments.Slope : 0, meanVariance, slopeVariance);
    }
}
