using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>Chooses the points on which each point is conditioned.</summary>
internal static class NeighborSearch
{
    private const int Batch = 512;

    /// <summary>
    /// A clique for each point after the first <paramref name="given"/>, in max-min order: its nearest earlier points, and
    /// last the point itself. While every earlier point is a neighbour, each clique is the one before with a point added.
    /// </summary>
    public static Cliques Earlier(Point[] points, int given, int neighbors, Crew crew)
    {
        Point[] rounded = Array.ConvertAll(points, new Lattice(given > 0 ? points.AsSpan(0, given) : points).Round);
        int[] order = MaxMinOrder.Find(rounded, given, crew.Cancellation);
        Point[] ordered = Array.ConvertAll(order, i => rounded[i]);
        var tree = new KdTree(ordered, crew.Cancellation);
        return Fill(points.Length, points.Length - given, i => Math.Min(given + i, neighbors) + 1, crew, (i, members, squares) =>
        {
            int turn = given + i;
            if (turn <= neighbors)
            {
                order.AsSpan(0, turn + 1).CopyTo(members);
                return;
            }

            tree.Nearest(ordered[turn], turn, members[..^1], squares);
            members[^1] = turn;
            foreach (ref int member in members)
            {
                member = order[member];
            }
        });
    }

    /// <summary>
    /// Sets of sites that between them hold nearly every pair that is among the nearest to one place: the nearest to each site,
    /// and the nearest to the middle of any gap beside it. Gaps are found half way along the prior's coarser edges.
    /// </summary>
    /// <param name="rounded">The sites, on their lattice.</param>
    /// <param name="tree">The tree of those points.</param>
    /// <param name="prior">The cliques of <see cref="Earlier"/>.</param>
    /// <param name="size">The sites in a set.</param>
    /// <param name="crew">The sets do not depend on it.</param>
    public static Cliques Surrounding(Point[] rounded, KdTree tree, Cliques prior, int size, Crew crew)
    {
        Cliques around = Nearest(size == rounded.Length ? rounded[..1] : rounded);
        if (size == rounded.Length)
        {
            return around;
        }

        // A place within half the radius of a site's set is served by that set.
        double[] farthest = [.. rounded.Select((site, i) => site.SquaredDistance(rounded[around[i][^1]]) / 4)], square = [0];
        var gaps = new Point?[rounded.Length];
        int[] nearest = [0];
        for (int clique = 0; clique < Math.Max(prior.Count / 8, Math.Min(prior.Count, Batch)); clique++)
        {
            crew.Cancellation.ThrowIfCancellationRequested();
            foreach (int member in prior[clique])
            {
                Point middle = rounded[member].Midpoint(rounded[prior[clique][^1]]);
                tree.Nearest(middle, rounded.Length, nearest, square);
                if (square[0] > farthest[nearest[0]])
                {
                    (farthest[nearest[0]], gaps[nearest[0]]) = (square[0], middle);
                }
            }
        }

        return around.Append(Nearest([.. gaps.OfType<Point>()]));

        Cliques Nearest(Point[] places) =>
            Fill(rounded.Length, places.Length, _ => size, crew, (i, members, squares) => tree.Nearest(places[i], rounded.Length, members, squares));
    }

    // No clique is larger than the last.
    private static Cliques Fill(int vertices, int count, Func<int, int> size, Crew crew, Action<int, Span<int>, Span<double>> choose)
    {
        int[] starts = new int[count + 1];
        for (int i = 0; i < count; i++)
        {
            starts[i + 1] = checked(starts[i] + size(i));
        }

        var cliques = new Cliques(vertices, starts, new int[starts[count]]);
        Workers.For((count + Batch - 1) / Batch, crew.Threads, batch =>
        {
            double[] squares = new double[size(count - 1)];
            for (int i = batch * Batch; i < Math.Min(count, (batch + 1) * Batch); i++)
            {
                choose(i, cliques.Part(cliques.Members, i), squares);
            }
        }, crew.Cancellation);
        return cliques;
    }
}
