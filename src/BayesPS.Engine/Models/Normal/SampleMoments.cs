using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Normal;

/// <summary>The count, mean and spread of a stream of values, in constant memory. They are all that the normal model needs.</summary>
public sealed class SampleMoments
{
    // Welford's recurrence runs on (value − origin)/unit: the first value takes away any offset, and a power of two
    // near the largest deviation keeps the squares from overflowing or vanishing.
    private double origin, unit, mean, squares;

    /// <summary>The number of values.</summary>
    public long Count { get; private set; }

    internal double Mean => origin + (mean * unit);

    /// <summary>√(S/n), with S the centred sum of squares.</summary>
    internal double RootMeanSquare => unit * Math.Sqrt(squares / Count);

    /// <summary>Takes in more values, which must be finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!(Math.Abs(value) <= 1e290))
            {
                throw new BayesException("ValueOutOfRange", $"The value {value} is beyond ±1e290, the most that the normal model takes. Remove it, or use larger units.");
            }

            if (Count++ == 0)
            {
                origin = value;
            }

            double deviation = value - origin;
            if (Math.Abs(deviation) > unit)
            {
                Widen(Math.ScaleB(2, Math.ILogB(deviation)));
            }

            if (unit > 0)
            {
                double standard = deviation / unit, gap = standard - mean;
                mean += gap * (1.0 / Count);
                squares += gap * (standard - mean);
            }
        }
    }

    private void Widen(double wider)
    {
        double ratio = unit / wider;
        (unit, mean, squares) = (wider, mean * ratio, squares * ratio * ratio);
    }
}
