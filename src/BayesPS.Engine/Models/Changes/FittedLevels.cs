using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Changes;

/// <summary>The level of a series at each step, given its boundaries.</summary>
/// <param name="Family">The family of the values.</param>
/// <param name="Segments">The segments, in order.</param>
/// <param name="Origin">As in <see cref="StepSeries"/>.</param>
/// <param name="Scale">As in <see cref="StepSeries"/>.</param>
/// <param name="Freedom">The degrees of freedom of the noise.</param>
internal sealed record FittedLevels(
    [property: JsonPropertyName("Family")] ValueFamily Family,
    [property: JsonPropertyName("Segments")] FittedSegment[] Segments,
    [property: JsonPropertyName("Origin")] double Origin,
    [property: JsonPropertyName("Scale")] double Scale,
    [property: JsonPropertyName("Freedom")] double Freedom)
{
    /// <summary>The number of standard errors on each side of an interval at this level.</summary>
    public double Multiplier(double level) => Family is ValueFamily.Binomial or ValueFamily.Poisson || Freedom > 1000
        ? CriticalValue.OfNormal(level)
        : ContinuousDistribution.Student(0, 1, Freedom, onLogs: false).Quantile((1 + level) / 2);

    public double At(int step) => At(step, 0).Median;

    /// <summary>The level with its interval, which for counts is Wilson's, at their effective size.</summary>
    public CredibleInterval At(int step, double multiplier)
    {
        var segment = SegmentAt(step);
        double level = segment.LevelAt(step);
        double square = multiplier * multiplier * segment.VarianceAt(step);
        if (Family is ValueFamily.Gaussian or ValueFamily.LogNormal)
        {
            return new(Restore(level), Restore(level - Math.Sqrt(square)), Restore(level + Math.Sqrt(square)));
        }

        bool isShare = Family == ValueFamily.Binomial;
        double ceiling = isShare ? 1 : double.MaxValue;
        level = Math.Clamp(level, 0, ceiling);
        double half = Math.Sqrt((square * SegmentEvidence.VarianceFunction(Family, level)) + (square * square / 4));
        double divisor = isShare ? 1 + square : 1;
        double lower = (level + (square / 2) - half) / divisor;
        double upper = (level + (square / 2) + half) / divisor;
        return new(level, Math.Clamp(lower, 0, level), Math.Clamp(upper, level, ceiling));
    }

    public FittedSegment SegmentAt(int step)
    {
        int low = 0;
        int high = Segments.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Segments[middle].End <= step)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return Segments[low];
    }

    private double Restore(double standard)
    {
        double value = Origin + (Scale * standard);
        return Math.Clamp(Family == ValueFamily.LogNormal ? Math.Exp(value) : value, double.MinValue, double.MaxValue);
    }
}
