using BayesPS.Cmdlets;
using BayesPS.Engine.Groups;
using BayesPS.Reporting;

namespace BayesPS;

/// <summary>One group's mean, quantile, proportion or rate.</summary>
public sealed class GroupEstimate : BayesFit, IViewedRow
{
    private readonly GroupEstimateResult result;

    internal GroupEstimate(GroupEstimateResult result, FitContext context)
        : base(result, context) => this.result = result;

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>What is estimated: Mean, GeometricMean, Median, a percentile such as P95, Proportion or Rate.</summary>
    public string Statistic => result.Measurand.Statistic;

    /// <summary>The posterior median.</summary>
    public double Estimate => result.Summary.Interval.Median;

    /// <summary>The lower end of the central credible interval.</summary>
    public double Lower => result.Summary.Interval.Lower;

    /// <summary>The upper end of the central credible interval.</summary>
    public double Upper => result.Summary.Interval.Upper;

    /// <summary>The probability that the quantity is above Threshold; null without one.</summary>
    public double? Exceedance => result.Exceedance;

    /// <summary>The probability that this group's quantity is the highest of all; null for a group alone.</summary>
    public double? ProbabilityHighest => result.ProbabilityHighest;

    /// <summary>The probability that it is the lowest of all; null for a group alone.</summary>
    public double? ProbabilityLowest => result.ProbabilityLowest;

    /// <summary>The value that was given to -Threshold.</summary>
    public double? Threshold => result.Threshold;

    /// <summary>The label that was counted; null if the values are not labels.</summary>
    public string? Event => result.Measurand.Event;

    /// <summary>The number of events or successes, for a proportion or a rate.</summary>
    public double? Events => result.Summary.Events;

    /// <summary>s if the values are durations; otherwise null.</summary>
    public string? Unit => result.Measurand.IsDuration ? "s" : null;

    /// <summary>The probability of the interval.</summary>
    public double Level => result.Level;

    /// <summary>The result in a sentence.</summary>
    public string Finding => GroupEstimateText.Finding(result, Context);

    /// <summary>What is doubtful about this group's estimate; null if nothing is.</summary>
    public string? Warning => result.Warnings.Count > 0 ? string.Join(' ', result.Warnings) : null;

    internal static ResultKind Kind => ResultKind.OneRow<GroupEstimateResult>(
        "GroupEstimate", (result, context) => new GroupEstimate(result, context));

    string? IViewedRow.View => (Threshold, Group) switch
    {
        (not null, _) => "Threshold",
        (_, not null) => "Ranked",
        _ => null,
    };
}
