using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Orders points from coarse to fine: each is the farthest from all before it. A point's earlier neighbours then
/// surround it at every scale, which is what makes a few of them stand in well for all.
/// </summary>
internal static class MaxMinOrder
{
    /// <summary>
    /// The indices of the points in order, after the first <paramref name="given"/>, which keep theirs. Ties go by
    /// position, not by index.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Find(Point[] points, int given, CancellationToken cancellation)
    {
        int[] free = [.. Enumerable.Range(given, points.Length - given)];
        Array.Sort(Array.ConvertAll(free, i => (points[i].X, points[i].Y, points[i].Z, i)), free);
        Point[] sorted = Array.ConvertAll(free, i => points[i]);
        var tree = new KdTree(sorted, cancellation);
        double[] squares = given > 0
            ? DistancesFrom(points.AsSpan(0, given), sorted, cancellation)
            : StartAtCentre(tree, sorted);

        // Distances only fall, so an entry that has gone stale is put back when it comes to the top.
        var entries = squares.Select((square, i) => (i, new FarthestFirst(square, i)));
        var farthest = new PriorityQueue<int, FarthestFirst>(entries);
        List<int> order = [.. Enumerable.Range(0, given)];
        while (farthest.TryPeek(out int next, out FarthestFirst queued))
        {
            cancellation.ThrowIfCancellationRequested();
            if (squares[next] < queued.Square)
            {
                farthest.DequeueEnqueue(next, new FarthestFirst(squares[next], next));
                continue;
            }

            order.Add(free[farthest.Dequeue()]);
            tree.LowerDistances(sorted[next], queued.Square, squares);
        }

        return [.. order];
    }

    private static double[] DistancesFrom(ReadOnlySpan<Point> given, Point[] points, CancellationToken cancellation)
    {
        var tree = new KdTree(given, cancellation);
        double[] squares = new double[points.Length];
        int[] nearest = new int[1];
        for (int i = 0; i < points.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Nearest(points[i], given.Length, nearest, squares.AsSpan(i));
        }

        return squares;
    }

    private static double[] StartAtCentre(KdTree tree, Point[] points)
    {
        (Point low, Point high) = Point.Bounds(points);
        int[] centre = new int[1];
        tree.Nearest(low.Midpoint(high), points.Length, centre, new double[1]);
        double[] squares = Array.ConvertAll(points, point => point.SquaredDistance(points[centre[0]]));
        squares[centre[0]] = double.PositiveInfinity;
        return squares;
    }

    private readonly record struct FarthestFirst(double Square, int Index) : IComparable<FarthestFirst>
    {
        public int CompareTo(FarthestFirst other)
        {
            if (Square > other.Square)
            {
                return -1;
            }

            return Square < other.Square ? 1 : Index - other.Index;
        }
    }
}
