using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>One group's values, in the order of their rows.</summary>
/// <param name="Name">The group's name; null if the rows are not grouped.</param>
/// <param name="Values">Measurements, or counts of events.</param>
/// <param name="Sizes">Each count's trials or exposure; null for 1 each.</param>
internal sealed record GroupSample(string? Name, List<double> Values, List<double>? Sizes = null)
{
    public double SizeOf(int row) => Sizes is null ? 1 : Sizes[row];
}

/// <summary>What a result keeps of one group.</summary>
internal sealed record GroupSummary
{
    [JsonPropertyName("Name")]
    public string? Name { get; init; }

    /// <summary>The number of rows.</summary>
    [JsonPropertyName("Count")]
    public long Count { get; init; }

    /// <summary>The events in all; null unless events are counted.</summary>
    [JsonPropertyName("Events")]
    public double? Events { get; init; }

    /// <summary>The trials or the exposure in all; null unless events are counted.</summary>
    [JsonPropertyName("Size")]
    public double? Size { get; init; }

    [JsonPropertyName("Posterior")]
    public required ExactPosterior Posterior { get; init; }

    [JsonPropertyName("Interval")]
    public required CredibleInterval Interval { get; init; }

    /// <summary>The values to draw: all of a small group, and rows at even steps of a large one.</summary>
    [JsonPropertyName("Points")]
    public double[] Points { get; init; } = [];

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
