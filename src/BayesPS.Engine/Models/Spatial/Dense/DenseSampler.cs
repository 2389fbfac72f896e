using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Draws from a zero-mean normal distribution through the Cholesky factor of its whole covariance.</summary>
internal sealed class DenseSampler
{
    private const int Batch = 64;

    private readonly MatrixView factor;
    private readonly ParallelContext parallelism;

    /// <summary>
    /// A smooth field at close points is singular to rounding, so the least share of <paramref name="variance"/> that
    /// mends it is added to the diagonal.
    /// </summary>
    public DenseSampler(int size, double variance, Action<MatrixView> fillCovariance, ParallelContext parallelism)
    {
        factor = MatrixView.Allocate(size, size);
        this.parallelism = parallelism;
        for (double jitter = 1e-11; jitter < 1e-3; jitter *= 100)
        {
            fillCovariance(factor);
            for (int i = 0; i < size; i++)
            {
                factor[i, i] += jitter * variance;
            }

            if (Dense.Cholesky(factor, parallelism))
            {
                return;
            }
        }

        throw new BayesException(
            "CovarianceNotPositive",
            "The covariance of the points cannot be factored. Use fewer points, or a lower smoothness.");
    }

    /// <summary>One draw of a Matérn field at distinct points.</summary>
    public static double[] DrawField(
        Locations points,
        double variance,
        double range,
        Matern matern,
        RandomStream random,
        ParallelContext parallelism)
    {
        DenseLimit.Check(points.Count, "A dense simulation", "sites", "Use fewer.");
        var sampler = new DenseSampler(points.Count, variance, Fill, parallelism);
        return sampler.Draw(1, _ => random).First();

        void Fill(MatrixView target) =>
            DenseSystem.FillCovariance(
                points, new([], variance, range, matern.Smoothness), matern, target, parallelism);
    }

    public IEnumerable<double[]> Draw(int count, Func<int, RandomStream> streams)
    {
        var block = MatrixView.Allocate(factor.Rows, Math.Min(count, Batch));
        for (int first = 0; first < count; first += Batch)
        {
            int size = Math.Min(Batch, count - first);
            for (int draw = 0; draw < size; draw++)
            {
                var random = streams(first + draw);
                for (int i = 0; i < factor.Rows; i++)
                {
                    block[i, draw] = random.NextNormal();
                }
            }

            Dense.MultiplyLeft(factor, transpose: false, block, parallelism);
            for (int draw = 0; draw < size; draw++)
            {
                yield return block.Column(draw).ToArray();
            }
        }
    }
}
