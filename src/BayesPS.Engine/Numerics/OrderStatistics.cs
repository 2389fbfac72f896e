using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Order statistics in linear time, by quickselect. Each method reorders the values that it is given.
/// </summary>
internal static class OrderStatistics
{
    /// <summary>The quantile that interpolates between order statistics, R's type 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Quantile(Span<double> values, double probability)
    {
        double position = (values.Length - 1) * probability;
        int below = (int)position;
        double lower = Select(values, below);
        if (position == below)
        {
            return lower;
        }

        double upper = double.PositiveInfinity;
        foreach (double value in values[(below + 1)..])
        {
            upper = value < upper ? value : upper;
        }

        return upper == lower ? lower : lower + ((position - below) * (upper - lower));
    }

    /// <summary>
    /// The value of the given rank, from 0. None before it is then larger, and none after it smaller.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Select(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double pivot = MedianOfThree(values[0], values[values.Length / 2], values[^1]);
            int below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            // When the pivot is the least value, its ties are set aside instead, so that every pass makes progress.
            if (below == 0)
            {
                below = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < below || below == 0)
                {
                    return pivot;
                }
            }

            values = values[below..];
            rank -= below;
        }

        return values[0];
    }

    private static double MedianOfThree(double a, double b, double c) =>
        Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    // Lomuto's partition, without a branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveToFront(Span<double> values, double limit)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < limit ? 1 : 0;
        }

        return count;
    }
}
