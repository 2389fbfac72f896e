using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// The exact posterior of the field, written as its Gaussian approximation N(û, V) times a ratio r, and the score of a
/// draw from it.
/// </summary>
/// <remarks>
/// The complete-data score ½u′Σ⁻¹Σ̇Σ⁻¹u − ½tr(Σ⁻¹Σ̇) needs Σ⁻¹, and is noisy. Integrating by parts (Stein's identity)
/// gives a score with the same posterior mean: with A = VΣ⁻¹ and t = A′ρ, it is AEMG's score plus t′Σ̇a + ½t′Σ̇t +
/// ½tr(AΣ̇A′D), and plus H′t for the coefficients. Only the departure from the Gaussian is then left to Monte Carlo.
/// </remarks>
internal sealed class FieldPosterior(SpatialProblem problem, GaussianEStep gaussian)
{
    private readonly int sites = problem.Data.SiteCount;
    private readonly Matern matern = new(problem.Options.Smoothness);
    private readonly MatrixView factor = MatrixView.Allocate(problem.Data.SiteCount, problem.Data.SiteCount);

    // T, the part of the range's Σ̇ below the diagonal, so that ½t′Σ̇t = t′Tt.
    private readonly MatrixView rangeSlopes = MatrixView.Allocate(problem.Data.SiteCount, problem.Data.SiteCount);

    // t = A′ρ, a column a chain, and room for a product with it.
    private readonly MatrixView projected = DrawBlock.Allocate(problem.Data.SiteCount);
    private readonly MatrixView product = DrawBlock.Allocate(problem.Data.SiteCount);

    // The diagonals of ½AΣ̇A′.
    private readonly double[] varianceDiagonal = new double[problem.Data.SiteCount];
    private readonly double[] rangeDiagonal = new double[problem.Data.SiteCount];
    private double[] gaussianScore = [], mode = [], dual = [], weights = [], noise = [];

    public int Sites => sites;

    /// <summary>Sets the parameters; false if the approximation cannot be computed there.</summary>
    public bool MoveTo(double[] point)
    {
        gaussianScore = gaussian.ScoreOfField(point);
        if (!Array.TrueForAll(gaussianScore, double.IsFinite))
        {
            return false;
        }

        mode = gaussian.Pad(gaussian.Mode.Field);
        dual = gaussian.Pad(gaussian.Mode.Dual);
        weights = gaussian.Pad(gaussian.Mode.Rows.SiteWeights);
        noise = Array.ConvertAll(gaussian.Mode.Rows.SiteWeights, weight => 1 / weight);
        FillRangeSlopes(problem.Layout.Unpack(point));
        FillDiagonals();
        return FactorCovariance();
    }

    /// <summary>Completes a block from its <see cref="DrawBlock.Whitened"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(DrawBlock block)
    {
        Multiply(factor, transpose: false, block.Whitened, block.Offset);
        SiteBatch[] batches = gaussian.Batches;
        for (int chain = 0; chain < DrawBlock.Chains; chain++)
        {
            // log r = ℓ(û + d) − a′d + ½d′Wd
            Vector<double> logRatio = default;
            for (int batch = 0; batch < batches.Length; batch++)
            {
                int site = batch * SiteBatch.Width;
                int at = (chain * block.Offset.Stride) + site;
                var offset = new Vector<double>(block.Offset.Data, at);
                var weight = new Vector<double>(weights, site);
                var slope = new Vector<double>(dual, site);
                var density = batches[batch].At(new Vector<double>(mode, site) + offset, withKernel: true);
                logRatio += density.Kernel + (offset * ((0.5 * weight * offset) - slope));
                (density.Score - slope + (weight * offset)).CopyTo(block.Residual.Data, at);
                (weight - density.Weight).CopyTo(block.Curvature.Data, at);
            }

            block.LogRatio[chain] = Vector.Sum(logRatio);
        }

        Multiply(factor, transpose: true, block.Residual, block.WhitenedGradient);
    }

