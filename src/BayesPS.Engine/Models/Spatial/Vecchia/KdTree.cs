using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Finds the points near a place in two or three dimensions. Of two at one distance, the lower index is the nearer.
/// </summary>
internal sealed class KdTree
{
    private const int LeafSize = 12;

    // Node 1 holds all the points; node i, if not a leaf, gives its first half to node 2i and the rest to node 2i + 1.
    private readonly Node[] nodes;
    private readonly Point[] points;
    private readonly int[] indices;

    public KdTree(ReadOnlySpan<Point> source, CancellationToken cancellation)
    {
        points = source.ToArray();
        indices = [.. Enumerable.Range(0, points.Length)];
        nodes = new Node[(4 * (points.Length / LeafSize)) + 4];
        Build(1, 0, points.Length, new double[points.Length], source, cancellation);
    }

    /// <summary>
    /// Fills <paramref name="found"/> with the nearest points whose index is below <paramref name="limit"/>, nearest
    /// first, and <paramref name="squares"/> with their squared distances. There must be enough such points.
    /// </summary>
    public void Nearest(Point place, int limit, Span<int> found, Span<double> squares)
    {
        if (!found.IsEmpty)
        {
            found.Fill(int.MaxValue);
            squares[..found.Length].Fill(double.PositiveInfinity);
            Search(1, place, limit, found, squares[..found.Length]);
        }
    }

    /// <summary>
    /// Lowers <paramref name="squares"/>[i] to point i's squared distance from a place, for all within
    /// √<paramref name="squaredRadius"/> of it.
    /// </summary>
    public void LowerDistances(Point place, double squaredRadius, double[] squares) =>
        Lower(1, place, squaredRadius, squares);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(
        int node, int start, int end, double[] keys, ReadOnlySpan<Point> source, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (Point low, Point high) = Point.Bounds(points.AsSpan(start..end));
        int lowest = int.MaxValue;
        int axis = LongestAxis(low, high);
        for (int i = start; i < end; i++)
        {
            lowest = Math.Min(lowest, indices[i]);
            keys[i] = axis switch
            {
                0 => points[i].X,
                1 => points[i].Y,
                _ => points[i].Z,
            };
        }

        nodes[node] = new Node(low, high, start, end, lowest);
        if (nodes[node].IsLeaf)
        {
            return;
        }

        Array.Sort(keys, indices, start, end - start);
        for (int i = start; i < end; i++)
        {
            points[i] = source[indices[i]];
        }

        int middle = (start + end) / 2;
        Build(2 * node, start, middle, keys, source, cancellation);
        Build((2 * node) + 1, middle, end, keys, source, cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LongestAxis(in Point low, in Point high)
    {
        Point sides = new(high.X - low.X, high.Y - low.Y, high.Z - low.Z);
        if (sides.X >= sides.Y && sides.X >= sides.Z)
        {
            return 0;
        }

        return sides.Y >= sides.Z ? 1 : 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int node, in Point place, int limit, Span<int> found, Span<double> squares)
    {
        ref readonly Node box = ref nodes[node];
        if (box.LowestIndex >= limit)
        {
            return;
        }

        if (box.IsLeaf)
        {
            for (int i = box.Start; i < box.End; i++)
            {
                if (indices[i] < limit)
                {
                    InsertIfNearer(indices[i], place.SquaredDistance(points[i]), found, squares);
                }
            }

            return;
        }

        double toLeft = nodes[2 * node].SquaredDistance(place);
        double toRight = nodes[(2 * node) + 1].SquaredDistance(place);
        bool leftFirst = toLeft <= toRight;
        int nearer = leftFirst ? 2 * node : (2 * node) + 1;
        double near = leftFirst ? toLeft : toRight;
        double far = leftFirst ? toRight : toLeft;
        if (Precedes(near, nodes[nearer].LowestIndex, squares[^1], found[^1]))
        {
            Search(nearer, place, limit, found, squares);
        }

        if (Precedes(far, nodes[nearer ^ 1].LowestIndex, squares[^1], found[^1]))
        {
            Search(nearer ^ 1, place, limit, found, squares);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Precedes(double square, int index, double otherSquare, int otherIndex) =>
        square < otherSquare || (square == otherSquare && index < otherIndex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertIfNearer(int index, double square, Span<int> found, Span<double> squares)
    {
        int slot = found.Length - 1;
        if (!Precedes(square, index, squares[slot], found[slot]))
        {
            return;
        }

        for (; slot > 0 && Precedes(square, index, squares[slot - 1], found[slot - 1]); slot--)
        {
            found[slot] = found[slot - 1];
            squares[slot] = squares[slot - 1];
        }

        found[slot] = index;
        squares[slot] = square;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lower(int node, in Point place, double squaredRadius, double[] squares)
    {
        ref readonly Node box = ref nodes[node];
        if (box.SquaredDistance(place) >= squaredRadius)
        {
            return;
        }

        if (!box.IsLeaf)
        {
            Lower(2 * node, place, squaredRadius, squares);
            Lower((2 * node) + 1, place, squaredRadius, squares);
            return;
        }

        for (int i = box.Start; i < box.End; i++)
        {
            squares[indices[i]] = double.MinNative(squares[indices[i]], place.SquaredDistance(points[i]));
        }
    }

    private readonly record struct Node(Point Low, Point High, int Start, int End, int LowestIndex)
    {
        public bool IsLeaf => End - Start <= LeafSize;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SquaredDistance(in Point place) => place.SquaredDistance(new Point(
            double.MinNative(double.MaxNative(place.X, Low.X), High.X),
            double.MinNative(double.MaxNative(place.Y, Low.Y), High.Y),
            double.MinNative(double.MaxNative(place.Z, Low.Z), High.Z)));
    }
}
