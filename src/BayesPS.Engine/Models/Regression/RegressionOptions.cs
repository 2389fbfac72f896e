using System.Text.Json.Serialization;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Regression;

internal enum RegressionFamily
{
    [JsonStringEnumMemberName("Gaussian")]
    Gaussian,

    [JsonStringEnumMemberName("StudentT")]
    StudentT,

    [JsonStringEnumMemberName("LogNormal")]
    LogNormal,

    [JsonStringEnumMemberName("Gamma")]
    Gamma,

    [JsonStringEnumMemberName("Binomial")]
    Binomial,

    [JsonStringEnumMemberName("Poisson")]
    Poisson,

    [JsonStringEnumMemberName("NegativeBinomial")]
    NegativeBinomial,

    [JsonStringEnumMemberName("Ordinal")]
    Ordinal,
}

/// <summary>Complete rows to be fitted: the formula's columns, and those that say more about the response.</summary>
internal sealed record RegressionData
{
    [JsonPropertyName("Frame")]
    public required ModelFrame Frame { get; init; }

    [JsonPropertyName("Trials")]
    public Variable? Trials { get; init; }

    [JsonPropertyName("Exposure")]
    public Variable? Exposure { get; init; }

    /// <summary>1 where the response is only a lower bound, and otherwise 0.</summary>
    [JsonPropertyName("Censored")]
    public Variable? Censored { get; init; }

    [JsonPropertyName("StandardError")]
    public Variable? StandardError { get; init; }

    /// <summary>The input rows that were left out for missing values, by which comparisons tell fits apart.</summary>
    [JsonPropertyName("DroppedRows")]
    public int[] DroppedRows { get; init; } = [];

    /// <summary>The one of the trials, the exposure and the standard error that is given.</summary>
    [JsonIgnore]
    public Variable? Size => Trials ?? Exposure ?? StandardError;
}

/// <summary>How the response is modelled.</summary>
/// <param name="Family">The family.</param>
/// <param name="Levels">For ordered levels, their labels, lowest first. For two outcomes, the event alone.</param>
internal sealed record ResponseCoding(
    [property: JsonPropertyName("Family")] RegressionFamily Family,
    [property: JsonPropertyName("Levels")] string[]? Levels);

internal sealed record RegressionOptions
{
    /// <summary>Priors in place of the defaults, under the keys that <see cref="PriorOverrides"/> takes.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = new Dictionary<string, Prior>();

    /// <summary>Whether to sample the priors, and use the response only for their scale.</summary>
    public bool PriorOnly { get; init; }

    public SamplerOptions Sampler { get; init; } = new();

    public NutsOptions Nuts { get; init; } = new();

    /// <summary>Whether large Gaussian models with several varying intercepts may use the Gibbs sampler.</summary>
    public bool AllowsGibbs { get; init; } = true;
}
