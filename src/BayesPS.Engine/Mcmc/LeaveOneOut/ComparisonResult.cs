using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>One fit in a comparison.</summary>
internal sealed record ComparedFit
{
    /// <summary>Its place among the fits given, from 1.</summary>
    [JsonPropertyName("Position")]
    public required int Position { get; init; }

    [JsonPropertyName("Model")]
    public required string Model { get; init; }

    [JsonPropertyName("Family")]
    public required string Family { get; init; }

    /// <summary>The expected log predictive density, summed over the rows.</summary>
    [JsonPropertyName("Elpd")]
    public required double Elpd { get; init; }

    [JsonPropertyName("ElpdError")]
    public required double ElpdError { get; init; }

    /// <summary>Its elpd less the best fit's.</summary>
    [JsonPropertyName("Difference")]
    public required double Difference { get; init; }

    /// <summary>The standard error of that, from the rows' paired differences.</summary>
    [JsonPropertyName("DifferenceError")]
    public required double DifferenceError { get; init; }

    /// <summary>The in-sample log predictive density less the elpd.</summary>
    [JsonPropertyName("EffectiveParameters")]
    public required double EffectiveParameters { get; init; }

    [JsonPropertyName("UnreliableRows")]
    public required int UnreliableRows { get; init; }

    /// <summary>Its stacking weight.</summary>
    [JsonPropertyName("Weight")]
    public required double Weight { get; init; }

    [JsonIgnore]
    public ParameterEstimate Estimate => new() { Parameter = $"Elpd[{Position}]", Estimate = Elpd, StdDev = ElpdError };
}

/// <summary>Fits to the same rows, best first.</summary>
internal sealed record ComparisonResult : IFitResult
{
    [JsonPropertyName("Fits")]
    public required IReadOnlyList<ComparedFit> Fits { get; init; }

    [JsonPropertyName("Observations")]
    public required long Observations { get; init; }

    [JsonPropertyName("Converged")]
    public required bool Converged { get; init; }

    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => [.. Fits.Select(fit => fit.Estimate)];
}
