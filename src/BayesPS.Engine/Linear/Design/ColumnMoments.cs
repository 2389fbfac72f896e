using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Linear;

internal static class ColumnMoments
{
    // Differences below this share of the mean are rounding.
    private const double ConstantShare = 1e-14;

    /// <summary>The mean, and the standard deviation with divisor n − 1, which is zero for a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Spread) Of(ReadOnlySpan<double> values)
    {
        double first = values[0];
        double sum = 0;
        foreach (double value in values)
        {
            sum += value - first;
        }

        double mean = first + (sum / values.Length);
        double squares = 0;
        foreach (double value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        double spread = Math.Sqrt(squares / Math.Max(1, values.Length - 1));
        return (mean, spread > ConstantShare * Math.Abs(mean) ? spread : 0);
    }
}
