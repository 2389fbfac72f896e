using BayesPS.Engine.Mcmc;

namespace BayesPS;

/// <summary>A fit made by a sampler.</summary>
public abstract class SampledFit : BayesFit
{
    private protected SampledFit(ISampledResult result, FitContext context)
        : base(result, context) => Posterior = result.Posterior;

    /// <summary>The largest R-hat of any parameter; at most 1.01 when the chains agree.</summary>
    public double? MaxRhat => Posterior.MaxRhat;

    /// <summary>The smallest bulk or tail effective sample size of any parameter.</summary>
    public double? MinEss => Posterior.MinEss;

    /// <summary>The number of chains.</summary>
    public int Chains => Posterior.Options.Chains;

    /// <summary>The draws kept per chain.</summary>
    public int Draws => Posterior.Options.Draws;

    /// <summary>The probability of the intervals.</summary>
    public double Level => Posterior.Options.Level;

    /// <summary>The seed that repeats this fit.</summary>
    public int Seed => Posterior.Options.Seed;

    internal Posterior Posterior { get; }
}
