using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>A place in space; Z is zero for one in a plane.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public static Point[] From(Locations places) =>
        [.. Enumerable.Range(0, places.Count).Select(i => new Point(places.X[i], places.Y[i], places.Z[i]))];

    /// <summary>The corners of the smallest box that holds the points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Point Low, Point High) Bounds(ReadOnlySpan<Point> points)
    {
        Point low = points[0];
        Point high = low;
        foreach (Point point in points)
        {
            low = new(Math.Min(low.X, point.X), Math.Min(low.Y, point.Y), Math.Min(low.Z, point.Z));
            high = new(Math.Max(high.X, point.X), Math.Max(high.Y, point.Y), Math.Max(high.Z, point.Z));
        }

        return (low, high);
    }

    public Point Midpoint(in Point other) => new((X + other.X) / 2, (Y + other.Y) / 2, (Z + other.Z) / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(in Point other)
    {
        double x = X - other.X;
        double y = Y - other.Y;
        double z = Z - other.Z;
        return (x * x) + (y * y) + (z * z);
    }
}
