using System.Globalization;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Species;

/// <summary>One point of a sample's curves: a value for each of <see cref="CurveResult.Quantities"/>.</summary>
internal sealed record CurvePoint(
    [property: JsonPropertyName("Size")] double Size,
    [property: JsonPropertyName("Values")] double[] Values,
    [property: JsonPropertyName("StandardErrors")] double?[] StandardErrors);

/// <summary>A sample's coverage and Hill numbers, rarefied or extrapolated to given sizes or coverages.</summary>
internal sealed record CurveResult : IDiversityResult
{
    public const string Coverage = nameof(Coverage),
        Species = nameof(Species),
        Shannon = nameof(Shannon),
        Simpson = nameof(Simpson);

    public static readonly string[] Quantities = [Coverage, Species, Shannon, Simpson];

    [JsonPropertyName("Sample")]
    public required DiversitySample Sample { get; init; }

    [JsonPropertyName("Options")]
    public required DiversityOptions Options { get; init; }

    /// <summary>The coverages that were asked for, one a point; null if sizes were.</summary>
    [JsonPropertyName("Coverages")]
    public IReadOnlyList<double>? Coverages { get; init; }

    [JsonPropertyName("Points")]
    public required IReadOnlyList<CurvePoint> Points { get; init; }

    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public long Observations => Sample.Size;

    [JsonIgnore]
    public bool Converged => true;

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates =>
        [.. Enumerable.Range(0, Points.Count).SelectMany(point => Quantities.Select(name => At(point, name)))];

    /// <summary>One quantity at one point, named with the size or coverage that was asked for: Species[100].</summary>
    public ParameterEstimate At(int point, string quantity)
    {
        int index = Quantities.IndexOf(quantity);
        double asked = Coverages?[point] ?? Points[point].Size;
        var estimate = new ParameterEstimate
        {
            Parameter = string.Create(CultureInfo.InvariantCulture, $"{quantity}[{asked}]"),
            Estimate = Points[point].Values[index],
            StdDev = Points[point].StandardErrors[index],
        };
        return DiversityIntervals.Bound(estimate, Options.Level, quantity == Coverage);
    }

    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        double level = options.Level ?? Options.Level;
        return [.. estimates.Select(each => DiversityIntervals.Bound(each, level, IsCoverage(each)))];

        static bool IsCoverage(ParameterEstimate estimate) =>
            estimate.Parameter.StartsWith(Coverage, StringComparison.Ordinal);
    }
}
