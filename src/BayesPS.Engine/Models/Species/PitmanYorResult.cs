using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Species;

/// <summary>
/// A fitted Pitman–Yor species sampling model. <see cref="SpeciesForecast"/> and <see cref="SpectrumCheck"/> predict
/// from it.
/// </summary>
public sealed record PitmanYorResult : ISampledResult
{
    /// <summary>
    /// The names of the parameters in <see cref="Posterior"/>. The plain process has no weight and no contaminants.
    /// </summary>
    public const string Discount = "Discount",
        Strength = "Strength",
        Weight = "Weight",
        Contaminants = "Contaminants",
        NewSpeciesProbability = "NewSpeciesProbability";

    [JsonPropertyName("Spectrum")]
    public required FrequencySpectrum Spectrum { get; init; }

    [JsonPropertyName("Priors")]
    public required PitmanYorPriors Priors { get; init; }

    [JsonPropertyName("Posterior")]
    public required Posterior Posterior { get; init; }

    [JsonIgnore]
    public long Observations => Spectrum.Observations;

    [JsonIgnore]
    public bool Converged => Posterior.Converged;

    [JsonIgnore]
    public IReadOnlyList<string> Warnings =>
        Checks.Warning is { } warning ? [warning, .. Posterior.Warnings] : Posterior.Warnings;

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => Posterior.Estimates;

    /// <summary>Null in a file saved by version 1.0.</summary>
    [JsonInclude]
    [JsonPropertyName("Checks")]
    internal ForecastChecks? SavedChecks { get; init; }

    /// <summary>The checks, which take some milliseconds if they were not saved.</summary>
    internal ForecastChecks Checks =>
        SavedChecks ?? ForecastChecks.Run(Spectrum, Priors, Posterior, CancellationToken.None);

    /// <summary>Each kept draw, as the process that the clean observations leave behind and its weight.</summary>
    internal PitmanYorState[] States() => PitmanYorState.From(Posterior.Parameters, Spectrum);
}
