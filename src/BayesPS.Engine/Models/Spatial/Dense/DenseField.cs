using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Kriging from the Gaussian approximation. With C the covariance of sites and new points, their mean is C′Σ⁻¹u and their covariance Σ₀ − C′R⁻¹C.</summary>
internal sealed class DenseField : ILatentField
{
    private const int BlockSize = 256;

    private readonly Locations sites;
    private readonly SpatialParameters parameters;
    private readonly Matern matern;
    private readonly MatrixView factor;
    private readonly double[] dual;

    public DenseField(SpatialData data, SpatialParameters parameters, ParallelContext parallelism)
    {
        DenseLimit.Check(data.SiteCount, "Dense prediction", "sites", "Fit with -Method Vecchia.");
        var system = new DenseSystem(data.Sites, parallelism);
        var mode = new FieldMode(data, system, parallelism.Cancellation);
        mode.Require(parameters);
        (sites, this.parameters, matern, factor, dual) = (data.Sites, parameters, new Matern(parameters.Smoothness), system.Working, mode.Dual);
    }

    public void Predict(Locations points, double[] means, double[] variances, ParallelContext parallelism)
    {
        int blocks = (points.Count + BlockSize - 1) / BlockSize, lanes = Math.Min(blocks, parallelism.Shares((double)points.Count * sites.Count * sites.Count));
        Workers.For(lanes, lanes, PredictLane, parallelism.Cancellation);

        void PredictLane(int lane)
        {
            var space = MatrixView.Allocate(sites.Count, Math.Min(BlockSize, points.Count));
            for (int first = lane * BlockSize; first < points.Count; first += lanes * BlockSize)
            {
                var block = space.Block(0, 0, sites.Count, Math.Min(BlockSize, points.Count - first));
                Condition(points, first, block, means, lanes > 1 ? parallelism.Serial : parallelism);
                for (int j = 0; j < block.Columns; j++)
                {
                    variances[first + j] = Math.Max(0, parameters.Variance - Vectors.Dot(block.Column(j), block.Column(j)));
                }
            }
        }
    }

    public IEnumerable<double[]> Draw(Locations points, int count, Func<int, RandomStream> streams, ParallelContext parallelism)
    {
        DenseLimit.Check(points.Count, "Drawing jointly from a dense fit", "places", "Use a coarser grid, or fit with -Method Vecchia.");
        var means = new double[points.Count];
        var explained = MatrixView.Allocate(sites.Count, points.Count);
        Condition(points, 0, explained, means, parallelism);
        var sampler = new DenseSampler(points.Count, parameters.Variance, FillCovariance, parallelism);
        foreach (double[] draw in sampler.Draw(count, streams))
        {
            Vectors.AddScaled(1, means, draw);
            yield return draw;
        }

        void FillCovariance(MatrixView target)
        {
            DenseSystem.FillCovariance(points, parameters.Variance, parameters.Range, matern, target, parallelism);
            Dense.RankUpdate(-1, explained, transpose: true, 1, target, parallelism);
        }
    }

    // The working residuals r = R·Σ⁻¹u have covariance R = LL′, so L⁻¹r = L′Σ⁻¹u is white.
    public double[] Whiten(ParallelContext parallelism)
    {
        var white = new double[sites.Count];
        for (int j = 0; j < white.Length; j++)
        {
            white[j] = Vectors.Dot(factor.Column(j)[j..], dual.AsSpan(j));
        }

        return white;
    }

    // Sets the points' means, and leaves L⁻¹C in the block.
    private void Condition(Locations points, int first, MatrixView block, double[] means, ParallelContext parallelism)
    {
        for (int j = 0; j < block.Columns; j++)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            var column = block.Column(j);
            sites.Distances(points, first + j, 0, column);
            matern.Evaluate(column, parameters.Range, column, [], parameters.Variance);
            means[first + j] = Vectors.Dot(column, dual);
        }

        Dense.SolveLeft(factor, transpose: false, block, parallelism);
    }
}
