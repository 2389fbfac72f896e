using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Directional;

/// <summary>
/// A fitted mixture of directions. <see cref="Posterior"/> holds Clusters, and Kappa and Alpha where they were
/// estimated.
/// </summary>
public sealed record VmfMixtureResult : ISampledResult
{
    [JsonPropertyName("Options")]
    public required VmfMixtureOptions Options { get; init; }

    [JsonPropertyName("Posterior")]
    public required Posterior Posterior { get; init; }

    /// <summary>The observations, in the order given, each with its place in the summary partition.</summary>
    [JsonPropertyName("Members")]
    public required IReadOnlyList<VmfMember> Members { get; init; }

    /// <summary>The clusters of the summary partition, largest first.</summary>
    [JsonPropertyName("Clusters")]
    public required IReadOnlyList<VmfCluster> Clusters { get; init; }

    /// <summary>The distribution of the next direction.</summary>
    [JsonPropertyName("Predictive")]
    public required VmfPredictive Predictive { get; init; }

    /// <summary>The direction of the predictive mean; null if that mean cannot be told from zero.</summary>
    [JsonPropertyName("Mean")]
    public required Direction? Mean { get; init; }

    /// <summary>The length of the predictive mean.</summary>
    [JsonPropertyName("MeanLength")]
    public required double MeanLength { get; init; }

    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public long Observations => Members.Count;

    [JsonIgnore]
    public bool Converged => Posterior.Converged;

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => Posterior.Estimates;
}

/// <summary>One observation of a fitted mixture.</summary>
/// <param name="Observed">The direction as it was given.</param>
/// <param name="Cluster">Its cluster in the summary partition, from 1.</param>
/// <param name="Probability">The posterior probability that it belongs to that cluster.</param>
/// <param name="Mean">The direction of the posterior mean of its λ; null if that mean is zero.</param>
/// <param name="MeanLength">The length of that mean: near 1 when λ is well determined.</param>
public sealed record VmfMember(
    [property: JsonPropertyName("Observed")] Direction Observed,
    [property: JsonPropertyName("Cluster")] int Cluster,
    [property: JsonPropertyName("Probability")] double Probability,
    [property: JsonPropertyName("Mean")] Direction? Mean,
    [property: JsonPropertyName("MeanLength")] double MeanLength);

/// <summary>One cluster of the summary partition.</summary>
/// <param name="Number">Its rank by size, from 1.</param>
/// <param name="Size">The number of its members.</param>
/// <param name="Probability">The mean of its members' probabilities.</param>
/// <param name="Mean">The posterior mean direction; null if the posterior has none.</param>
/// <param name="Cone">
/// The half-angle, in degrees, of the cone about <paramref name="Mean"/> that holds the cluster's direction with the
/// fit's level of probability.
/// </param>
public sealed record VmfCluster(
    [property: JsonPropertyName("Number")] int Number,
    [property: JsonPropertyName("Size")] int Size,
    [property: JsonPropertyName("Probability")] double Probability,
    [property: JsonPropertyName("Mean")] Direction? Mean,
    [property: JsonPropertyName("Cone")] double? Cone)
{
    /// <summary>Whether it is a single direction that more probably than not stands alone.</summary>
    [JsonIgnore]
    public bool Outlier => Size == 1 && Probability > 0.5;
}
