using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Exact kriging. With C the covariance of sites and new points, their mean is C′Σ⁻¹u and their covariance Σ₀ − C′R⁻¹C.
/// </summary>
internal sealed class DenseField : ILatentField
{
    private const int BlockSize = 256;

    private readonly Locations sites;
    private readonly SpatialParameters parameters;
    private readonly Matern matern;
    private readonly MatrixView factor;

    /// <summary>
    /// Factors a system that holds the prior of the parameters, at the given weights, and keeps its factor.
    /// </summary>
    public DenseField(Locations sites, SpatialParameters parameters, DenseSystem system, double[] weights)
    {
        this.sites = sites;
        this.parameters = parameters;
        matern = new Matern(parameters.Smoothness);
        SitePosterior.Require(double.IsFinite(system.Factor(weights)));
        factor = system.Working;
    }

    /// <summary>
    /// R⁻¹·values: the dual of the field that they are taken for, when the sites are seen through the noise W⁻¹.
    /// </summary>
    public double[] DualOf(double[] values)
    {
        double[] dual = [.. values];
        DenseVector.Solve(factor, transpose: false, dual);
        DenseVector.Solve(factor, transpose: true, dual);
        return dual;
    }

    public void Predict(
        Locations points, SiteField[] fields, double[][] means, double[] variances, ParallelContext parallelism)
    {
        int blocks = (points.Count + BlockSize - 1) / BlockSize;
        int shares = Math.Min(blocks, parallelism.Shares((double)points.Count * sites.Count * sites.Count));
        Workers.For(shares, shares, PredictShare, parallelism.Cancellation);

        void PredictShare(int share)
        {
            var space = MatrixView.Allocate(sites.Count, Math.Min(BlockSize, points.Count));
            for (int first = share * BlockSize; first < points.Count; first += shares * BlockSize)
            {
                var block = space.Block(0, 0, sites.Count, Math.Min(BlockSize, points.Count - first));
                Condition(points, first, block, fields, means, shares > 1 ? parallelism.Serial : parallelism);
                for (int j = 0; j < block.Columns; j++)
                {
                    double prior = parameters.Variance
                        + GroupCovariance.Between(points, first + j, points, first + j, parameters.GroupVariances);
                    variances[first + j] = Math.Max(0, prior - Vectors.Dot(block.Column(j), block.Column(j)));
                }
            }
        }
    }

    public IEnumerable<double[]> Draw(
        Locations points,
        SiteField[] fields,
        Func<int, double[]> mix,
        int count,
        Func<int, RandomStream> streams,
        ParallelContext parallelism)
    {
        if (points.Count <= sites.Count + AnchoredDraws.MaxExactPlaces)
        {
            return DrawExactly(points, fields, mix, count, streams, parallelism);
        }

        var anchored = new AnchoredDraws(sites, points, parameters, parallelism);
        return anchored.Draw(own => DrawExactly(anchored.Anchors, fields, mix, count, own, parallelism), streams);
    }

    // The working residuals r = R·Σ⁻¹u have covariance R = LL′, so L⁻¹r = L′Σ⁻¹u is white.
    public double[] Whiten(SiteField mean, ParallelContext parallelism)
    {
        var white = new double[sites.Count];
        for (int j = 0; j < white.Length; j++)
        {
            white[j] = Vectors.Dot(factor.Column(j)[j..], mean.Dual.AsSpan(j));
        }

        return white;
    }

    private IEnumerable<double[]> DrawExactly(
        Locations points,
        SiteField[] fields,
        Func<int, double[]> mix,
        int count,
        Func<int, RandomStream> streams,
        ParallelContext parallelism)
    {
        DenseLimit.Check(
            points.Count,
            "Drawing jointly from a dense fit",
            "places",
            "Use a coarser grid, or fit with -Neighbors 20.");
        double[][] means = Array.ConvertAll(fields, _ => new double[points.Count]);
        var explained = MatrixView.Allocate(sites.Count, points.Count);
        Condition(points, 0, explained, fields, means, parallelism);
        var sampler = new DenseSampler(points.Count, parameters.SiteVariance, FillCovariance, parallelism);
        foreach (var (index, draw) in sampler.Draw(count, streams).Index())
        {
            foreach (var (weight, mean) in mix(index).Zip(means).Where(pair => pair.First != 0))
            {
                Vectors.AddScaled(weight, mean, draw);
            }

            yield return draw;
        }

        void FillCovariance(MatrixView target)
        {
            DenseSystem.FillCovariance(points, parameters, matern, target, parallelism);
            Dense.RankUpdate(-1, explained, transpose: true, 1, target, parallelism);
        }
    }

    // Sets the points' means, and leaves L⁻¹C in the block.
    private void Condition(
        Locations points,
        int first,
        MatrixView block,
        SiteField[] fields,
        double[][] means,
        ParallelContext parallelism)
    {
        for (int j = 0; j < block.Columns; j++)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            var column = block.Column(j);
            sites.Distances(points, first + j, 0, column);
            matern.Evaluate(column, parameters.Range, column, [], parameters.Variance);
            GroupCovariance.Add(sites, points, first + j, 0, parameters.GroupVariances, column);
            for (int field = 0; field < fields.Length; field++)
            {
                means[field][first + j] = Vectors.Dot(column, fields[field].Dual);
            }
        }

        Dense.SolveLeft(factor, transpose: false, block, parallelism);
    }
}
