using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Points in scaled Euclidean space: a plane, where Z is zero, or three dimensions for places on the globe.
/// </summary>
internal sealed class Locations(double[] x, double[] y, double[] z, int dimensions)
{
    public double[] X => x;

    public double[] Y => y;

    public double[] Z => z;

    public int Dimensions => dimensions;

    public int Count => x.Length;

    /// <summary>
    /// Each point's level in each grouping, as Levels[grouping][point]; −1 for none. Points that differ in one are
    /// distinct.
    /// </summary>
    public int[][] Levels { get; private init; } = [];

    public Locations WithLevels(int[][] levels) => new(x, y, z, dimensions) { Levels = levels };

    public double Distance(int i, int j)
    {
        double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
        return Math.Sqrt((dx * dx) + (dy * dy) + (dz * dz));
    }

    /// <summary>
    /// The distances from one point of <paramref name="origin"/> to these points, from <paramref name="first"/> on.
    /// </summary>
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

    /// <summary>The greatest distance between two of the points, which are centred near the origin.</summary>
    public double Diameter()
    {
        // Two points can be no farther apart than the sum of their radii, which ends both loops early.
        double[] radii = [.. Enumerable.Range(0, Count).Select(i => -double.Hypot(double.Hypot(x[i], y[i]), z[i]))];
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(radii, order);
        double diameter = 0;
        for (int i = 0; i < Count; i++)
        {
            for (int j = i + 1; j < Count && -(radii[i] + radii[j]) > diameter; j++)
            {
                diameter = Math.Max(diameter, Distance(order[i], order[j]));
            }
        }

        return diameter;
    }

    public Locations Take(int[] points) =>
        new(SglmmPoints.Pick(x, points), SglmmPoints.Pick(y, points), SglmmPoints.Pick(z, points), dimensions)
        {
            Levels = Array.ConvertAll(Levels, levels => SglmmPoints.Pick(levels, points)),
        };

    /// <summary>
    /// The distinct points, sorted so that their order owes nothing to the input's, and each point's index among them.
    /// </summary>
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

    // By X, Y and Z, and then by levels.
    private int Compare(int i, int j)
    {
        int sign = x[i].CompareTo(x[j]);
        sign = sign != 0 ? sign : y[i].CompareTo(y[j]);
        sign = sign != 0 ? sign : z[i].CompareTo(z[j]);
        for (int grouping = 0; sign == 0 && grouping < Levels.Length; grouping++)
        {
            sign = Levels[grouping][i].CompareTo(Levels[grouping][j]);
        }

        return sign;
    }
}
