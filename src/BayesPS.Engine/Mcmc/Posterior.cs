using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>A sampler's draws, with their summaries and the verdict on convergence.</summary>
public sealed record Posterior
{
    public required SamplerOptions Options { get; init; }

    public required IReadOnlyList<ParameterDraws> Parameters { get; init; }

    public required IReadOnlyList<ParameterEstimate> Estimates { get; init; }

    /// <summary>Whether R-hat ≤ 1.01 and bulk and tail ESS ≥ 400 for every parameter that varies.</summary>
    public required bool Converged { get; init; }

    /// <summary>What to change when <see cref="Converged"/> is false.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public double? MaxRhat => Estimates.Max(estimate => estimate.Rhat);

    [JsonIgnore]
    public double? MinEss => Estimates.SelectMany(estimate => new[] { estimate.EssBulk, estimate.EssTail }).Min();

    /// <summary>The summary of the named parameter, or null if it was not sampled.</summary>
    public ParameterEstimate? Find(string parameter) => Estimates.FirstOrDefault(estimate => estimate.Parameter == parameter);
}
