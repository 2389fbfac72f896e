using System.Text.Json.Serialization;

namespace BayesPS.Engine.Spatial;

/// <summary>The distribution of a response, given its latent value.</summary>
public enum SglmmFamily
{
    /// <summary>Successes out of trials, with a logit link.</summary>
    [JsonStringEnumMemberName("Binomial")]
    Binomial,

    /// <summary>Counts with mean exposure·eˣ.</summary>
    [JsonStringEnumMemberName("Poisson")]
    Poisson,

    /// <summary>Counts with mean μ = exposure·eˣ and variance μ + μ²/dispersion.</summary>
    [JsonStringEnumMemberName("NegativeBinomial")]
    NegativeBinomial,

    /// <summary>Measurements with mean x, whose residual variance is the nugget.</summary>
    [JsonStringEnumMemberName("Gaussian")]
    Gaussian,
}
