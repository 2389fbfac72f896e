using BayesPS.Cmdlets;
using BayesPS.Engine.Spatial;

namespace BayesPS;

/// <summary>
/// A fitted spatial model. Get-BayesEstimate gives its covariates' coefficients, standard errors and intervals.
/// </summary>
public sealed class SglmmFit : BayesFit
{
    internal SglmmFit(SglmmResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The distribution of the response.</summary>
    public string Family => Model.Options.Family.ToString();

    /// <summary>The method that was used; never Auto.</summary>
    public string Method => Model.Method.ToString();

    /// <summary>The number of distinct places.</summary>
    public int Sites => Model.Sites;

    /// <summary>The mean latent value where every covariate is zero or at its baseline.</summary>
    public double Intercept => Model.Parameters.Coefficients[0];

    /// <summary>
    /// The variance of the spatial field. For Bayes, this and the other positive parameters are posterior medians.
    /// </summary>
    public double Variance => Estimate(nameof(Variance)) ?? 0;

    /// <summary>
    /// The Matérn range, in the coordinates' units or in kilometres. Correlation is about 0.14 at twice it. Null when
    /// the variance is zero.
    /// </summary>
    public double? Range => Estimate(nameof(Range));

    /// <summary>The Matérn smoothness, given or estimated.</summary>
    public double? Smoothness =>
        Model.Options.EstimateSmoothness ? Estimate(nameof(Smoothness)) : Model.Options.Smoothness;

    /// <summary>The variance of the independent effect of each row; null without one.</summary>
    public double? Nugget => Estimate(nameof(Nugget));

    /// <summary>The negative binomial's dispersion; null for other families, and when it is infinite.</summary>
    public double? Dispersion => Estimate(nameof(Dispersion));

    /// <summary>The parameters that ended on their boundary, or null.</summary>
    public string? Boundary => Model.Boundary.Count == 0 ? null : string.Join(", ", Model.Boundary);

    /// <summary>The maximised log-likelihood, with all constants; null for the pairwise methods and Bayes.</summary>
    public double? LogLikelihood => Model.LogLikelihood;

    /// <summary>Akaike's criterion: lower is better.</summary>
    public double? Aic => Model.Aic;

    /// <summary>The steps that the search took.</summary>
    public int Iterations => Model.Iterations;

    /// <summary>The greatest distance within a pair, for QPEM and APEM.</summary>
    public double? Radius => Model.Radius;

    /// <summary>The number of pairs, for QPEM and APEM.</summary>
    public long? Pairs => Model.Pairs;

    /// <summary>The draws in each step, for MCEMG.</summary>
    public int? Samples => Model.Samples;

    /// <summary>The neighbours of each site, for Vecchia, and for EP at many sites.</summary>
    public int? Neighbors => Model.Neighbors;

    /// <summary>
    /// By how many standard errors the Laplace approximation puts the estimates off; above 0.3 it is not to be
    /// believed. Null for EP, MCEMG and QPEM.
    /// </summary>
    public double? LaplaceError => Model.LaplaceError;

    /// <summary>The formula, if one was given.</summary>
    public string? Formula => Model.Data.Design?.Source.Text;

    /// <summary>For Bayes, the largest R-hat of any parameter; at most 1.01 when the chains agree.</summary>
    public double? MaxRhat => Model.Draws?.MaxRhat;

    /// <summary>For Bayes, the smallest bulk or tail effective sample size of any parameter.</summary>
    public double? MinEss => Model.Draws?.MinEss;

    /// <summary>For Bayes, the number of chains.</summary>
    public int? Chains => Model.Draws?.Options.Chains;

    /// <summary>For Bayes, the draws kept per chain.</summary>
    public int? Draws => Model.Draws?.Options.Draws;

    /// <summary>For Bayes, the priors in force.</summary>
    public string? Priors =>
        Model.Draws is null ? null : string.Join("; ", Model.Priors.Select(each => $"{each.Parameter} ~ {each.Prior}"));

    /// <summary>The probability of the intervals.</summary>
    public double Level => Model.Options.Level;

    /// <summary>
    /// The seed that repeats an MCEMG or Bayes fit; null for the other methods, whose results do not depend on one.
    /// </summary>
    public int? Seed => Model.Method is SglmmMethod.MCEMG or SglmmMethod.Bayes ? Model.Options.Seed : null;

    internal static ResultKind Kind =>
        ResultKind.OneRow<SglmmResult>("Spatial", (result, context) => new SglmmFit(result, context));

    internal SglmmResult Model => (SglmmResult)Result;

    private double? Estimate(string parameter) =>
        Model.Estimates.FirstOrDefault(estimate => estimate.Parameter == parameter)?.Estimate;
}
