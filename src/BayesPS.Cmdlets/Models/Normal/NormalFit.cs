using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Normal;

namespace BayesPS;

/// <summary>The posterior of a normal population's mean and standard deviation.</summary>
public sealed class NormalFit : SampledFit
{
    internal NormalFit(NormalResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public override string? Group => Context.Group;

    /// <summary>The posterior mean of the population's mean; the median when there are very few values.</summary>
    public double? Mu => MuEstimate.Estimate;

    /// <summary>The lower end of the credible interval for Mu.</summary>
    public double? MuLower => MuEstimate.Lower;

    /// <summary>The upper end of the credible interval for Mu.</summary>
    public double? MuUpper => MuEstimate.Upper;

    /// <summary>
    /// The posterior mean of the population's standard deviation; the median when there are very few values.
    /// </summary>
    public double? Sigma => SigmaEstimate.Estimate;

    /// <summary>The lower end of the credible interval for Sigma.</summary>
    public double? SigmaLower => SigmaEstimate.Lower;

    /// <summary>The upper end of the credible interval for Sigma.</summary>
    public double? SigmaUpper => SigmaEstimate.Upper;

    /// <summary>The share of the proposals for Mu that were accepted after warm-up.</summary>
    public double MuAcceptance => Normal.MuAcceptance;

    /// <summary>The share of the proposals for Sigma that were accepted after warm-up.</summary>
    public double SigmaAcceptance => Normal.SigmaAcceptance;

    internal static ResultKind Kind =>
        ResultKind.OneRow<NormalResult>("Normal", (result, context) => new NormalFit(result, context));

    internal NormalResult Normal => (NormalResult)Result;

    private ParameterEstimate MuEstimate => Posterior.Find(nameof(Mu))!;

    private ParameterEstimate SigmaEstimate => Posterior.Find(nameof(Sigma))!;
}
