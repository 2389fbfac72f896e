using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>The settings of a fold test.</summary>
internal sealed record FoldOptions
{
    [JsonPropertyName("Resamples")]
    public int Resamples { get; init; } = 1000;

    [JsonPropertyName("Level")]
    public double Level { get; init; } = 0.95;

    [JsonPropertyName("Seed")]
    public int Seed { get; init; }

    /// <summary>Tells apart tests that share a seed.</summary>
    [JsonPropertyName("Stream")]
    public string? Stream { get; init; }

    /// <summary>The most threads to use (0: every core). It never changes a result.</summary>
    [JsonIgnore]
    public int Threads { get; init; }
}

/// <summary>The percentage of unfolding at which directions gather most tightly, and its bootstrap.</summary>
internal sealed record FoldResult : IFitResult
{
    [JsonPropertyName("Options")]
    public required FoldOptions Options { get; init; }

    /// <summary>The directions in geographic coordinates.</summary>
    [JsonPropertyName("Directions")]
    public required IReadOnlyList<Direction> Directions { get; init; }

    [JsonPropertyName("Beddings")]
    public required IReadOnlyList<Bedding> Beddings { get; init; }

    [JsonPropertyName("Unfolding")]
    public required double Unfolding { get; init; }

    /// <summary>The best unfolding of each resample, in ascending order.</summary>
    [JsonPropertyName("Resampled")]
    public required double[] Resampled { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    [JsonIgnore]
    public double Lower => Quantile((1 - Options.Level) / 2);

    [JsonIgnore]
    public double Upper => Quantile((1 + Options.Level) / 2);

    /// <summary>Positive, Negative, Synfolding or Indeterminate.</summary>
    [JsonIgnore]
    public string Verdict => (Lower, Upper) switch
    {
        ( > 0 and <= 100, >= 100) => "Positive",
        ( <= 0, >= 0 and < 100) => "Negative",
        ( > 0, < 100) => "Synfolding",
        _ => "Indeterminate",
    };

    long IFitResult.Observations => Directions.Count;

    bool IFitResult.Converged => true;

    IReadOnlyList<ParameterEstimate> IFitResult.Estimates => [EstimateAt(Options.Level)];

    /// <summary>The directions after this percentage of unfolding.</summary>
    public Direction[] Untilted(double percent) =>
        [.. Directions.Select((direction, site) => Beddings[site].Untilt(direction, percent / 100))];

    /// <summary>Fisher's statistics of those directions, with the reversed ones flipped.</summary>
    public FisherSummary SummaryAt(double percent)
    {
        // Polarities are told apart where the directions are tightest, and are the same at every stage.
        var tightest = Untilted(Unfolding);
        var axis = Polarities.NormalAxis(tightest, default);
        return FisherSummary.Of(
            [.. Untilted(percent).Select((each, site) => axis.Dot(tightest[site]) < 0 ? each.Reverse() : each)]);
    }

    IReadOnlyList<ParameterEstimate> IFitResult.Revise(
        IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options) =>
        options.Level is { } level ? DirectionEstimates.Select([EstimateAt(level)], estimates) : estimates;

    private double Quantile(double probability) => SortedArrayStatistics.Quantile(Resampled, probability);

    private ParameterEstimate EstimateAt(double level)
    {
        SamplerOptions.RequireLevel(level);
        return new()
        {
            Parameter = nameof(Unfolding),
            Estimate = Unfolding,
            StdDev = Resampled.StandardDeviation(),
            Lower = Quantile((1 - level) / 2),
            Q1 = Quantile(0.25),
            Median = Quantile(0.5),
            Q3 = Quantile(0.75),
            Upper = Quantile((1 + level) / 2),
        };
    }
}
