using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Changes;

/// <summary>The weighted means and central moments of a segment's steps x and values y, by Welford's updates.</summary>
internal struct SegmentMoments
{
    public double Weight { get; private set; }

    public double MeanX { get; private set; }

    public double MeanY { get; private set; }

    public double Sxx { get; private set; }

    public double Sxy { get; private set; }

    public double Syy { get; private set; }

    public readonly double Slope => Sxx > 0 ? Sxy / Sxx : 0;

    /// <summary>The moments of the steps from <paramref name="start"/> up to, but not including, the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SegmentMoments Of(double[] values, double[] weights, int start, int end)
    {
        var moments = default(SegmentMoments);
        for (int step = start; step < end; step++)
        {
            moments.Add(step, values[step], weights[step]);
        }

        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double x, double y, double weight)
    {
        if (weight == 0)
        {
            return;
        }

        double share = weight / (Weight + weight);
        double cross = Weight * share;
        double dx = x - MeanX;
        double dy = y - MeanY;
        Weight += weight;
        MeanX += share * dx;
        MeanY += share * dy;
        Sxx += cross * dx * dx;
        Sxy += cross * dx * dy;
        Syy += cross * dy * dy;
    }

    public readonly double LineAt(double x) => MeanY + (Slope * (x - MeanX));
}
