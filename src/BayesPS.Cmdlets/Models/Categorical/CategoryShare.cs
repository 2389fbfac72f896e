using BayesPS.Cmdlets;
using BayesPS.Engine.Categorical;

namespace BayesPS;

/// <summary>The total probability of some categories in one group, and its difference from the baseline's.</summary>
public sealed class CategoryShare : SampledFit, IViewedRow
{
    internal CategoryShare(ShareResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The column that held the reports.</summary>
    public string? Question => Context.Measured;

    /// <summary>The categories that were added up, parted by commas.</summary>
    public string Categories => string.Join(", ", Model.Categories);

    /// <summary>The posterior mean of their total probability.</summary>
    public double Share => Posterior.Find(ShareResult.Share)!.Estimate!.Value;

    /// <summary>The lower end of the interval for Share.</summary>
    public double? Lower => Posterior.Find(ShareResult.Share)?.Lower;

    /// <summary>The upper end of the interval for Share.</summary>
    public double? Upper => Posterior.Find(ShareResult.Share)?.Upper;

    /// <summary>The group whose share is subtracted; null for that group itself, and without groups.</summary>
    public string? Baseline => Difference is null ? null : Model.Baseline;

    /// <summary>The posterior mean of Share less the baseline's.</summary>
    public double? Difference => Posterior.Find(ShareResult.Difference)?.Estimate;

    /// <summary>The lower end of the interval for Difference.</summary>
    public double? DifferenceLower => Posterior.Find(ShareResult.Difference)?.Lower;

    /// <summary>The upper end of the interval for Difference.</summary>
    public double? DifferenceUpper => Posterior.Find(ShareResult.Difference)?.Upper;

    /// <summary>The probability that Share is above the baseline's.</summary>
    public double? ProbabilityHigher => Model.ProbabilityHigher;

    /// <summary>How many of the reports more than one category could have given.</summary>
    public long Ambiguous => Model.Ambiguous;

    string? IViewedRow.View => Model.Question is null ? null : "Questions";

    internal static ResultKind Kind =>
        ResultKind.OneRow<ShareResult>("CategoryShare", (result, context) => new CategoryShare(result, context));

    private ShareResult Model => (ShareResult)Result;
}