    /// <summary>The score of each chain's draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Scores(DrawBlock block)
    {
        var layout = problem.Layout;
        var scores = new double[DrawBlock.Chains][];

        // Vρ = L·L′ρ is Σt, and t = ρ − WVρ.
        Multiply(factor, transpose: false, block.WhitenedGradient, product);
        for (int chain = 0; chain < scores.Length; chain++)
        {
            for (int site = 0; site < sites; site += SiteBatch.Width)
            {
                int at = (chain * projected.Stride) + site;
                var residual = new Vector<double>(block.Residual.Data, at);
                var weighted = new Vector<double>(weights, site) * new Vector<double>(product.Data, at);
                (residual - weighted).CopyTo(projected.Data, at);
            }

            Span<double> t = projected.Column(chain);
            Span<double> curvature = block.Curvature.Column(chain);
            double[] score = [.. gaussianScore];
            AddCoefficientScores(block, chain, score);
            score[layout.Variance] += Vectors.Dot(t, mode)
                + (0.5 * Vectors.Dot(t, product.Column(chain)))
                + Vectors.Dot(curvature, varianceDiagonal);
            score[layout.Range] += Vectors.Dot(t, gaussian.RangeShift) + Vectors.Dot(curvature, rangeDiagonal);
            scores[chain] = score;
        }

        Multiply(rangeSlopes, transpose: false, projected, product);
        for (int chain = 0; chain < scores.Length; chain++)
        {
            scores[chain][layout.Range] += Vectors.Dot(projected.Column(chain), product.Column(chain));
        }

        return scores;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCoefficientScores(DrawBlock block, int chain, double[] score)
    {
        var contrasts = new Vector<double>[problem.Layout.Coefficients];
        for (int batch = 0, site = 0; batch < gaussian.Batches.Length; batch++, site += SiteBatch.Width)
        {
            if (gaussian.Batches[batch].HasContrasts)
            {
                var offset = new Vector<double>(block.Offset.Data, (chain * block.Offset.Stride) + site);
                var field = new Vector<double>(mode, site) + offset;
                gaussian.Batches[batch].AddContrastScores(field, Vector<double>.One, contrasts);
            }
        }

        for (int column = 0; column < contrasts.Length; column++)
        {
            double betweenSites = Vectors.Dot(projected.Column(chain), gaussian.Rows.SiteDesign[column]);
            score[column] += betweenSites + Vector.Sum(contrasts[column]);
        }
    }

    private void Multiply(MatrixView lower, bool transpose, MatrixView source, MatrixView target)
    {
        source.CopyTo(target);
        Dense.MultiplyLeft(lower, transpose, target, problem.Parallelism);
    }

    private void FillRangeSlopes(SpatialParameters parameters)
    {
        var places = problem.Data.Sites;
        var distances = new double[sites];
        for (int j = 0; j + 1 < sites; j++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            var below = distances.AsSpan(j + 1);
            places.Distances(places, j, j + 1, below);
            matern.Evaluate(below, parameters.Range, below, rangeSlopes.Column(j)[(j + 1)..], parameters.Variance);
        }
    }

    // A′ = R⁻¹W⁻¹, taken some columns at a time. For the variance, R⁻¹ΣR⁻¹ = R⁻¹ − R⁻¹W⁻¹R⁻¹.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillDiagonals()
    {
        var inverse = gaussian.System.Working;
        for (int first = 0; first < sites; first += DrawBlock.Chains)
        {
            int count = Math.Min(DrawBlock.Chains, sites - first);
            for (int column = 0, j = first; column < count; column++, j++)
            {
                double explained = 0;
                for (int i = 0; i < sites; i++)
                {
                    double entry = (i < j ? inverse[j, i] : inverse[i, j]) * noise[j];
                    projected[i, column] = entry;
                    explained += entry * entry * noise[i];
                }

                varianceDiagonal[j] = 0.5 * ((projected[j, column] * noise[j]) - explained);
            }

            Multiply(rangeSlopes, transpose: false, projected, product);
            for (int column = 0; column < count; column++)
            {
                rangeDiagonal[first + column] = Vectors.Dot(projected.Column(column), product.Column(column));
            }
        }
    }

    // V = W⁻¹ − W⁻¹R⁻¹W⁻¹. It is singular whenever Σ is, and its diagonal cancels where W is tiny; the jitter covers
    // both.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorCovariance()
    {
        var inverse = gaussian.System.Working;
        double[] variances = gaussian.Mode.Variances();
        for (double jitter = 1e-9; jitter < 1e-2; jitter *= 100)
        {
            for (int j = 0; j < sites; j++)
            {
                factor[j, j] = variances[j] + (jitter * (variances[j] + (1e-6 * noise[j])));
                for (int i = j + 1; i < sites; i++)
                {
                    factor[i, j] = -noise[i] * inverse[i, j] * noise[j];
                }
            }

            if (Dense.Cholesky(factor, problem.Parallelism))
            {
                return true;
            }
        }

        return false;
    }
}
