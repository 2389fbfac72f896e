using BayesPS.Cmdlets;
using BayesPS.Engine.Groups;
using BayesPS.Reporting;

namespace BayesPS;

/// <summary>One group against the baseline.</summary>
public sealed class GroupComparison : BayesFit, IResultRow, IViewedRow
{
    private readonly GroupComparisonResult result;

    internal GroupComparison(GroupComparisonResult result, FitContext context)
        : base(result, context) => this.result = result;

    /// <summary>The group that is compared with the baseline.</summary>
    public override string? Group => result.GroupName;

    /// <summary>The group that it is compared with.</summary>
    public string Baseline => result.BaselineName;

    /// <summary>The value of -Within; (all) in the row of -Summary; otherwise null.</summary>
    public string? Within => result.Within;

    /// <summary>What is compared: Mean, GeometricMean, Median, a percentile such as P95, Proportion or Rate.</summary>
    public string Statistic => result.Measurand.Statistic;

    /// <summary>The posterior median of the group's own quantity.</summary>
    public double? GroupEstimate => result.Group?.Interval.Median;

    /// <summary>The posterior median of the baseline's quantity.</summary>
    public double? BaselineEstimate => result.Baseline?.Interval.Median;

    /// <summary>The posterior median of group − baseline; null in the row of -Summary.</summary>
    public double? Difference => result.Difference?.Median;

    /// <summary>The lower end of the difference's central credible interval.</summary>
    public double? Lower => result.Difference?.Lower;

    /// <summary>The upper end of the difference's central credible interval.</summary>
    public double? Upper => result.Difference?.Upper;

    /// <summary>The posterior median of group / baseline; null unless both are surely positive.</summary>
    public double? Ratio => result.Ratio?.Median;

    /// <summary>The lower end of the ratio's interval.</summary>
    public double? RatioLower => result.Ratio?.Lower;

    /// <summary>The upper end of the ratio's interval.</summary>
    public double? RatioUpper => result.Ratio?.Upper;

    /// <summary>The probability that the group is above the baseline by more than the tolerance.</summary>
    public double? ProbabilityHigher => result.ProbabilityHigher;

    /// <summary>The probability that it is below the baseline by more than the tolerance.</summary>
    public double? ProbabilityLower => result.ProbabilityLower;

    /// <summary>The probability that it is within the tolerance of the baseline.</summary>
    public double? ProbabilityEquivalent => result.ProbabilityEquivalent;

    /// <summary>Higher, Lower, Equivalent or Undecided.</summary>
    public string? Verdict => result.Verdict?.ToString();

    /// <summary>The label that was counted; null if the values are not labels.</summary>
    public string? Event => result.Measurand.Event;

    /// <summary>s if the values are durations; otherwise null.</summary>
    public string? Unit => result.Measurand.IsDuration ? "s" : null;

    /// <summary>The probability of this row's intervals, which -Simultaneous raises.</summary>
    public double Level => result.Level;

    /// <summary>The result in two sentences.</summary>
    public string Finding => new ComparisonText(result, Context).Finding;

    /// <summary>What is doubtful about this comparison; null if nothing is.</summary>
    public string? Warning => result.Warnings.Count > 0 ? string.Join(' ', result.Warnings) : null;

    // A report takes a group that recurs for a second run, so each value of -Within needs a name of its own.
    FitContext IResultRow.ReportContext => Context with { Group = Within is null ? Group : $"{Group} in {Within}" };

    string? IViewedRow.View => Within is null ? null : "Within";

    internal static ResultKind Kind => ResultKind.OneRow<GroupComparisonResult>(
        "GroupComparison", (result, context) => new GroupComparison(result, context));
}
