using System.Text.Json.Serialization;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The values at which a fit ended and with which it predicts, in the user's units. One on its boundary is at the edge
/// of the search.
/// </summary>
public sealed record SglmmParameters
{
    /// <summary>The intercept, then one for each numeric covariate and each level of a factor but its first.</summary>
    [JsonPropertyName("Coefficients")]
    public required double[] Coefficients { get; init; }

    [JsonPropertyName("Variance")]
    public required double Variance { get; init; }

    [JsonPropertyName("Range")]
    public required double Range { get; init; }

    [JsonPropertyName("Smoothness")]
    public required double Smoothness { get; init; }

    [JsonPropertyName("Nugget")]
    public double? Nugget { get; init; }

    [JsonPropertyName("Dispersion")]
    public double? Dispersion { get; init; }

    /// <summary>The variance of the intercepts of each of a formula's groupings.</summary>
    [JsonPropertyName("GroupVariances")]
    public double[] GroupVariances { get; init; } = [];
}
