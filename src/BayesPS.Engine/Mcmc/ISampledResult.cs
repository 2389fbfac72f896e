namespace BayesPS.Engine.Mcmc;

/// <summary>A fit made by a sampler that keeps its draws.</summary>
public interface ISampledResult : IFitResult
{
    Posterior Posterior { get; }

    Posterior? IFitResult.Draws => Posterior;
}
