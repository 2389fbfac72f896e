using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// A fill-reducing order for vertices that lie in space: cut them in half with a plane, eliminate last the fewest
/// that part the halves, and do the same within each half. The separator is taken from the cliques that cross the
/// plane, so a vertex with long edges joins it however far away it lies.
/// </summary>
internal sealed class NestedDissection
{
    // Below this a dense panel is quicker than the bookkeeping of a further cut.
    private const int LeafSize = 96;

    private const byte Removed = 0;
    private const byte Left = 1;
    private const byte Right = 2;
    private const byte Both = Left | Right;

    private readonly Cliques cliques;
    private readonly double[][] coordinates;
    private readonly double[][] directions;
    private readonly byte[] sides;
    private readonly CancellationToken cancellation;

    private NestedDissection(Cliques cliques, double[][] coordinates, CancellationToken cancellation)
    {
        this.cliques = cliques;
        this.coordinates = coordinates;
        this.cancellation = cancellation;
        sides = new byte[cliques.Vertices];
        directions = coordinates.Length == 2
            ? [[1, 0], [0, 1], [1, 1], [1, -1]]
            : [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]];
    }

    /// <summary>
    /// The last front to be eliminated. <paramref name="coordinates"/> has an array for each of two or three axes.
    /// </summary>
    public static Front Dissect(Cliques cliques, double[][] coordinates, ParallelContext parallelism) =>
        new NestedDissection(cliques, coordinates, parallelism.Cancellation).Dissect(
            [.. Enumerable.Range(0, cliques.Vertices)],
            [.. Enumerable.Range(0, cliques.Count)],
            Workers.Limit(parallelism.Threads));

    // A part's cliques hold only its own vertices and removed ones, so the two halves can share the array of sides.
    private Front Dissect(int[] vertices, int[] within, int threads)
    {
        if (vertices.Length <= LeafSize)
        {
            return new Front(vertices, []);
        }

        double[] best = directions.MinBy(direction => Halve(vertices, within, direction).Length)!;
        int[] crossing = Halve(vertices, within, best);
        int[] separator = Separate(crossing);
        SortAlongLongestAxis(separator);
        foreach (int vertex in separator)
        {
            sides[vertex] = Removed;
        }

        (int[] Vertices, int[] Cliques)[] halves = [.. new[] { Left, Right }
            .Select(side => (Array.FindAll(vertices, vertex => sides[vertex] == side), Touching(within, side)))
            .Where(half => half.Item1.Length > 0)];
        var children = new Front[halves.Length];
        void DissectHalf(int i) => children[i] = Dissect(halves[i].Vertices, halves[i].Cliques, (threads + 1) / 2);
        Workers.For(halves.Length, threads, DissectHalf, cancellation);
        return new Front(separator, children);
    }

    // Puts half of the vertices on each side of a plane, and gives the cliques that cross it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Halve(int[] vertices, int[] within, double[] direction)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] sorted = [.. vertices];
        double[] heights = new double[sorted.Length];
        for (int axis = 0; axis < direction.Length; axis++)
        {
            for (int i = 0; i < sorted.Length; i++)
            {
                heights[i] += direction[axis] * coordinates[axis][sorted[i]];
            }
        }

        Array.Sort(heights, sorted);
        for (int i = 0; i < sorted.Length; i++)
        {
            sides[sorted[i]] = i < sorted.Length / 2 ? Left : Right;
        }

        return Touching(within, Both);
    }

    // The cliques whose remaining vertices lie on just these sides.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Touching(int[] within, byte wanted)
    {
        List<int> found = [];
        byte[] sideOf = sides;
        foreach (int clique in within)
        {
            int touched = 0;
            foreach (int vertex in cliques[clique])
            {
                touched |= sideOf[vertex];
            }

            if (touched == wanted)
            {
                found.Add(clique);
            }
        }

        return [.. found];
    }

    private int[] Separate(int[] crossing)
    {
        var cover = new CutCover();
        List<int> left = [];
        List<int> right = [];
        foreach (int clique in crossing)
        {
            left.Clear();
            right.Clear();
            foreach (int vertex in cliques[clique])
            {
                if (sides[vertex] != Removed)
                {
                    (sides[vertex] == Left ? left : right).Add(vertex);
                }
            }

            cover.Add(CollectionsMarshal.AsSpan(left), CollectionsMarshal.AsSpan(right));
        }

        return cover.Find();
    }

    // A later part touches a stretch of the separator. In this order that stretch is a few long runs of rows.
    private void SortAlongLongestAxis(int[] separator)
    {
        if (separator.Length > 0)
        {
            var axes = coordinates.Select(axis => Array.ConvertAll(separator, vertex => axis[vertex]));
            Array.Sort(axes.MaxBy(values => values.Max() - values.Min())!, separator);
        }
    }
}
