using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>Contrasts by quadrature: P(Y − X ≤ d) is the expectation over X of P(Y ≤ X + d).</summary>
internal sealed class ContinuousContrast(ContinuousDistribution group, ContinuousDistribution baseline)
    : IndependentContrast(group, baseline)
{
    /// <summary>The slope of a normal distribution's log odds, about, in its central 95%.</summary>
    private const double LogitSlope = 1.8;

    /// <summary>In standard deviations of the contrast, about.</summary>
    private const double RootTolerance = 1e-6;

    protected override double Accuracy => Math.Max(1e-9, RoundingError);

    private double RoundingError => Math.Min(1e-3, Math.Max(group.RoundingError, baseline.RoundingError));

    // The integrand is smoothest when the expectation is over the narrower distribution.
    // Subtracting from 0, unlike negating, never gives −0.
    public override double Difference(double probability)
    {
        double centre = group.Centre - baseline.Centre;
        double spread = double.Hypot(group.Spread, baseline.Spread);
        return baseline.Spread <= group.Spread
            ? Solve(group, baseline, probability, centre, spread, isRatio: false)
            : 0 - Solve(baseline, group, 1 - probability, -centre, spread, isRatio: false);
    }

    public override double Ratio(double probability)
    {
        double centre = Math.Log(group.Centre / baseline.Centre);
        double groupSpread = Math.Asinh(group.Spread / group.Centre);
        double baselineSpread = Math.Asinh(baseline.Spread / baseline.Centre);
        double spread = double.Hypot(groupSpread, baselineSpread);
        double logarithm = baselineSpread <= groupSpread
            ? Solve(group, baseline, probability, centre, spread, isRatio: true)
            : -Solve(baseline, group, 1 - probability, -centre, spread, isRatio: true);
        return Math.Min(Math.Exp(logarithm), double.MaxValue);
    }

    /// <summary>A quantile of wide − narrow, or of log(wide / narrow).</summary>
    private double Solve(
        Distribution wide, Distribution narrow, double probability, double centre, double spread, bool isRatio)
    {
        // The nearer tail is integrated, so that its relative error is small. Steps in sinh reach any heavy tail.
        bool isUpper = probability > 0.5;
        double tail = isUpper ? 1 - probability : probability;
        double tolerance = Math.Max(1e-5 * Math.Min(tail, 0.05), RoundingError);
        double target = MonotoneRoot.Logit(probability);
        double start = Math.Asinh(target / LogitSlope);
        double root = MonotoneRoot.Find(Excess, start, LogitSlope * Math.Cosh(start), RootTolerance);

        // Equal groups must differ by exactly 0, not by the error of the search.
        return ContrastAt(Math.Abs(root) < RootTolerance ? 0 : root);

        double ContrastAt(double u) => Math.Clamp(centre + (spread * Math.Sinh(u)), double.MinValue, double.MaxValue);

        double Excess(double u)
        {
            double factor = isRatio ? Math.Exp(ContrastAt(u)) : 1;
            double shift = isRatio ? 0 : ContrastAt(u);
            double logOdds = isUpper
                ? -MonotoneRoot.Logit(narrow.Expect(value => wide.Above((factor * value) + shift), tolerance))
                : MonotoneRoot.Logit(narrow.Expect(value => wide.AtMost((factor * value) + shift), tolerance));
            return logOdds - target;
        }
    }
}
