using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>The field given the data, under the nearest-neighbour prior. A new place comes after all the sites, and depends on the nearest of them.</summary>
internal sealed class VecchiaField : ILatentField
{
    private const int DrawBatch = 8;

    // New places have each other for neighbours, however few the sites are.
    private const int FewestDrawNeighbors = 30;

    private readonly Point[] sites;
    private readonly SpatialParameters parameters;
    private readonly Matern matern;
    private readonly Cliques cliques;
    private readonly SparseCholesky factor;
    private readonly FieldMode mode;
    private readonly Lazy<NeighborKriging> kriging;
    private readonly int size;

    public VecchiaField(SpatialData data, SpatialParameters parameters, int neighbors, Crew crew)
    {
        VecchiaLimit.CheckCounts(data.SiteCount, neighbors);
        (sites, this.parameters, matern) = (Point.From(data.Sites), parameters, new Matern(parameters.Smoothness));

        // A place's nearest sites are all close by, with no coarse ones among them, so it is given half as many again.
        size = Math.Min(neighbors + ((neighbors + 1) / 2), sites.Length);
        cliques = NeighborSearch.Earlier(sites, 0, neighbors, crew);
        var lattice = new Lattice(sites);
        Point[] rounded = Array.ConvertAll(sites, lattice.Round);
        var tree = new KdTree(rounded, crew.Cancellation);
        var system = new VecchiaSystem(data.Sites, new NeighborPrior(sites, cliques), cliques.Append(NeighborSearch.Surrounding(rounded, tree, cliques, size, crew)), crew);
        (factor, mode) = (system.Cholesky, new FieldMode(data, system, crew.Cancellation));
        mode.Require(parameters);
        kriging = new(() => new NeighborKriging(sites, lattice, tree, size, mode.Field, new InverseEntries(factor, crew.Cancellation), parameters));
    }

    public void Predict(Locations points, double[] means, double[] variances, Crew crew) => kriging.Value.Predict(Point.From(points), means, variances, crew);

    /// <remarks>The sites are drawn from their factor; each new place then depends on its nearest sites and earlier places, so that neighbouring places vary together.</remarks>
    public IEnumerable<double[]> Draw(Locations points, int count, Func<int, RandomStream> streams, Crew crew)
    {
        int neighbors = Math.Max(size, FewestDrawNeighbors);
        VecchiaLimit.CheckDraw(points.Count, neighbors);
        Point[] all = [.. sites, .. Point.From(points)];
        var places = new NeighborPrior(all, NeighborSearch.Earlier(all, sites.Length, neighbors, crew));
        places.Set(parameters.Range, matern, crew);
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(DrawBatch))
        {
            double[][] draws = new double[batch.Length][];
            Workers.For(batch.Length, crew.Threads, i => draws[i] = Draw(places, streams(batch[i])), crew.Cancellation);
            foreach (double[] draw in draws)
            {
                yield return draw;
            }
        }
    }

    // The working residuals u + W⁻¹Σ⁻¹u are the field seen through noise of variance W⁻¹; each is standardised given its neighbours.
    public double[] Whiten(Crew crew)
    {
        double[] weights = mode.Rows.SiteWeights, white = new double[sites.Length];
        double[] residuals = [.. mode.Field.Select((value, site) => (value + (mode.Dual[site] / weights[site])) / Math.Sqrt(parameters.Variance))];
        var noisy = new NeighborPrior(sites, cliques) { Noise = Array.ConvertAll(weights, weight => 1 / (weight * parameters.Variance)) };
        noisy.Set(parameters.Range, matern, crew);
        for (int clique = 0; clique < cliques.Count; clique++)
        {
            white[cliques[clique][^1]] = cliques.Dot(noisy.Vectors, clique, residuals);
        }

        return white;
    }

    private double[] Draw(NeighborPrior places, RandomStream random)
    {
        double[] field = VecchiaSampler.Normals(places.Cliques.Vertices, Math.Sqrt(parameters.Variance), random);
        factor.SolveUpper(field);
        Vectors.AddScaled(1, mode.Field, field);
        places.Colour(field.AsSpan(sites.Length).ToArray(), field);
        return field[sites.Length..];
    }
}
