using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Kriging under the nearest-neighbour prior. A new place comes after all the sites, and depends on its
/// <see cref="PredictionNeighbors"/>.
/// </summary>
internal sealed class VecchiaField : ILatentField
{
    private const int DrawBatch = 8;

    // Drawn places have each other for neighbours, however few the sites are, and coarse sites besides.
    private const int MinDrawNeighbors = 30;
    private const int CoarseDrawNeighbors = 15;

    private readonly Point[] sites;
    private readonly SpatialParameters parameters;
    private readonly Matern matern;
    private readonly Cliques cliques;
    private readonly double[] weights;
    private readonly double jitter;
    private readonly SparseCholesky factor;
    private readonly Lazy<NeighborKriging> kriging;
    private readonly PredictionNeighbors predictionNeighbors;

    /// <summary>
    /// Factors the prior at the given weights, in a pattern that holds the pairs of sites that kriging will need.
    /// </summary>
    public VecchiaField(
        Locations locations,
        SpatialParameters parameters,
        NeighborPrior prior,
        double[] weights,
        ParallelContext parallelism)
    {
        sites = Point.From(locations);
        this.parameters = parameters;
        this.weights = weights;
        matern = new Matern(parameters.Smoothness);
        cliques = prior.Cliques;
        int neighbors = cliques[cliques.Count - 1].Length - 1;
        int size = Math.Min(((3 * neighbors) + 1) / 2, sites.Length);
        predictionNeighbors = new PredictionNeighbors(sites, cliques, size, parallelism.Cancellation);
        Cliques pattern = cliques.Append(predictionNeighbors.Cover(parallelism));
        var system = new VecchiaSystem(locations, prior, pattern, parallelism);
        system.SetPrior(parameters, matern);
        SitePosterior.Require(double.IsFinite(system.Factor(weights)));
        factor = system.Cholesky;
        jitter = prior.ExtraJitter;
        kriging = new(() =>
        {
            var inverse = new InverseEntries(factor, parallelism.Cancellation);
            return new NeighborKriging(sites, predictionNeighbors, inverse, parameters, jitter);
        });
    }

    public void Predict(
        Locations points, SiteField[] fields, double[][] means, double[] variances, ParallelContext parallelism) =>
        kriging.Value.Predict(Point.From(points), fields, means, variances, parallelism);

    /// <remarks>
    /// The sites are drawn from their factor. Each new place then depends on the sites and earlier places around it, so
    /// that neighbouring places vary together.
    /// </remarks>
    public IEnumerable<double[]> Draw(
        Locations points,
        SiteField[] fields,
        Func<int, double[]> mix,
        int count,
        Func<int, RandomStream> streams,
        ParallelContext parallelism)
    {
        NeighborPrior places = PriorOfPlaces(points, parallelism);
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(DrawBatch))
        {
            double[][] draws = new double[batch.Length][];
            Workers.For(batch.Length, parallelism.Threads, i => draws[i] = DrawOne(batch[i]), parallelism.Cancellation);
            foreach (double[] draw in draws)
            {
                yield return draw;
            }
        }

        double[] DrawOne(int index)
        {
            double deviation = Math.Sqrt(parameters.Variance);
            double[] draw = VecchiaSampler.Normals(places.Cliques.Vertices, deviation, streams(index));
            factor.SolveUpper(draw);
            foreach (var (weight, field) in mix(index).Zip(fields))
            {
                Vectors.AddScaled(weight, field.Values, draw);
            }

            places.Colour(draw.AsSpan(sites.Length).ToArray(), draw);
            return draw[sites.Length..];
        }
    }

    // The working residuals u + W⁻¹Σ⁻¹u are the field seen through noise of variance W⁻¹; each is standardised given
    // its neighbours.
    public double[] Whiten(SiteField mean, ParallelContext parallelism)
    {
        double deviation = Math.Sqrt(parameters.Variance);
        double[] residuals =
            [.. mean.Values.Select((value, site) => (value + (mean.Dual[site] / weights[site])) / deviation)];
        double[] noise = Array.ConvertAll(weights, weight => 1 / (weight * parameters.Variance));
        var noisy = new NeighborPrior(sites, cliques) { Noise = noise };
        noisy.Set(parameters.Range, matern, parallelism);
        var white = new double[sites.Length];
        for (int clique = 0; clique < cliques.Count; clique++)
        {
            white[cliques[clique][^1]] = cliques.Dot(noisy.Vectors, clique, residuals);
        }

        return white;
    }

    private NeighborPrior PriorOfPlaces(Locations points, ParallelContext parallelism)
    {
        int nearest = Math.Max(predictionNeighbors.Size, MinDrawNeighbors);
        int neighbors = nearest + CoarseDrawNeighbors;
        VecchiaLimit.CheckDraw(points.Count, neighbors);
        Point[] all = [.. sites, .. Point.From(points)];
        Cliques earlier = NeighborSearch.Earlier(all, sites.Length, neighbors, parallelism);
        if (sites.Length > neighbors)
        {
            Workers.For(points.Count, parallelism.Threads, AddCoarseSites, parallelism.Cancellation);
        }

        var places = new NeighborPrior(all, earlier) { ExtraJitter = jitter };
        places.Set(parameters.Range, matern, parallelism);
        return places;

        void AddCoarseSites(int clique)
        {
            Span<int> members = earlier.Part(earlier.Members, clique);
            predictionNeighbors.AddCoarseSites(all[members[^1]], members[..^1], nearest, all);
        }
    }
}
