namespace BayesPS.Engine.Mcmc;

/// <summary>A fit made by a sampler.</summary>
public interface ISampledResult : IFitResult
{
    Posterior Posterior { get; }
}
