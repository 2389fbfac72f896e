using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Normal;

/// <summary>
/// The count, mean and spread of a stream of values, in constant memory. They are all that the normal model needs.
/// </summary>
public sealed class SampleMoments
{
    private const int MaxLevels = 8;

    // The distinct values, until there are more than MaxLevels.
    private readonly double[] levels = new double[MaxLevels + 1];
    private int levelCount;

    // Welford's recurrence runs on (value − origin)/unit: the first value takes away any offset, and a power of two
    // near the largest deviation keeps the squares from overflowing or vanishing.
    private double origin, unit, mean, squares;

    /// <summary>The number of values.</summary>
    public long Count { get; private set; }

    internal double Mean => origin + (mean * unit);

    /// <summary>√(S/n), with S the centred sum of squares.</summary>
    internal double RootMeanSquare => unit * Math.Sqrt(squares / Count);

    /// <summary>With divisor n − 1.</summary>
    internal double StdDev => RootMeanSquare * Math.Sqrt(Count / (Count - 1.0));

    /// <summary>The distinct values in rising order if there are only a few; otherwise none.</summary>
    internal double[] FewLevels => levelCount > MaxLevels ? [] : [.. levels.Take(levelCount).Order()];

    /// <summary>Takes in more values, which must be finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!(Math.Abs(value) <= 1e290))
            {
                throw new BayesException(
                    "ValueOutOfRange",
                    $"The value {value} is beyond ±1e290, the most that the normal model takes. "
                        + "Remove it, or use larger units.");
            }

            Count++;
            if (Count == 1)
            {
                origin = value;
            }

            if (levelCount <= MaxLevels && !levels.AsSpan(0, levelCount).Contains(value))
            {
                levels[levelCount++] = value;
            }

            double deviation = value - origin;
            if (Math.Abs(deviation) > unit)
            {
                Widen(Math.ScaleB(2, Math.ILogB(deviation)));
            }

            if (unit > 0)
            {
                double standard = deviation / unit;
                double gap = standard - mean;
                mean += gap * (1.0 / Count);
                squares += gap * (standard - mean);
            }
        }
    }

    private void Widen(double wider)
    {
        double ratio = unit / wider;
        unit = wider;
        mean *= ratio;
        squares = squares * ratio * ratio;
    }
}
