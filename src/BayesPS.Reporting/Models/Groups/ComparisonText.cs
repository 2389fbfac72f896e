using BayesPS.Engine.Exact;
using BayesPS.Engine.Groups;

namespace BayesPS.Reporting;

/// <summary>A comparison in words.</summary>
internal static class ComparisonText
{
    public static MeasurandText TextOf(GroupComparisonResult result, string? column) =>
        new(result.Measurand, column, result.Baseline?.Interval.Median ?? 1);

    /// <summary>The verdict in one sentence, and the size of the difference in another.</summary>
    public static string Finding(GroupComparisonResult result, string? column)
    {
        var text = TextOf(result, column);
        return $"{MeasurandText.Capitalize(Place(result) + Verdict(result, text))} {Size(result, text)}";
    }

    public static string ChangeBounds(CredibleInterval? ratio) => ratio is null
        ? Wording.Absent
        : $"{MeasurandText.Change(ratio.Lower)} to {MeasurandText.Change(ratio.Upper)}";

    /// <summary>The tolerance with its unit; null if there is none.</summary>
    public static string? Tolerance(GroupComparisonResult result, MeasurandText text) => result.Tolerance switch
    {
        { Relative: > 0 } => Wording.Exact(100 * result.Tolerance.Relative) + "%",
        { Absolute: > 0 } => Points(result, text.Exact(result.Tolerance.Absolute)),
        _ => null,
    };

    /// <summary>A difference of two percentages is in points, not per cent.</summary>
    public static string Points(GroupComparisonResult result, string difference) =>
        result.Measurand.Family == ValueFamily.Binomial && difference.EndsWith('%')
            ? difference[..^1] + " points"
            : difference;

    private static string Place(GroupComparisonResult result) => result switch
    {
        { Average: not null } => $"over {Wording.Count(result.Averaged, "comparison")}, ",
        { Within: { } within } => $"in {within}, ",
        _ => "",
    };

    private static string Verdict(GroupComparisonResult result, MeasurandText text)
    {
        string subject = $"the {text.Quantity}";
        string pair = $"for {result.GroupName} than for {result.BaselineName}";
        string? tolerance = Tolerance(result, text);
        string margin = tolerance is null ? "" : $" by more than {tolerance}";
        string higher = Wording.Chance(result.ProbabilityHigher ?? 0);
        string lower = Wording.Chance(result.ProbabilityLower ?? 0);
        return result.Verdict switch
        {
            null => $"{subject} of {result.GroupName} is set against that of {result.BaselineName}.",
            Engine.Groups.Verdict.Higher => $"{subject} is higher {pair}{margin} (probability {higher}).",
            Engine.Groups.Verdict.Lower => $"{subject} is lower {pair}{margin} (probability {lower}).",
            Engine.Groups.Verdict.Equivalent =>
                $"{subject} is the same for {result.GroupName} as for {result.BaselineName}"
                + (tolerance is null ? "" : $", to within {tolerance}")
                + $" (probability {Wording.Chance(result.ProbabilityEquivalent!.Value)}).",
            _ => $"the data do not decide whether {subject} is higher {pair}{margin} (probability {higher}) "
                + $"or lower ({lower}).",
        };
    }

    private static string Size(GroupComparisonResult result, MeasurandText text)
    {
        string interval = $"{Wording.Level(result.Level)} interval";
        if (result.Difference is not { } difference)
        {
            return $"The geometric mean of the changes is {MeasurandText.Change(result.Ratio!.Median)} "
                + $"({interval} {ChangeBounds(result.Ratio)}).";
        }

        string change = result.Ratio is { } ratio
            ? $", or {MeasurandText.Change(ratio.Median)} ({ChangeBounds(ratio)})"
            : "";
        string kind = result.Pairs is null ? "a difference" : "a difference within pairs";
        return $"It is {text.Centre(result.Group!.Interval)} against {text.Centre(result.Baseline!.Interval)}: "
            + $"{kind} of {Points(result, text.Centre(difference))} "
            + $"({interval} {Points(result, text.Bounds(difference))}){change}.";
    }
}
