using BayesPS.Engine.Spatial;

namespace BayesPS;

/// <summary>
/// The sum of a predicted surface over some rows, with an interval that allows for their correlation.
/// </summary>
public sealed class SglmmTotal : IGroupedRow
{
    private readonly SglmmSum sum;

    internal SglmmTotal(string? group, SglmmSum sum, int rows, int draws, double level, int seed)
    {
        this.sum = sum;
        Group = group;
        Rows = rows;
        Draws = draws;
        Level = level;
        Seed = seed;
    }

    /// <inheritdoc/>
    public string? Group { get; }

    /// <summary>The number of rows summed.</summary>
    public int Rows { get; }

    /// <summary>The mean of the total: each row's probability, rate or measurement times its weight.</summary>
    public double Total => sum.Mean;

    /// <summary>The total's standard deviation.</summary>
    public double StdDev => sum.StdDev;

    /// <summary>The interval's lower end.</summary>
    public double Lower => sum.Lower;

    /// <summary>The interval's upper end.</summary>
    public double Upper => sum.Upper;

    /// <summary>The probability that the total exceeds -Threshold; null without one.</summary>
    public double? Exceedance => sum.Exceedance;

    /// <summary>The number of joint draws.</summary>
    public int Draws { get; }

    /// <summary>The probability of the interval.</summary>
    public double Level { get; }

    /// <summary>The seed that repeats these figures.</summary>
    public int Seed { get; }
}
