using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>The largest difference that does not matter. At most one of the two is other than zero.</summary>
/// <param name="Absolute">In the units of the values.</param>
/// <param name="Relative">As a share of the baseline.</param>
internal sealed record Tolerance(
    [property: JsonPropertyName("Absolute")] double Absolute,
    [property: JsonPropertyName("Relative")] double Relative)
{
    public double Beside(double baseline) => Absolute + (Relative * Math.Abs(baseline));
}

/// <summary>The joint posterior of a group's quantity and the baseline's. An instance is for one thread.</summary>
internal abstract class Contrast
{
    private const double ReasonableDoubt = 0.001;

    /// <summary>The probability that either quantity is not positive.</summary>
    protected abstract double NotPositive { get; }

    public static Contrast Between(ExactPosterior group, ExactPosterior baseline) =>
        (group.ToDistribution(), baseline.ToDistribution()) switch
        {
            (DiscreteDistribution first, DiscreteDistribution second) => new DiscreteContrast(first, second),
            var (first, second) =>
                new ContinuousContrast((ContinuousDistribution)first, (ContinuousDistribution)second),
        };

    /// <summary>A quantile of group − baseline.</summary>
    public abstract double Difference(double probability);

    /// <summary>A quantile of group / baseline, if <see cref="HasRatio"/>.</summary>
    public abstract double Ratio(double probability);

    /// <summary>The probabilities that the group is above the baseline, and below it, by more than this.</summary>
    public abstract (double Higher, double Lower) Chances(Tolerance tolerance);

    /// <summary>Whether both quantities are so surely positive that a ratio has an interval at this level.</summary>
    public bool HasRatio(double level) => NotPositive < Math.Min(ReasonableDoubt, (1 - level) / 10);
}

/// <summary>A contrast between groups that tell nothing of each other.</summary>
internal abstract class IndependentContrast(Distribution group, Distribution baseline) : Contrast
{
    protected override double NotPositive => Math.Max(group.AtMost(0), baseline.AtMost(0));

    /// <summary>The absolute error that is allowed in a probability.</summary>
    protected virtual double Accuracy => 0;

    public override (double Higher, double Lower) Chances(Tolerance tolerance) => (
        baseline.Expect(value => group.Above(value + tolerance.Beside(value)), Accuracy),
        baseline.Expect(value => group.Below(value - tolerance.Beside(value)), Accuracy));
}
