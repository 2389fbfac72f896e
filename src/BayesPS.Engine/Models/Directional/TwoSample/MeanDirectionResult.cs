using System.Text.Json.Serialization;

namespace BayesPS.Engine.Directional;

/// <summary>The evidence that two samples share a mean direction.</summary>
public sealed record MeanDirectionResult : IFitResult
{
    [JsonPropertyName("Options")]
    public required MeanDirectionOptions Options { get; init; }

    [JsonPropertyName("Reference")]
    public required FisherSummary Reference { get; init; }

    /// <summary>The other sample; in a reversal test, the reversed directions after they are flipped.</summary>
    [JsonPropertyName("Difference")]
    public required FisherSummary Difference { get; init; }

    /// <summary>Whether the samples are the two polarities of one collection.</summary>
    [JsonPropertyName("Reversal")]
    public bool Reversal { get; init; }

    /// <summary>The degrees between the two means; null if a sample has no mean.</summary>
    [JsonIgnore]
    public double? Angle => Reference.Mean is { } first && Difference.Mean is { } second ? first.AngleTo(second) : null;

    /// <summary>
    /// The exact natural log of the Bayes factor for one direction, whatever the method. The odds at any α are its
    /// exponential over α.
    /// </summary>
    [JsonPropertyName("LogBayesFactor")]
    public required double LogBayesFactor { get; init; }

    /// <summary>The odds at each α, by the chosen method.</summary>
    [JsonPropertyName("Odds")]
    public required IReadOnlyList<CommonMeanOdds> Odds { get; init; }

    /// <summary>The classical tests; null unless each sample has a mean and some scatter.</summary>
    [JsonPropertyName("Watson")]
    public WatsonTests? Watson { get; init; }

    /// <summary>The p-value of the bootstrap test; null unless each sample has five directions and scatter.</summary>
    [JsonPropertyName("BootstrapP")]
    public double? BootstrapP { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    long IFitResult.Observations => Reference.Observations + Difference.Observations;

    bool IFitResult.Converged => Odds.All(odds => odds.Converged);

    /// <summary>The probability of a common direction at each α.</summary>
    IReadOnlyList<ParameterEstimate> IFitResult.Estimates => [.. Odds.Select(odds => odds.ToEstimate())];
}

/// <summary>The posterior odds of a common mean direction at one α.</summary>
public sealed record CommonMeanOdds
{
    [JsonPropertyName("Alpha")]
    public required double Alpha { get; init; }

    /// <summary>The natural log of the odds; null if a sampler saw only ties, or none.</summary>
    [JsonPropertyName("LogOdds")]
    public required double? LogOdds { get; init; }

    [JsonPropertyName("ProbabilitySame")]
    public required double ProbabilitySame { get; init; }

    /// <summary>A sampler's summary of the ties, with its Monte Carlo error; null for an exact answer.</summary>
    [JsonPropertyName("Ties")]
    public ParameterEstimate? Ties { get; init; }

    [JsonPropertyName("Converged")]
    public bool Converged { get; init; } = true;

    internal ParameterEstimate ToEstimate() => new()
    {
        Parameter = nameof(ProbabilitySame),
        Estimate = ProbabilitySame,
        Mcse = Ties?.Mcse,
        Note = FormattableString.Invariant($"At Alpha {Alpha}"),
    };
}
