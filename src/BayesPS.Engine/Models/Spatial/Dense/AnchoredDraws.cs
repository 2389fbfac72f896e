using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Joint draws from a dense fit at more places than can be factored. The anchors are drawn exactly: the sites, an even
/// spread of the places, and the group effects. Given those, the other places follow the prior, and each is drawn in
/// max-min order from its nearest earlier neighbours.
/// </summary>
internal sealed class AnchoredDraws
{
    /// <summary>Exact draws are kept up to this many more places than sites.</summary>
    public const int MaxExactPlaces = 2500;

    private const int AnchoredPlaces = 500;
    private const int Neighbors = 40;
    private const int DrawBatch = 8;

    private readonly Locations points;
    private readonly double deviation;
    private readonly ParallelContext parallelism;
    private readonly NeighborPrior prior;
    private readonly int anchorCount;

    // Each point's place in the prior's order.
    private readonly int[] vertexOf;

    // For each group effect that a point has: the index of the anchor that is the first anchor plus that effect.
    private readonly OrderedDictionary<(int Grouping, int Level), int> effects = [];

    public AnchoredDraws(Locations sites, Locations points, SpatialParameters parameters, ParallelContext parallelism)
    {
        this.points = points;
        this.parallelism = parallelism;
        deviation = Math.Sqrt(parameters.Variance);
        VecchiaLimit.CheckDraw(points.Count, Neighbors);
        var joined = new Locations(
            [.. sites.X, .. points.X], [.. sites.Y, .. points.Y], [.. sites.Z, .. points.Z], sites.Dimensions);
        Locations distinct = joined.Distinct(out int[] placeOf);
        int[] atSites = [.. placeOf.Take(sites.Count).Distinct()];
        int[] sitesFirst = [.. atSites.Union(Enumerable.Range(0, distinct.Count))];
        int[] spread =
            MaxMinOrder.Find(Point.From(distinct.Take(sitesFirst)), atSites.Length, parallelism.Cancellation);
        int[] order = Array.ConvertAll(spread, position => sitesFirst[position]);
        int[] positionOf = new int[order.Length];
        foreach (var (position, place) in order.Index())
        {
            positionOf[place] = position;
        }

        vertexOf = Array.ConvertAll(placeOf[sites.Count..], place => positionOf[place]);
        anchorCount = Math.Min(atSites.Length + AnchoredPlaces, order.Length);
        Locations ordered = distinct.Take(order);
        Point[] vertices = Point.From(ordered);
        prior = new(vertices, NeighborSearch.Earlier(vertices, anchorCount, Neighbors, parallelism));
        prior.Set(parameters.Range, new Matern(parameters.Smoothness), parallelism);
        Anchors = WithGroupEffects(ordered);
    }

    /// <summary>The places that must be drawn exactly.</summary>
    public Locations Anchors { get; }

    /// <param name="drawAnchors">
    /// Draws at <see cref="Anchors"/>, asking once and in order for each draw's stream.
    /// </param>
    /// <param name="streams">Each draw's random numbers, which go on from the anchors to the other places.</param>
    public IEnumerable<double[]> Draw(
        Func<Func<int, RandomStream>, IEnumerable<double[]>> drawAnchors, Func<int, RandomStream> streams)
    {
        var opened = new Queue<RandomStream>();
        foreach (var batch in drawAnchors(Open).Select(draw => (draw, opened.Dequeue())).Chunk(DrawBatch))
        {
            double[][] draws = new double[batch.Length][];
            Workers.For(batch.Length, parallelism.Threads, i => draws[i] = Extend(batch[i]), parallelism.Cancellation);
            foreach (double[] draw in draws)
            {
                yield return draw;
            }
        }

        RandomStream Open(int draw)
        {
            RandomStream stream = streams(draw);
            opened.Enqueue(stream);
            return stream;
        }
    }

    private Locations WithGroupEffects(Locations ordered)
    {
        foreach (var (grouping, levels) in points.Levels.Index())
        {
            foreach (int level in levels.Where(level => level >= 0))
            {
                effects.TryAdd((grouping, level), anchorCount + effects.Count);
            }
        }

        int[] places = [.. Enumerable.Range(0, anchorCount), .. Enumerable.Repeat(0, effects.Count)];
        int[][] anchorLevels = [.. points.Levels.Select(_ => Array.ConvertAll(places, _ => -1))];
        foreach (var ((grouping, level), anchor) in effects)
        {
            anchorLevels[grouping][anchor] = level;
        }

        return ordered.Take(places).WithLevels(anchorLevels);
    }

    private double[] Extend((double[] Anchors, RandomStream Random) draw)
    {
        double[] field = new double[anchorCount + prior.Cliques.Count];
        draw.Anchors.AsSpan(0, anchorCount).CopyTo(field);
        prior.Colour(VecchiaSampler.Normals(prior.Cliques.Count, deviation, draw.Random), field);
        double[] values = SglmmPoints.Pick(field, vertexOf);
        foreach (var (grouping, levels) in points.Levels.Index())
        {
            for (int point = 0; point < values.Length; point++)
            {
                if (levels[point] >= 0)
                {
                    values[point] += draw.Anchors[effects[(grouping, levels[point])]] - draw.Anchors[0];
                }
            }
        }

        return values;
    }
}
