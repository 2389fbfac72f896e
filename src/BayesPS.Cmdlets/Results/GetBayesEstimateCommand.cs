using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Gives a fit's estimates, intervals and diagnostics, one row a parameter.</summary>
/// <remarks>
/// <para>For a sampler, Estimate is the posterior mean and Lower and Upper enclose the central credible interval. Trust the row when Rhat is at most 1.01 and EssBulk and EssTail are at least 400.</para>
/// <para>For a likelihood fit, Estimate is the maximum, StdDev is the standard error, and the figures that need draws are null. The rows of Get-DirichletPosteriorMean come out in the same form, one a category.</para>
/// <para>The table shows the main columns. Format-List shows the quartiles, the Monte Carlo error and any note as well.</para>
/// </remarks>
/// <example>
/// <summary>Summarise a fit</summary>
/// <code>Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1 | Get-BayesEstimate</code>
/// </example>
/// <example>
/// <summary>Get 50% intervals and smoother modes for each group's Sigma, without sampling again</summary>
/// <code>
/// $fits = Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1
/// $fits | Get-BayesEstimate -Parameter Sigma -Level 0.5 -Bandwidth 5
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "BayesEstimate")]
[OutputType(typeof(BayesEstimate))]
public sealed class GetBayesEstimateCommand : ParameterCmdlet
{
    private const string WithoutDraws = "WithoutDraws";

    /// <summary>The kernel's standard deviation for Mode, in the parameter's units, as in Get-BayesDensity. By default it is chosen from the draws.</summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? Bandwidth { get; set; }

    /// <summary>The probability of the intervals; by default, that of the fit.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    private protected override void Read(BayesFit fit)
    {
        var estimates = ParameterFilter.Choose(fit.Result.Estimates, estimate => estimate.Parameter, Parameter);
        if (Level is not null || Bandwidth is not null)
        {
            estimates = Run("Summarising", _ => Array.ConvertAll(estimates, estimate => Revise(estimate, fit)));
        }

        foreach (var estimate in estimates)
        {
            Emit(new BayesEstimate(fit.Group, estimate), fit is SampledFit ? null : WithoutDraws);
        }
    }

    private protected override void ReadOther(PSObject item)
    {
        if (item.BaseObject is not CategoryPosterior row)
        {
            base.ReadOther(item);
        }
        else if (Level is { } level && level != row.Result.Level)
        {
            throw new BayesException("NoDraws", "A category keeps no draws from which to take another interval. Give -Level to Get-DirichletPosteriorMean.");
        }
        else if (ParameterFilter.Choose(row.Result.Categories, estimate => estimate.Category, Parameter).Any(estimate => estimate.Category == row.Category))
        {
            Emit(new BayesEstimate(row.Group, new() { Parameter = row.Category, Estimate = row.Mean, StdDev = row.StdDev, Lower = row.Lower, Upper = row.Upper, Mcse = row.Mcse }), WithoutDraws);
        }
    }

    private ParameterEstimate Revise(ParameterEstimate estimate, BayesFit fit) =>
        (fit as SampledFit)?.Posterior.Parameters.FirstOrDefault(draws => draws.Name == estimate.Parameter) is { } own ? DrawSummary.Revise(estimate, own, Level, Bandwidth, Cancellation)
        : Level is { } level ? WaldInterval.AtLevel(estimate, level)
        : estimate;
}
