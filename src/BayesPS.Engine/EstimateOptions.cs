namespace BayesPS.Engine;

/// <summary>How estimates are to differ from those that a result holds. Whatever is null stays as it is.</summary>
public sealed record EstimateOptions
{
    /// <summary>The probability of the intervals.</summary>
    public double? Level { get; init; }

    /// <summary>The standard deviation of the kernel whose density gives the mode of draws.</summary>
    public double? Bandwidth { get; init; }

    /// <summary>Whether an interval is the shortest with its probability, rather than the central one.</summary>
    public bool HighestDensity { get; init; }

    public CancellationToken Cancellation { get; init; }

    internal static BayesException NeedsRefit(ParameterEstimate estimate) => new(
        "LevelNeedsRefit",
        $"The interval of {estimate.Parameter} does not follow from its standard error. "
            + "Give -Level to the command that made the fit.");
}
