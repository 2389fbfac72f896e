namespace BayesPS.Engine.Changes;

/// <summary>Which changes to report, and how.</summary>
internal sealed record ChangePointOptions
{
    public double Level { get; init; } = 0.95;

    public double MinimumProbability { get; init; } = 0.5;

    /// <summary>The size up to which a change is left out.</summary>
    public double Tolerance { get; init; }

    /// <summary>The same, as a share of the level before it.</summary>
    public double RelativeTolerance { get; init; }

    /// <summary>The fewest steps that make a level; null leaves it to the data.</summary>
    public int? MinimumLength { get; init; }

    /// <summary>Whether the result keeps every row, and not only enough to draw.</summary>
    public bool KeepsEveryRow { get; init; }
}
