using BayesPS.Engine;

namespace BayesPS;

/// <summary>The summary of one parameter. A figure that does not apply is null.</summary>
public sealed class BayesEstimate : IGroupedRow
{
    private readonly ParameterEstimate summary;

    internal BayesEstimate(string? group, ParameterEstimate summary)
    {
        Group = group;
        this.summary = summary;
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group { get; }

    /// <summary>The parameter, named as the fit's property; a covariate is named by its column.</summary>
    public string Parameter => summary.Parameter;

    /// <summary>The posterior mean, or the maximum of the likelihood.</summary>
    public double? Estimate => summary.Estimate;

    /// <summary>The posterior standard deviation, or the standard error of a likelihood fit.</summary>
    public double? StdDev => summary.StdDev;

    /// <summary>The lower end of the interval.</summary>
    public double? Lower => summary.Lower;

    /// <summary>The lower quartile.</summary>
    public double? Q1 => summary.Q1;

    /// <summary>The median.</summary>
    public double? Median => summary.Median;

    /// <summary>The upper quartile.</summary>
    public double? Q3 => summary.Q3;

    /// <summary>The upper end of the interval.</summary>
    public double? Upper => summary.Upper;

    /// <summary>The peak of the kernel density that Get-BayesDensity gives.</summary>
    public double? Mode => summary.Mode;

    /// <summary>
    /// The larger of the rank-normalised split R-hat and its folded form; at most 1.01 when the chains agree.
    /// </summary>
    public double? Rhat => summary.Rhat;

    /// <summary>The effective sample size for the centre of the posterior.</summary>
    public double? EssBulk => summary.EssBulk;

    /// <summary>The effective sample size for the 5% and 95% quantiles, whichever is smaller.</summary>
    public double? EssTail => summary.EssTail;

    /// <summary>The Monte Carlo standard error of Estimate.</summary>
    public double? Mcse => summary.Mcse;

    /// <summary>Why figures are absent, if any are.</summary>
    public string? Note => summary.Note;
}
