using System.Text.Json.Serialization;

namespace BayesPS.Engine.Categorical;

/// <summary>How the sum over the units' true categories is done.</summary>
public enum CategoricalMethod
{
    /// <summary><see cref="Exact"/> when that will take a few seconds at most, else <see cref="MonteCarlo"/>.</summary>
    [JsonStringEnumMemberName("Auto")]
    Auto,

    /// <summary>Dynamic programming over the categories' totals.</summary>
    [JsonStringEnumMemberName("Exact")]
    Exact,

    /// <summary>Every assignment of categories to units, one at a time.</summary>
    [JsonStringEnumMemberName("Enumerate")]
    Enumerate,

    /// <summary>Markov chains on the counts.</summary>
    [JsonStringEnumMemberName("MonteCarlo")]
    MonteCarlo,
}

/// <summary>The prior and posterior of one category's probability.</summary>
public sealed record CategoryEstimate
{
    [JsonPropertyName("Category")]
    public required string Category { get; init; }

    [JsonPropertyName("Mean")]
    public required double Mean { get; init; }

    [JsonPropertyName("StdDev")]
    public required double StdDev { get; init; }

    [JsonPropertyName("Lower")]
    public required double Lower { get; init; }

    [JsonPropertyName("Upper")]
    public required double Upper { get; init; }

    [JsonPropertyName("PriorMean")]
    public required double PriorMean { get; init; }

    [JsonPropertyName("PriorLower")]
    public required double PriorLower { get; init; }

    [JsonPropertyName("PriorUpper")]
    public required double PriorUpper { get; init; }

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>; null when the sum is exact.</summary>
    [JsonPropertyName("Mcse")]
    public double? Mcse { get; init; }

    internal ParameterEstimate ToEstimate() =>
        new() { Parameter = Category, Estimate = Mean, StdDev = StdDev, Lower = Lower, Upper = Upper, Mcse = Mcse };
}

/// <summary>The posterior of the categories' probabilities.</summary>
public sealed record CategoricalResult : IFitResult
{
    [JsonPropertyName("Categories")]
    public required IReadOnlyList<CategoryEstimate> Categories { get; init; }

    /// <summary>The method that was used; never <see cref="CategoricalMethod.Auto"/>.</summary>
    [JsonPropertyName("Method")]
    public required CategoricalMethod Method { get; init; }

    [JsonPropertyName("Ignorable")]
    public required bool Ignorable { get; init; }

    /// <summary>The number of reports.</summary>
    [JsonPropertyName("Observations")]
    public required long Observations { get; init; }

    /// <summary>How many of them more than one category could have given.</summary>
    [JsonPropertyName("Ambiguous")]
    public required long Ambiguous { get; init; }

    /// <summary>The probability of the intervals.</summary>
    [JsonPropertyName("Level")]
    public required double Level { get; init; }

    /// <summary>The settings of the chains; null when the sum is exact.</summary>
    [JsonPropertyName("Sampler")]
    public Mcmc.SamplerOptions? Sampler { get; init; }

    [JsonPropertyName("MaxRhat")]
    public double? MaxRhat { get; init; }

    [JsonPropertyName("MinEss")]
    public double? MinEss { get; init; }

    /// <summary>Always true for an exact sum.</summary>
    [JsonPropertyName("Converged")]
    public bool Converged { get; init; } = true;

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>One for each category, in their order.</summary>
    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => [.. Categories.Select(category => category.ToEstimate())];

    /// <summary>The result holds its intervals and not the distributions behind them, so it has one level.</summary>
    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        if (options.Level is { } level && level != Level)
        {
            throw new BayesException(
                "NoDraws",
                "A category keeps no draws from which to take another interval. "
                    + "Give -Level to Get-DirichletPosteriorMean.");
        }

        return estimates;
    }
}
