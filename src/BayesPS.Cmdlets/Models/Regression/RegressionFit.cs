using BayesPS.Cmdlets;
using BayesPS.Engine.Regression;

namespace BayesPS;

/// <summary>
/// A regression's posterior. Get-BayesEstimate gives its coefficients, and Get-RegressionEffect their meaning.
/// </summary>
public sealed class RegressionFit : SampledFit
{
    internal RegressionFit(RegressionResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public override string? Group => Context.Group;

    /// <summary>The formula, as it was given.</summary>
    public string Formula => Regression.Model.Design.Source.Text;

    /// <summary>The distribution of the response.</summary>
    public string Family => Regression.Model.Coding.Family.ToString();

    /// <summary>For a response of two outcomes, the one whose probability is modelled.</summary>
    public string? Event => Regression.Model.IsOrdinal ? null : Regression.Model.Coding.Levels?[0];

    /// <summary>
    /// The share of the response's variance that the fit explains, group effects included, as a posterior median.
    /// It is on the log scale for LogNormal, and null for ordered levels or censored rows.
    /// </summary>
    public double? RSquared => Regression.RSquared;

    /// <summary>
    /// The kept trajectories that diverged, after any retries. Any at all means that the fit has not converged.
    /// </summary>
    public int Divergences => Regression.Nuts?.Divergences ?? 0;

    /// <summary>NUTS, or Gibbs for a large Gaussian model with several varying intercepts.</summary>
    public string Sampler => Regression.Nuts is null ? "Gibbs" : "NUTS";

    /// <summary>
    /// The priors in force, separated by semicolons. An intercept's or a cut's holds at the predictors' means.
    /// </summary>
    public string Priors =>
        string.Join("; ", Regression.Model.Priors.Select(each => $"{each.Parameter} ~ {each.Prior}"));

    /// <summary>Whether the draws are from the priors alone.</summary>
    public bool PriorOnly => Regression.Model.PriorOnly;

    internal static ResultKind Kind =>
        ResultKind.OneRow<RegressionResult>("Regression", (result, context) => new RegressionFit(result, context));

    internal RegressionResult Regression => (RegressionResult)Result;
}
