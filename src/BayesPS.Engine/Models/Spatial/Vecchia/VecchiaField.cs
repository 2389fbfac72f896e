using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>The field given the data, under the nearest-neighbour prior. A new place comes after all the sites, and depends on its <see cref="Surroundings"/>.</summary>
internal sealed class VecchiaField : ILatentField
{
    private const int DrawBatch = 8;

    // Drawn places have each other for neighbours, however few the sites are, and coarse sites besides.
    private const int MinDrawNeighbors = 30, CoarseDrawNeighbors = 15;

    private readonly Point[] sites;
    private readonly SpatialParameters parameters;
    private readonly Matern matern;
    private readonly Cliques cliques;
    private readonly SparseCholesky factor;
    private readonly FieldMode mode;
    private readonly Lazy<NeighborKriging> kriging;
    private readonly Surroundings surroundings;

    public VecchiaField(SpatialData data, SpatialParameters parameters, int neighbors, ParallelContext parallelism)
    {
        VecchiaLimit.CheckCounts(data.SiteCount, neighbors);
        (sites, this.parameters, matern) = (Point.From(data.Sites), parameters, new Matern(parameters.Smoothness));
        cliques = NeighborSearch.Earlier(sites, 0, neighbors, parallelism);
        surroundings = new Surroundings(sites, cliques, Math.Min(((3 * neighbors) + 1) / 2, sites.Length), parallelism.Cancellation);
        var system = new VecchiaSystem(data.Sites, new NeighborPrior(sites, cliques), cliques.Append(surroundings.Cover(parallelism)), parallelism);
        (factor, mode) = (system.Cholesky, new FieldMode(data, system, parallelism.Cancellation));
        mode.Require(parameters);
        kriging = new(() => new NeighborKriging(sites, surroundings, mode.Field, new InverseEntries(factor, parallelism.Cancellation), parameters));
    }

    public void Predict(Locations points, double[] means, double[] variances, ParallelContext parallelism) => kriging.Value.Predict(Point.From(points), means, variances, parallelism);

    /// <remarks>The sites are drawn from their factor; each new place then depends on the sites and earlier places around it, so that neighbouring places vary together.</remarks>
    public IEnumerable<double[]> Draw(Locations points, int count, Func<int, RandomStream> streams, ParallelContext parallelism)
    {
        int nearest = Math.Max(surroundings.Size, MinDrawNeighbors), neighbors = nearest + CoarseDrawNeighbors;
        VecchiaLimit.CheckDraw(points.Count, neighbors);
        Point[] all = [.. sites, .. Point.From(points)];
        var places = new NeighborPrior(all, NeighborSearch.Earlier(all, sites.Length, neighbors, parallelism));
        if (sites.Length > neighbors)
        {
            Workers.For(points.Count, parallelism.Threads, i => surroundings.Widen(all[places.Cliques[i][^1]], places.Cliques.Part(places.Cliques.Members, i)[..^1], nearest, all), parallelism.Cancellation);
        }

        places.Set(parameters.Range, matern, parallelism);
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(DrawBatch))
        {
            double[][] draws = new double[batch.Length][];
            Workers.For(batch.Length, parallelism.Threads, i => draws[i] = Draw(places, streams(batch[i])), parallelism.Cancellation);
            foreach (double[] draw in draws)
            {
                yield return draw;
            }
        }
    }

    // The working residuals u + W⁻¹Σ⁻¹u are the field seen through noise of variance W⁻¹; each is standardised given its neighbours.
    public double[] Whiten(ParallelContext parallelism)
    {
        double[] weights = mode.Rows.SiteWeights, white = new double[sites.Length];
        double[] residuals = [.. mode.Field.Select((value, site) => (value + (mode.Dual[site] / weights[site])) / Math.Sqrt(parameters.Variance))];
        var noisy = new NeighborPrior(sites, cliques) { Noise = Array.ConvertAll(weights, weight => 1 / (weight * parameters.Variance)) };
        noisy.Set(parameters.Range, matern, parallelism);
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
