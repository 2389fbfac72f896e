using BayesPS.Engine.Changes;
using BayesPS.Engine.Exact;

namespace BayesPS.Reporting;

/// <summary>Changes of level in words.</summary>
internal static class ChangeText
{
    public static MeasurandText TextOf(ChangePointResult result, FitContext context) =>
        new(result.Measurand, context.Measured, result.Typical);

    /// <summary>"The mean of Flow fell from 1098 to 850 (-23%) at Year 1899. The probability of ... is 98%."</summary>
    public static string Finding(ChangePointResult result, LevelChange change, FitContext context)
    {
        string window = change.Earliest.Index == change.Latest.Index
            ? "just there"
            : $"between {change.Earliest} and {change.Latest}";
        string subject = context.Group is null ? "The" : $"For {context.Group}, the";
        return $"{subject} {TextOf(result, context).Quantity} {Movement(result, change, context)}. "
            + $"The probability of a change {window} is {Wording.Chance(change.Probability)}.";
    }

    /// <summary>A whole series in a sentence or two.</summary>
    public static string Summary(ChangePointResult result, FitContext context)
    {
        var text = TextOf(result, context);
        string values = Wording.Count(result.Observations, "value");
        string omitted = result.Omitted == 0
            ? ""
            : $" Left out as too small or not probable enough: {Wording.Count(result.Omitted, "change")}.";
        string whose = context.Group is null ? text.Quantity : $"{text.Quantity} for {context.Group}";
        return result.Changes switch
        {
            [] when result.Levels.Segments is [{ HasTrend: false }] => $"No change was found in {values}. "
                + $"The {whose} is {text.At(result.Levels.At(0, result.Multiplier), result.Level)}.",
            [] => $"No change in the {whose} is reported in {values}.{omitted}",
            [var only] => Finding(result, only, context) + omitted,
            [.., var last] => $"The {whose} changed {Wording.Whole(result.Changes.Length)} times in {values}. "
                + $"The last time, it {Movement(result, last, context)}.{omitted}",
        };
    }

    public static string Method(Measurand measurand)
    {
        string noise = measurand.Family switch
        {
            ValueFamily.Binomial => "binomial counts",
            ValueFamily.Poisson => "Poisson counts",
            ValueFamily.LogNormal => "normal noise on the logarithms",
            _ => "normal noise",
        };
        return $"A product-partition model with {noise}, summed over partitions with no simulation. "
            + "Each segment is flat or has a straight trend. The size and correlation of the noise are estimated from "
            + "the series, and spikes are set aside. The intervals of the levels take the changes as known.";
    }

    private static string Movement(ChangePointResult result, LevelChange change, FitContext context)
    {
        var text = TextOf(result, context);
        var before = result.Levels.At(change.StepBefore, result.Multiplier);
        var after = result.Levels.At(change.StepAfter, result.Multiplier);
        string size = result.RatioOf(change) is { } ratio ? $" ({MeasurandText.Change(ratio)})" : "";
        string label = change.At.Label is null ? "" : $" ({change.At.Label})";
        string place = change.At switch
        {
            { IsDate: true } => "on",
            _ => $"at {context.Column("OrderBy") ?? "value"}",
        };
        return $"{(after.Median > before.Median ? "rose" : "fell")} from {text.Centre(before)} to {text.Centre(after)}"
            + $"{size} {place} {change.At}{label}";
    }
}
