using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial;

/// <summary>Points in scaled Euclidean space: a plane, where Z is zero, or three dimensions for places on the globe.</summary>
internal sealed class Locations(double[] x, double[] y, double[] z, int dimensions)
{
    public double[] X => x;

    public double[] Y => y;

    public double[] Z => z;

    public int Dimensions => dimensions;

    public int Count => x.Length;

    public double Distance(int i, int j)
    {
        double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
        return Math.Sqrt((dx * dx) + (dy * dy) + (dz * dz));
    }

    /// <summary>The distances from one point of <paramref name="origin"/> to these points, from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Distances(Locations origin, int point, int first, Span<double> distances)
    {
        double px = origin.X[point], py = origin.Y[point], pz = origin.Z[point];
        int i = 0;
        for (; i + Vector<double>.Count <= distances.Length; i += Vector<double>.Count)
        {
            var dx = new Vector<double>(x, first + i) - new Vector<double>(px);
            var dy = new Vector<double>(y, first + i) - new Vector<double>(py);
            var dz = new Vector<double>(z, first + i) - new Vector<double>(pz);
            Vector.SquareRoot((dx * dx) + (dy * dy) + (dz * dz)).CopyTo(distances[i..]);
        }

        for (; i < distances.Length; i++)
        {
            double dx = x[first + i] - px, dy = y[first + i] - py, dz = z[first + i] - pz;
            distances[i] = Math.Sqrt((dx * dx) + (dy * dy) + (dz * dz));
        }
    }

    public Locations Take(int[] points) => new(SglmmPoints.Pick(x, points), SglmmPoints.Pick(y, points), SglmmPoints.Pick(z, points), dimensions);

    /// <summary>The distinct points, sorted by X, Y and Z so that their order owes nothing to the input's, and each point's index among them.</summary>
    public Locations Distinct(out int[] siteOf)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(order, Compare);
        var firsts = new List<int>();
        siteOf = new int[Count];
        foreach (int point in order)
        {
            if (firsts.Count == 0 || Compare(firsts[^1], point) != 0)
            {
                firsts.Add(point);
            }

            siteOf[point] = firsts.Count - 1;
        }

        return Take([.. firsts]);
    }

    private int Compare(int i, int j) => x[i] != x[j] ? x[i].CompareTo(x[j]) : y[i] != y[j] ? y[i].CompareTo(y[j]) : z[i].CompareTo(z[j]);
}
