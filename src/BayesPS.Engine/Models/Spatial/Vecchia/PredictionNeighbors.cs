using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Chooses the sites on which a new place depends. The nearest alone may all lie in one clump or on one transect, and
/// say nothing of the far side of a gap; so only some are the nearest, and the rest come from ever coarser stages of
/// the max-min order.
/// </summary>
internal sealed class PredictionNeighbors
{
    private const int FromEachStage = 5;

    private readonly Lattice lattice;
    private readonly Cliques prior;
    private readonly Point[] rounded;
    private readonly int[] order;
    private readonly KdTree tree;

    // A stage is the start of the order, as far as the sites are √Square apart. Each has twice the spacing of the one
    // before.
    private readonly List<(KdTree Tree, int Count, double Square)> stages = [];

    /// <param name="sites">The sites.</param>
    /// <param name="prior">Their cliques from <see cref="NeighborSearch.Earlier"/>.</param>
    /// <param name="size">The sites to choose for a place.</param>
    /// <param name="cancellation">Stops the building.</param>
    public PredictionNeighbors(Point[] sites, Cliques prior, int size, CancellationToken cancellation)
    {
        lattice = new Lattice(sites);
        this.prior = prior;
        Size = size;
        rounded = Array.ConvertAll(sites, lattice.Round);
        order = [.. Enumerable.Range(0, prior.Count).Select(clique => prior[clique][^1])];
        Point[] ordered = Array.ConvertAll(order, site => rounded[site]);
        tree = new KdTree(ordered, cancellation);
        for (int position = 2 * FromEachStage; position < order.Length; position++)
        {
            double square = double.PositiveInfinity;
            foreach (int earlier in prior[position][..^1])
            {
                square = Math.Min(square, rounded[earlier].SquaredDistance(ordered[position]));
            }

            if (stages.Count == 0 || square < stages[0].Square / 4)
            {
                stages.Insert(0, (new KdTree(ordered.AsSpan(0, position), cancellation), position, square));
            }
        }
    }

    public int Size { get; }

    /// <summary>Fills <paramref name="chosen"/> with a place's sites, the most needed first.</summary>
    public void Choose(Point place, Span<int> chosen) => ChooseRounded(lattice.Round(place), chosen);

    /// <summary>
    /// Replaces all but <paramref name="kept"/> of a place's neighbours, given nearest first as indices of
    /// <paramref name="points"/>, which begins with the sites.
    /// </summary>
    public void AddCoarseSites(Point place, Span<int> neighbors, int kept, Point[] points)
    {
        int[] nearest = [.. neighbors];
        Point roundedPlace = lattice.Round(place);
        double squaredRadius = roundedPlace.SquaredDistance(lattice.Round(points[nearest[kept - 1]]));
        int count = AddCoarse(roundedPlace, squaredRadius, neighbors, kept);
        AddNew(nearest, neighbors, count);
    }

    /// <summary>
    /// Sets of sites that between them hold nearly every pair that is ever chosen together: the choice for each site's
    /// own place, and for the middle of any gap beside it.
    /// </summary>
    public Cliques Cover(ParallelContext parallelism)
    {
        Point[] places = Size == rounded.Length ? rounded[..1] : [.. rounded, .. Gaps(parallelism.Cancellation)];
        return NeighborSearch.Fill(
            rounded.Length, places.Length, _ => Size, parallelism, (i, members) => ChooseRounded(places[i], members));
    }

    // Half way along the prior's coarser edges: for each site, the farthest such point that is nearest to it, if that
    // is beyond its first three neighbours.
    private IEnumerable<Point> Gaps(CancellationToken cancellation)
    {
        var gaps = new Dictionary<int, (Point Place, double Square)>();
        int[] nearest = new int[Math.Min(4, order.Length)];
        double[] squares = new double[nearest.Length];
        for (int clique = 0; clique < Math.Max(prior.Count / 8, Math.Min(prior.Count, 500)); clique++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int member in prior[clique])
            {
                Point middle = rounded[member].Midpoint(rounded[order[clique]]);
                tree.Nearest(middle, order.Length, nearest.AsSpan(0, 1), squares);
                if (squares[0] > gaps.GetValueOrDefault(order[nearest[0]]).Square)
                {
                    gaps[order[nearest[0]]] = (middle, squares[0]);
                }
            }
        }

        return gaps.Where(gap =>
        {
            tree.Nearest(rounded[gap.Key], order.Length, nearest, squares);
            return gap.Value.Square > squares[^1];
        }).Select(gap => gap.Value.Place);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseRounded(Point place, Span<int> chosen)
    {
        // Two fifths, rounded up.
        int kept = ((2 * chosen.Length) + 4) / 5;
        double squaredRadius = Find(tree, order.Length, place, chosen[..kept]);
        int count = AddCoarse(place, squaredRadius, chosen, kept);
        if (count < chosen.Length)
        {
            Span<int> nearest = stackalloc int[chosen.Length];
            Find(tree, order.Length, place, nearest);
            AddNew(nearest, chosen, count);
        }
    }

    // Stages finer than a quarter of the kept sites' distance, √squaredRadius, would only add more of the same.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddCoarse(Point place, double squaredRadius, Span<int> chosen, int count)
    {
        Span<int> found = stackalloc int[2 * FromEachStage];
        foreach (var stage in stages)
        {
            if (stage.Square >= squaredRadius / 16 && count < chosen.Length)
            {
                Find(stage.Tree, stage.Count, place, found);
                count = AddNew(found, chosen[..Math.Min(count + FromEachStage, chosen.Length)], count);
            }
        }

        return count;
    }

    // The nearest of the first few sites of the order, and the squared distance of the last of them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Find(KdTree among, int count, Point place, Span<int> sites)
    {
        Span<double> squares = stackalloc double[sites.Length];
        among.Nearest(place, count, sites, squares);
        foreach (ref int site in sites)
        {
            site = order[site];
        }

        return squares[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddNew(ReadOnlySpan<int> candidates, Span<int> chosen, int count)
    {
        for (int i = 0; i < candidates.Length && count < chosen.Length; i++)
        {
            if (!chosen[..count].Contains(candidates[i]))
            {
                chosen[count] = candidates[i];
                count++;
            }
        }

        return count;
    }
}
