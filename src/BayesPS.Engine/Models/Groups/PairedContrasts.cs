using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>
/// Paired means. The mean of y − r·x has a t posterior for any r, which gives the difference at r = 1, and the ratio
/// as Fieller's interval does.
/// </summary>
internal sealed class PairedMeanContrast(PairedSummary pairs) : Contrast
{
    private readonly double difference = pairs.Difference!.Parameters[0];
    private readonly double error = pairs.Difference.Parameters[1];
    private readonly Distribution student =
        ContinuousDistribution.Student(0, 1, pairs.Difference.Parameters[2], onLogs: false);

    protected override double NotPositive =>
        student.Above(Math.Min(pairs.BaselineMean / pairs.BaselineError, Score(-1)));

    public override double Difference(double probability) => difference + (error * student.Quantile(probability));

    public override double Ratio(double probability)
    {
        double target = student.Quantile(probability);
        double centre = difference / pairs.BaselineMean;
        double spread = ErrorAt(centre) / pairs.BaselineMean;
        double root = MonotoneRoot.Find(u => -Score(centre + (spread * u)) - target, target, 1, 1e-10);
        return 1 + centre + (spread * root);
    }

    public double RatioAtMost(double ratio) => student.Above(Score(Math.Min(ratio, 1e100) - 1));

    public override (double Higher, double Lower) Chances(Tolerance tolerance)
    {
        double share = Math.CopySign(tolerance.Relative, pairs.BaselineMean);
        double higher = student.AtMost(Score(share, tolerance.Absolute));
        double lower = student.Above(Score(-share, -tolerance.Absolute));
        return (higher, Math.Min(lower, 1 - higher));
    }

    /// <summary>The t statistic of the mean of (y − x) − share·x − shift.</summary>
    private double Score(double share, double shift = 0) =>
        (difference - (share * pairs.BaselineMean) - shift) / ErrorAt(share);

    private double ErrorAt(double share)
    {
        double variance = (error * error) - (2 * share * pairs.Covariance) + Math.Pow(share * pairs.BaselineError, 2);

        // Exactly proportional values leave only the rounding of this sum.
        return Math.Sqrt(Math.Max(variance, 1e-14 * error * error));
    }
}

/// <summary>Paired log ratios. A difference is that which the ratio makes to the baseline's geometric mean.</summary>
internal sealed class PairedLogContrast(Distribution ratio, double baseline) : Contrast
{
    protected override double NotPositive => 0;

    public override double Difference(double probability) => baseline * (Ratio(probability) - 1);

    public override double Ratio(double probability) => ratio.Quantile(probability);

    public override (double Higher, double Lower) Chances(Tolerance tolerance)
    {
        double share = tolerance.Beside(baseline) / baseline;
        return (ratio.Above(1 + share), ratio.Below(1 - share));
    }
}

/// <summary>A quantile of the pairs' differences, and the same quantile of their ratios.</summary>
internal sealed class PairedQuantileContrast(Distribution difference, Distribution? ratio) : Contrast
{
    protected override double NotPositive => ratio is null ? 1 : 0;

    public override double Difference(double probability) => difference.Quantile(probability);

    public override double Ratio(double probability) => ratio!.Quantile(probability);

    public override (double Higher, double Lower) Chances(Tolerance tolerance)
    {
        if (tolerance.Relative == 0)
        {
            return (difference.Above(tolerance.Absolute), difference.Below(-tolerance.Absolute));
        }

        if (ratio is null)
        {
            throw new BayesException(
                "NotPositive", "Some pairs have a value that is not positive, and so no ratio. Give -Tolerance.");
        }

        return (ratio.Above(1 + tolerance.Relative), ratio.Below(1 - tolerance.Relative));
    }
}
