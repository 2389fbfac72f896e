using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>Chooses the points on which each point is conditioned.</summary>
internal static class NeighborSearch
{
    private const int Batch = 512;

    /// <summary>
    /// A clique for each point after the first <paramref name="given"/>, in max-min order: its nearest earlier points,
    /// and last the point itself. While every earlier point is a neighbour, each clique is the one before with a point
    /// added.
    /// </summary>
    public static Cliques Earlier(Point[] points, int given, int neighbors, ParallelContext parallelism)
    {
        Point[] rounded = Array.ConvertAll(points, new Lattice(given > 0 ? points.AsSpan(0, given) : points).Round);
        int[] order = MaxMinOrder.Find(rounded, given, parallelism.Cancellation);
        Point[] ordered = Array.ConvertAll(order, i => rounded[i]);
        var tree = new KdTree(ordered, parallelism.Cancellation);
        return Fill(points.Length, points.Length - given, CliqueSize, parallelism, ChooseMembers);

        int CliqueSize(int i) => Math.Min(given + i, neighbors) + 1;

        void ChooseMembers(int i, Span<int> members)
        {
            int position = given + i;
            if (position <= neighbors)
            {
                order.AsSpan(0, position + 1).CopyTo(members);
                return;
            }

            tree.Nearest(ordered[position], position, members[..^1], stackalloc double[neighbors]);
            members[^1] = position;
            foreach (ref int member in members)
            {
                member = order[member];
            }
        }
    }

    /// <summary>Makes cliques of the given sizes, and has <paramref name="choose"/> fill each one in.</summary>
    public static Cliques Fill(
        int vertices, int count, Func<int, int> size, ParallelContext parallelism, Action<int, Span<int>> choose)
    {
        int[] starts = new int[count + 1];
        for (int i = 0; i < count; i++)
        {
            starts[i + 1] = checked(starts[i] + size(i));
        }

        var cliques = new Cliques(vertices, starts, new int[starts[count]]);
        Workers.For((count + Batch - 1) / Batch, parallelism.Threads, batch =>
        {
            for (int i = batch * Batch; i < Math.Min(count, (batch + 1) * Batch); i++)
            {
                choose(i, cliques.Part(cliques.Members, i));
            }
        }, parallelism.Cancellation);
        return cliques;
    }
}
