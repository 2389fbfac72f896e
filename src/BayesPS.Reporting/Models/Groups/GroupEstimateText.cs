using BayesPS.Engine.Exact;
using BayesPS.Engine.Groups;

namespace BayesPS.Reporting;

/// <summary>A group's estimate, and its method, in words.</summary>
internal static class GroupEstimateText
{
    public static string Finding(GroupEstimateResult result, FitContext context)
    {
        var summary = result.Summary;
        var text = new MeasurandText(result.Measurand, context.Measured, summary.Interval.Median);
        string whose = summary.Name is null ? "" : $" for {GroupNames.InSentence(summary.Name, context.GroupBy)}";
        string sentence = $"From {Evidence(result.Measurand, summary)}, the {text.Quantity}{whose} is "
            + $"{text.At(summary.Interval, result.Level)}.";
        return result is { Threshold: { } threshold, Exceedance: { } exceedance }
            ? $"{sentence} The probability that it is above {text.Exact(threshold)} is {Wording.Chance(exceedance)}."
            : sentence;
    }

    public static string Chance(double? probability) =>
        probability is { } known ? Wording.Chance(known) : Wording.Absent;

    public static string Method(Measurand measurand) => (measurand.Quantile, measurand.Family) switch
    {
        (not null, _) => "A quantile has the posterior of the Bayesian bootstrap, which assumes no distribution.",
        (_, ValueFamily.LogNormal) => "The logarithms are normal, each group with its own mean and σ, and prior 1/σ.",
        (_, ValueFamily.Binomial) => "Each group's trials are independent, and its proportion has Jeffreys's prior.",
        (_, ValueFamily.Poisson) => "Each group's counts are Poisson, and its rate has Jeffreys's prior.",
        _ => "The values are normal, each group with its own mean and σ, and prior 1/σ.",
    };

    private static string Evidence(Measurand measurand, GroupSummary summary) => measurand.Family switch
    {
        ValueFamily.Binomial => $"{Wording.Whole(summary.Events)} in {Wording.Whole(summary.Size)}",
        ValueFamily.Poisson => Wording.Count((long)summary.Events!.Value, "event"),
        _ => Wording.Count(summary.Count, "value"),
    };
}
