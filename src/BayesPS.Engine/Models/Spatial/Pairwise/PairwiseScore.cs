using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Em;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// The E-step of pairwise EM: the complete-data score of every pair, averaged over the pair's posterior and summed.
/// With a rule it is the gradient of the pairwise log-likelihood (QPEM); without, each posterior is the Gaussian at its
/// mode (APEM).
/// </summary>
internal sealed class PairwiseScore(
    SpatialProblem problem, PooledRows rows, SitePairs pairs, HermiteRule? rule, double tolerance = 1e-8)
{
    // Sums are taken block by block and then in order, so the number of threads changes nothing.
    private const int BlockSize = 1024;

    // The score divides by 1 − ρ², so the correlation of nearly coincident sites is capped.
    private const double MaxCorrelation = 1 - 1e-10;

    private readonly Matern matern = new(problem.Options.Smoothness);
    private readonly ParameterLayout layout = problem.Layout;

    public double[] At(double[] point) => At(point, rows.Response, problem.Options.Threads);

    /// <summary>The score that other responses, one for each pool, would give.</summary>
    public double[] At(double[] point, double[] response, int threads) => Sum(point, response, threads)[..^1];

    /// <summary>The pairwise log-likelihood less its constant. It needs a rule.</summary>
    public double LogLikelihood(double[] point) => Sum(point, rows.Response, problem.Options.Threads)[^1];

    // The score, then the log-likelihood.
    private double[] Sum(double[] point, double[] response, int threads)
    {
        var evidence = new SiteEvidence(rows, rows.Trend(point), response);
        var blocks = new double[(pairs.Count + BlockSize - 1) / BlockSize][];
        Workers.For(blocks.Length, threads, FillBlock, problem.Cancellation);
        var total = new double[layout.Count + 1];
        foreach (double[] block in blocks)
        {
            Vectors.AddScaled(1, block, total);
        }

        return total;

        void FillBlock(int block) => blocks[block] = SumBlock(point, evidence, block * BlockSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumBlock(double[] point, SiteEvidence evidence, int start)
    {
        int count = Math.Min(BlockSize, pairs.Count - start);
        Span<double> correlations = stackalloc double[BlockSize];
        Span<double> slopes = stackalloc double[BlockSize];
        double range = Math.Exp(point[layout.Range]);
        matern.Evaluate(pairs.Distances.AsSpan(start, count), range, correlations[..count], slopes[..count]);
        double deviation = Math.Exp(point[layout.Variance] / 2);
        var posterior = new PairPosterior(rows, evidence, deviation, rule);
        var sums = new Vector<double>[layout.Count + 1];
        for (int i = 0; i < count; i += SiteBatch.Width)
        {
            problem.Cancellation.ThrowIfCancellationRequested();

            // A spare lane has no data, so its posterior is its prior and its score is zero.
            int lanes = Math.Min(SiteBatch.Width, count - i);
            ReadOnlySpan<int> firsts = pairs.First.Slice(start + i, lanes);
            ReadOnlySpan<int> seconds = pairs.Second.Slice(start + i, lanes);
            var uncapped = new Vector<double>(correlations[i..]);
            var correlation = Vector.MinNative(uncapped, new Vector<double>(MaxCorrelation));
            var complement = Vector.SquareRoot((Vector<double>.One - correlation) * (Vector<double>.One + correlation));
            posterior.FindModes(firsts, seconds, correlation, complement, tolerance);
            var z = posterior.Moments();

            // The derivatives of log f = −2 log σ − log √(1 − ρ²) − ½(z₁² + z₂²) at fixed latent values; those in the
            // two means are Σ⁻¹u.
            var secondDual = z.Second / (deviation * complement);
            var firstDual = (z.First / deviation) - (correlation * secondDual);
            for (int column = 0; column < layout.Coefficients; column++)
            {
                double[] design = rows.SiteDesign[column];
                sums[column] += (firstDual * PairPosterior.Gather(design, firsts))
                    + (secondDual * PairPosterior.Gather(design, seconds))
                    + posterior.ContrastScores[column];
            }

            sums[layout.Variance] += (0.5 * (z.FirstSquare + z.SecondSquare)) - Vector<double>.One;
            var numerator = (correlation * (Vector<double>.One - z.SecondSquare)) + (complement * z.Product);
            sums[layout.Range] += new Vector<double>(slopes[i..]) * numerator / (complement * complement);
            sums[^1] += z.LogLikelihood;
        }

        return Array.ConvertAll(sums, Vector.Sum);
    }
}
