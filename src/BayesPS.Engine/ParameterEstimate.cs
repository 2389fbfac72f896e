using System.Text.Json.Serialization;

namespace BayesPS.Engine;

/// <summary>The summary of one parameter. A figure that does not apply is null.</summary>
public sealed record ParameterEstimate
{
    [JsonPropertyName("Parameter")]
    public required string Parameter { get; init; }

    /// <summary>The posterior mean, or the maximum of a likelihood.</summary>
    [JsonPropertyName("Estimate")]
    public double? Estimate { get; init; }

    /// <summary>The posterior standard deviation, or the standard error.</summary>
    [JsonPropertyName("StdDev")]
    public double? StdDev { get; init; }

    [JsonPropertyName("Lower")]
    public double? Lower { get; init; }

    [JsonPropertyName("Q1")]
    public double? Q1 { get; init; }

    [JsonPropertyName("Median")]
    public double? Median { get; init; }

    [JsonPropertyName("Q3")]
    public double? Q3 { get; init; }

    [JsonPropertyName("Upper")]
    public double? Upper { get; init; }

    [JsonPropertyName("Mode")]
    public double? Mode { get; init; }

    [JsonPropertyName("Rhat")]
    public double? Rhat { get; init; }

    [JsonPropertyName("EssBulk")]
    public double? EssBulk { get; init; }

    [JsonPropertyName("EssTail")]
    public double? EssTail { get; init; }

    [JsonPropertyName("Mcse")]
    public double? Mcse { get; init; }

    /// <summary>Why figures are absent: the parameter is constant, or on its boundary, for example.</summary>
    [JsonPropertyName("Note")]
    public string? Note { get; init; }
}
