namespace BayesPS.Engine.Spatial.Checking;

/// <summary>How sites are dealt into folds. Rows at one place always stay together.</summary>
public enum FoldScheme
{
    /// <summary>Sites at random: a test of filling gaps among the data.</summary>
    Random,

    /// <summary>Each fold is one compact region: a test of predicting where there are no data.</summary>
    Regions,

    /// <summary>Square blocks of a given side, at random.</summary>
    Blocks,
}

/// <summary>How to cross-validate. The folds depend on these and on the coordinates, never on the model.</summary>
public sealed record CrossValidationOptions
{
    public int Folds { get; init; } = 5;

    public FoldScheme Scheme { get; init; }

    /// <summary>
    /// The side of a block for <see cref="FoldScheme.Blocks"/>, in the coordinates' units or in kilometres.
    /// </summary>
    public double? BlockSize { get; init; }

    /// <summary>
    /// Whether each fold estimates the parameters afresh. If not, only the field is refitted, which flatters larger
    /// models.
    /// </summary>
    public bool Refit { get; init; } = true;

    /// <summary>The probability of the intervals whose coverage is measured.</summary>
    public double Level { get; init; } = 0.95;

    public int Seed { get; init; }

    /// <summary>The most threads to use (0: every core). It never changes a result.</summary>
    public int Threads { get; init; }

    public void Validate()
    {
        SglmmOptions.Require(Folds >= 2, $"-Folds must be at least 2, not {Folds}.");
        bool sizeFitsScheme = (Scheme == FoldScheme.Blocks) == BlockSize.HasValue;
        SglmmOptions.Require(
            Enum.IsDefined(Scheme) && sizeFitsScheme,
            "Square blocks need a -BlockSize, and no other scheme takes one.");
        SglmmOptions.Require(
            BlockSize is null or (> 0 and < double.PositiveInfinity),
            $"-BlockSize must be a positive number, not {BlockSize}.");
        SglmmOptions.Require(Level is > 0 and < 1, $"-Level must lie between 0 and 1, not {Level}.");
    }
}
