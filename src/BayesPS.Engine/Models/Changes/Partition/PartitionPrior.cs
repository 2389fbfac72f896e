namespace BayesPS.Engine.Changes;

/// <summary>The prior odds of boundaries and trends, which rise with the numbers that a series has shown.</summary>
/// <param name="Changes">The boundaries found so far.</param>
/// <param name="Trends">The segments with a trend among them.</param>
internal readonly record struct PartitionPrior(int Changes, int Trends)
{
    /// <summary>The log odds of a trend in a series that has shown none.</summary>
    public const double FirstTrendLogOdds = -3.5;

    /// <summary>One trend through the whole series must not raise its own odds against a step.</summary>
    public double TrendLogOdds => Changes == 0 || Trends == 0
        ? FirstTrendLogOdds
        : Math.Clamp(Math.Log((Trends - 0.5) / (Changes + 1.5 - Trends)), FirstTrendLogOdds, 1);

    /// <summary>The log odds of a boundary at any one step.</summary>
    public double BoundaryLogOdds(int steps) => Math.Log(Math.Max(0.3, (Changes - 1) / 2.0) / steps);
}
