using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>The observations sorted by cluster, so that a move can run through one cluster alone.</summary>
internal sealed class ClusterMembers(PolyaUrn urn)
{
    // A product of this many factors, each at most 2, cannot overflow.
    private const int FactorsPerLog = 512;

    private readonly int[] order = new int[urn.Points.Length];
    private readonly int[] ends = new int[urn.Points.Length];
    private readonly double[] x = Padded(urn), y = Padded(urn), z = Padded(urn);
    private long version = -1;

    /// <summary>A cluster's members. The list stays as it is while they are moved, until the next call.</summary>
    public ReadOnlySpan<int> Of(int lane) => order.AsSpan(Start(lane), urn.Size(lane));

    /// <summary>Σ log(1 + exp(intercept + slope·y)) over a cluster's members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumSoftplus(int lane, double intercept, Vector3D slope)
    {
        int at = Start(lane);
        int end = at + urn.Size(lane);
        double sum = 0;
        while (at < end)
        {
            // log(1 + eᵗ) = max(t, 0) + log(1 + e^−|t|); the logs are taken once, of a product.
            Vector<double> linear = default;
            var product = Vector<double>.One;
            for (int stop = Math.Min(end, at + FactorsPerLog); at < stop; at += Vector<double>.Count)
            {
                var inside = Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, new Vector<long>(end - at)));
                var t = new Vector<double>(intercept)
                    + (slope.X * new Vector<double>(x, at))
                    + (slope.Y * new Vector<double>(y, at))
                    + (slope.Z * new Vector<double>(z, at));
                linear += inside & Vector.MaxNative(t, Vector<double>.Zero);
                product *= Vector<double>.One + (inside & FastExp.Exp(-Vector.Abs(t), -100));
            }

            double whole = 1;
            for (int i = 0; i < Vector<double>.Count; i++)
            {
                whole *= product[i];
            }

            sum += Vector.Sum(linear) + Math.Log(whole);
        }

        return sum;
    }

    private static double[] Padded(PolyaUrn urn) => new double[urn.Points.Length + Vector<double>.Count];

    private int Start(int lane)
    {
        if (version != urn.Version)
        {
            Sort();
        }

        return ends[lane] - urn.Size(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort()
    {
        version = urn.Version;
        int start = 0;
        for (int lane = 0; lane < urn.Count; lane++)
        {
            ends[lane] = start;
            start += urn.Size(lane);
        }

        var points = urn.Points;
        for (int observation = 0; observation < points.Length; observation++)
        {
            int place = ends[urn.LaneOf(observation)]++;
            order[place] = observation;
            (x[place], y[place], z[place]) = points[observation];
        }
    }
}
