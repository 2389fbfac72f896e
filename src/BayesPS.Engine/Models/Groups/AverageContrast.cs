using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>The geometric mean of several ratios, from the cells of <see cref="RatioAverage"/>.</summary>
internal sealed class AverageContrast(DiscreteDistribution cells) : Contrast
{
    private const double Rounding = 1e-9;

    /// <summary>
    /// Quantiles of tied data put real mass on single ratios, such as exactly 1. Otherwise a value stands for a cell
    /// round it, and probabilities are interpolated.
    /// </summary>
    private readonly bool hasAtoms = cells.Weights.Max() > 0.05;

    private readonly double[] midProbabilities =
        [.. cells.Weights.Select((weight, index) => cells.Cumulative[index] + (weight / 2))];

    protected override double NotPositive => 0;

    /// <summary>Comparisons on different scales have no common difference.</summary>
    public override double Difference(double probability) => double.NaN;

    public override double Ratio(double probability) =>
        hasAtoms ? cells.Quantile(probability) : Interpolate(midProbabilities, cells.Values, probability);

    public override (double Higher, double Lower) Chances(Tolerance tolerance) =>
        (1 - AtMost(1 + tolerance.Relative + Rounding), AtMost(1 - tolerance.Relative - Rounding));

    private static double Interpolate(double[] from, double[] to, double point)
    {
        int next = Array.FindIndex(from, value => value >= point);
        if (next <= 0)
        {
            return next == 0 ? to[0] : to[^1];
        }

        return double.Lerp(to[next - 1], to[next], (point - from[next - 1]) / (from[next] - from[next - 1]));
    }

    private double AtMost(double ratio) =>
        hasAtoms ? cells.AtMost(ratio) : Interpolate(cells.Values, midProbabilities, ratio);
}
