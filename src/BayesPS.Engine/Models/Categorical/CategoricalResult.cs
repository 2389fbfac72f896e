using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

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

    internal ParameterEstimate ToEstimate(string parameter) =>
        new() { Parameter = parameter, Estimate = Mean, StdDev = StdDev, Lower = Lower, Upper = Upper, Mcse = Mcse };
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
    public SamplerOptions? Sampler { get; init; }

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
    public IReadOnlyList<ParameterEstimate> Estimates => [.. Categories.Select(EstimateOf)];

    /// <summary>Null in a file saved by version 1.0.</summary>
    [JsonInclude]
    [JsonPropertyName("Input")]
    internal CategoricalInput? Input { get; init; }

    /// <summary>The question, if it is one of several. Its parameters are then named Question[Category].</summary>
    [JsonInclude]
    [JsonPropertyName("Question")]
    internal string? Question { get; init; }

    /// <summary>They are not saved, and are computed again if another level is asked for.</summary>
    internal CategoryMargin[]? Margins { get; set; }

    private CategoricalInput RequiredInput => Input ?? throw new BayesException(
        "NoDraws",
        "This result was saved by version 1.0, without the counts from which draws and other intervals are made. "
            + "Run Get-DirichletPosteriorMean again.");

    /// <summary>Another level has intervals as exact as the result's own; they do not come from draws.</summary>
    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        if (options.Level is not { } level || level == Level || estimates.Count == 0)
        {
            return estimates;
        }

        SamplerOptions.RequireLevel(level);
        var used = RequiredInput.Options;
        Margins ??= DirichletPosterior.Fit(Reports(), Method, used, null, options.Cancellation).Margins;
        var marginsByName = Estimates.Zip(Margins!).ToLookup(pair => pair.First.Parameter, pair => pair.Second);
        return [.. estimates.Select(AtLevel)];

        ParameterEstimate AtLevel(ParameterEstimate estimate)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var revised = marginsByName[estimate.Parameter].First().Summarize(estimate.Parameter, level);
            return estimate with { Lower = revised.Lower, Upper = revised.Upper };
        }
    }

    /// <summary>Joint draws of the probabilities. They are made afresh, and the seed makes them the same.</summary>
    public Posterior GetDraws(CancellationToken cancellation)
    {
        var options = RequiredInput.Options;
        double[][][] draws = ProbabilityDraws.Sample(Reports(), Method, options, cancellation);
        string[] names = CategoryNames.AsColumns(Estimates.Select(estimate => estimate.Parameter));
        return new()
        {
            Options = options,
            Parameters = [.. names.Select((name, i) => new ParameterDraws(name, Support.UnitInterval, draws[i]))],
            Estimates = [.. Categories.Zip(names, (category, name) => category.ToEstimate(name))],
            Converged = Converged,
            Warnings = [],
        };
    }

    internal ParameterEstimate EstimateOf(CategoryEstimate category) =>
        category.ToEstimate(Question is null ? category.Category : $"{Question}[{category.Category}]");

    private CategoricalReports Reports() =>
        RequiredInput.ToReports([.. Categories.Select(category => category.Category)], Ignorable);
}
