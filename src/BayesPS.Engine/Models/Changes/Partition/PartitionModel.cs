namespace BayesPS.Engine.Changes;

/// <summary>
/// A product-partition model (Barry and Hartigan 1992) whose noise is known. A boundary is the step at which a segment
/// starts, and a partition's prior is proportional to the odds raised to its number of boundaries.
/// </summary>
/// <param name="Values">A value for each step.</param>
/// <param name="Weights">Their weights, as <paramref name="Evidence"/> takes them.</param>
/// <param name="Evidence">The marginal likelihood of a segment.</param>
/// <param name="LogOdds">The log prior odds of a boundary at any one step.</param>
/// <param name="Lengths">The fewest steps in a segment.</param>
internal sealed record PartitionModel(
    double[] Values, double[] Weights, SegmentEvidence Evidence, double LogOdds, MinimumLengths Lengths)
{
    public int Count => Values.Length;

    /// <summary>The longest series that is summed with no merging of candidates.</summary>
    public int ExactLimit { get; init; } = 1000;

    public int MinimumLength(int start, int end) => start == 0 || end == Count ? Lengths.AtEnds : Lengths.Inside;

    public bool Allows(int start, int end) => end - start >= MinimumLength(start, end);

    public SegmentMoments MomentsOf(int start, int end) => SegmentMoments.Of(Values, Weights, start, end);
}

/// <summary>The fewest steps in a segment between two others, and in the first or last one.</summary>
internal readonly record struct MinimumLengths(int Inside, int AtEnds);
