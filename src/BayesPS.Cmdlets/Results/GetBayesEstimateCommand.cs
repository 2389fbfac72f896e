using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Gives a fit's estimates, intervals and diagnostics, one row a parameter.</summary>
/// <remarks>
/// <para>
/// For a sampler, Estimate is the posterior mean and Lower and Upper enclose the central credible interval. Trust the
/// row when Rhat is at most 1.01 and EssBulk and EssTail are at least 400.
/// </para>
/// <para>
/// For a likelihood fit, Estimate is the maximum, StdDev is the standard error, and the figures that need draws are
/// null. Exact results, such as the rows of Get-DirichletPosteriorMean, come out in the same form.
/// </para>
/// <para>
/// The table shows the main columns. Format-List shows the quartiles, the Monte Carlo error and any note as well.
/// </para>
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
    private const string HighestDensity = nameof(HighestDensity);

    private (IFitResult? Result, Posterior? Posterior) drawn;

    /// <summary>
    /// The kernel's standard deviation for Mode, in the parameter's units, as in Get-BayesDensity. By default it is
    /// chosen from the draws.
    /// </summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? Bandwidth { get; set; }

    /// <summary>The probability of the intervals; by default, that of the fit.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    /// <summary>
    /// Central, the default, leaves the same probability on each side. HighestDensity is the shortest interval with
    /// its probability, which suits a skewed posterior; it needs a fit with draws.
    /// </summary>
    [Parameter]
    [ValidateSet("Central", HighestDensity)]
    public string Interval { get; set; } = "Central";

    private protected override void Read(IResultRow fit)
    {
        var options = new EstimateOptions
        {
            Level = Level,
            Bandwidth = Bandwidth,
            HighestDensity = Interval.Equals(HighestDensity, StringComparison.OrdinalIgnoreCase),
            Cancellation = Cancellation,
        };
        var (parameters, effects) = Wanted(fit);
        var revised = Run("Summarising", _ => options.HighestDensity && fit.Result.Draws is null
            ? ShortestFromNewDraws(fit, parameters, options)
            : fit.Result.Revise(parameters, options));
        var estimates = revised.Concat(Summarise(effects, fit, options));
        foreach (var estimate in estimates)
        {
            Emit(new BayesEstimate(fit.Group, estimate), fit.Result.Draws is null ? WithoutDraws : null);
        }
    }

    // Draws that a result makes on demand are in the order of its estimates, and serve all its rows.
    private IReadOnlyList<ParameterEstimate> ShortestFromNewDraws(
        IResultRow fit, IReadOnlyList<ParameterEstimate> parameters, EstimateOptions options)
    {
        if (!ReferenceEquals(drawn.Result, fit.Result))
        {
            drawn = (fit.Result, fit.Result.GetDraws(Cancellation));
        }

        var posterior = drawn.Posterior ?? throw new BayesException(
            "NoDraws", $"This {fit.GetType().Name} keeps no draws, which -Interval HighestDensity needs.");
        string[] names = [.. fit.Result.Estimates.Select(estimate => estimate.Parameter)];
        double level = options.Level ?? posterior.Options.Level;
        return [.. parameters.Select(estimate => DrawSummary.WithShortestInterval(
            estimate, posterior.Parameters[Array.IndexOf(names, estimate.Parameter)], level, Cancellation))];
    }

    private IReadOnlyList<ParameterEstimate> Summarise(
        Func<ParameterDraws>[] effects, IResultRow fit, EstimateOptions options)
    {
        if (effects.Length == 0)
        {
            return [];
        }

        double level = fit.Result.Draws!.Options.Level;
        return Run("Summarising the group effects", progress => DrawSummary
            .OfEach(effects.Length, index => effects[index](), level, null, 0, progress, Cancellation)
            .Select((estimate, index) => DrawSummary.Revise(estimate, effects[index](), options, level))
            .ToArray());
    }

    /// <summary>A name is looked for in the whole result, since it may belong to another of its rows.</summary>
    private (IReadOnlyList<ParameterEstimate> Parameters, Func<ParameterDraws>[] Effects) Wanted(IResultRow fit)
    {
        var (names, effects) = Choose(fit, fit.Result.Estimates.Select(estimate => estimate.Parameter));
        var own = fit.Estimates.ToLookup(estimate => estimate.Parameter);
        return (Parameter is null ? fit.Estimates : [.. names.SelectMany(name => own[name])], effects);
    }
}
