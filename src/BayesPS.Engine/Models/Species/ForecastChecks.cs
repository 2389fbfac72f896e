using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Species;

/// <summary>Whether a fit's forecasts can be believed: its check against its priors, and on held-out data.</summary>
/// <param name="PriorWarning">Why the priors decide the fit; null if they do not.</param>
/// <param name="HeldOut">Null for a sample that is too small to split.</param>
internal sealed record ForecastChecks(
    [property: JsonPropertyName("PriorWarning")] string? PriorWarning,
    [property: JsonPropertyName("HeldOut")] HeldOutCheck? HeldOut)
{
    /// <summary>
    /// False if either check failed; null if the priors passed and the sample was too small to split.
    /// </summary>
    [JsonIgnore]
    public bool? Passed => PriorWarning is null ? HeldOut?.Passed : false;

    /// <summary>A prior that decides the fit would spoil the held-out forecast too, so it is named alone.</summary>
    [JsonIgnore]
    public string? Warning => PriorWarning ?? HeldOut?.Warning;

    public static ForecastChecks Run(
        FrequencySpectrum spectrum, PitmanYorPriors priors, Posterior posterior, CancellationToken cancellation) => new(
        PriorCheck.Warning(spectrum, priors, posterior, cancellation),
        HeldOutCheck.Run(spectrum, priors, posterior.Options, cancellation));
}
