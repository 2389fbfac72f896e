using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Normal;

/// <summary>The posterior of a normal population's mean, <c>Mu</c>, and standard deviation, <c>Sigma</c>.</summary>
public sealed record NormalResult : ISampledResult
{
    [JsonPropertyName("Observations")]
    public required long Observations { get; init; }

    [JsonPropertyName("SampleMean")]
    public required double SampleMean { get; init; }

    /// <summary>With divisor n − 1.</summary>
    [JsonPropertyName("SampleStdDev")]
    public required double SampleStdDev { get; init; }

    [JsonPropertyName("Priors")]
    public required NormalPriors Priors { get; init; }

    /// <summary>The share of the proposals for μ that were accepted after warm-up.</summary>
    [JsonPropertyName("MuAcceptance")]
    public required double MuAcceptance { get; init; }

    /// <summary>The share of the proposals for σ that were accepted after warm-up.</summary>
    [JsonPropertyName("SigmaAcceptance")]
    public required double SigmaAcceptance { get; init; }

    [JsonPropertyName("Posterior")]
    public required Posterior Posterior { get; init; }

    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public bool Converged => Posterior.Converged;

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => Posterior.Estimates;
}
