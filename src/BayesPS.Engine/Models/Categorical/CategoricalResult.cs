namespace BayesPS.Engine.Categorical;

/// <summary>How the sum over the units' true categories is done.</summary>
public enum CategoricalMethod
{
    /// <summary><see cref="Exact"/> when that will take a few seconds at most, else <see cref="MonteCarlo"/>.</summary>
    Auto,

    /// <summary>Dynamic programming over the categories' totals.</summary>
    Exact,

    /// <summary>Every assignment of categories to units, one at a time.</summary>
    Enumerate,

    /// <summary>Markov chains on the counts.</summary>
    MonteCarlo,
}

/// <summary>The prior and posterior of one category's probability.</summary>
public sealed record CategoryEstimate
{
    public required string Category { get; init; }

    public required double Mean { get; init; }

    public required double StdDev { get; init; }

    public required double Lower { get; init; }

    public required double Upper { get; init; }

    public required double PriorMean { get; init; }

    public required double PriorLower { get; init; }

    public required double PriorUpper { get; init; }

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>; null when the sum is exact.</summary>
    public double? Mcse { get; init; }
}

/// <summary>The posterior of the categories' probabilities.</summary>
public sealed record CategoricalResult
{
    public required IReadOnlyList<CategoryEstimate> Categories { get; init; }

    /// <summary>The method that was used; never <see cref="CategoricalMethod.Auto"/>.</summary>
    public required CategoricalMethod Method { get; init; }

    public required bool Ignorable { get; init; }

    /// <summary>The number of reports.</summary>
    public required long Observations { get; init; }

    /// <summary>How many of them more than one category could have given.</summary>
    public required long Ambiguous { get; init; }

    /// <summary>The probability of the intervals.</summary>
    public required double Level { get; init; }

    /// <summary>The settings of the chains; null when the sum is exact.</summary>
    public Mcmc.SamplerOptions? Sampler { get; init; }

    public double? MaxRhat { get; init; }

    public double? MinEss { get; init; }

    /// <summary>Always true for an exact sum.</summary>
    public bool Converged { get; init; } = true;

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
