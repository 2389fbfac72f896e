using BayesPS.Engine.Exact;
using BayesPS.Engine.Groups;

namespace BayesPS.Reporting;

/// <summary>A comparison in words, with its numbers rounded alike in a sentence and in a table.</summary>
internal sealed class ComparisonText(GroupComparisonResult result, FitContext context)
{
    /// <summary>Beyond this factor either way, a ratio is not written as a percentage.</summary>
    public const double LargeRatio = 4;

    public MeasurandText Values { get; } =
        new(result.Measurand, context.Measured, result.Baseline?.Interval.Median ?? 1);

    public string GroupName => GroupNames.InSentence(result.GroupName, context.GroupBy);

    public string BaselineName => GroupNames.InSentence(result.BaselineName, context.GroupBy);

    /// <summary>The verdict in one sentence, and the size of the difference in another.</summary>
    public string Finding => $"{MeasurandText.Capitalize(Place + DescribeVerdict())} {DescribeSize()}";

    public string GroupValue => Values.Beside(result.Group?.Interval.Median, result.Difference);

    public string BaselineValue => Values.Beside(result.Baseline?.Interval.Median, result.Difference);

    public string Difference => InPoints(Values.Centre(result.Difference));

    public string DifferenceBounds => InPoints(Values.Bounds(result.Difference));

    public string Change => result.Ratio is { } ratio ? DescribeRatio(ratio.Median) : Wording.Absent;

    public string ChangeBounds =>
        result.Ratio is { } ratio ? $"{DescribeRatio(ratio.Lower)} to {DescribeRatio(ratio.Upper)}" : Wording.Absent;

    /// <summary>The tolerance with its unit; null if there is none.</summary>
    public string? Tolerance => result.Tolerance switch
    {
        { Relative: > 0 } => Wording.Exact(100 * result.Tolerance.Relative) + "%",
        { Absolute: > 0 } => InPoints(Values.Exact(result.Tolerance.Absolute)),
        _ => null,
    };

    private string Place => result switch
    {
        { Average: not null } => $"on average over {Wording.Count(result.Averaged, "comparison")}, ",
        { Within: { } within } => $"in {GroupNames.InSentence(within, GroupNames.WithinColumn(context))}, ",
        _ => "",
    };

    public static bool IsLarge(CredibleInterval ratio) => ratio.Upper > LargeRatio || ratio.Lower < 1 / LargeRatio;

    private string DescribeRatio(double ratio)
    {
        if (IsLarge(result.Ratio!))
        {
            return "×" + (ratio is > 1 and < 100 ? Wording.Number(ratio) : Wording.Roughly(ratio));
        }

        double percent = Math.Round(100 * (ratio - 1), 6);
        string sign = percent > 0 ? "+" : "";
        return $"{sign}{Wording.Number(percent, 2)}%";
    }

    /// <summary>A difference of two percentages is in points, not per cent.</summary>
    private string InPoints(string difference) =>
        result.Measurand.Family == ValueFamily.Binomial && difference.EndsWith('%')
            ? difference[..^1] + " points"
            : difference;

    private string DescribeVerdict()
    {
        string subject = $"the {Values.Quantity}";
        string pair = $"for {GroupName} than for {BaselineName}";
        string margin = Tolerance is null ? "" : $" by more than {Tolerance}";
        string closeness = Tolerance is null ? "" : $", to within {Tolerance}";
        string higher = Wording.Chance(result.ProbabilityHigher ?? 0);
        string lower = Wording.Chance(result.ProbabilityLower ?? 0);
        return result.Verdict switch
        {
            null => $"{subject} has no verdict, which needs -RelativeTolerance in place of -Tolerance.",
            Verdict.Higher => $"{subject} is higher {pair}{margin} (probability {higher}).",
            Verdict.Lower => $"{subject} is lower {pair}{margin} (probability {lower}).",
            Verdict.Equivalent => $"{subject} is the same for {GroupName} as for {BaselineName}{closeness} "
                + $"(probability {Wording.Chance(result.ProbabilityEquivalent!.Value)}).",
            _ when result.IsWithheld => $"there are too few values to decide whether {subject} is "
                + $"{(result.ProbabilityHigher > 0.5 ? "higher" : "lower")} {pair}{margin}.",
            _ => $"the data do not decide whether {subject} is higher {pair}{margin} (probability {higher}) "
                + $"or lower ({lower}).",
        };
    }

    private string DescribeSize()
    {
        string interval = $"{Wording.Level(result.Level)} interval";
        if (result.Difference is null)
        {
            return $"The geometric mean of the changes is {Change} ({interval} {ChangeBounds}).";
        }

        string change = result.Ratio is null ? "" : $", or {Change} ({ChangeBounds})";
        string kind = result.Pairs is null ? "a difference" : "a difference within pairs";
        return $"It is {GroupValue} against {BaselineValue}: "
            + $"{kind} of {Difference} ({interval} {DifferenceBounds}){change}.";
    }
}
