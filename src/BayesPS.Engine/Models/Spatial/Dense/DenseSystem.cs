using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The field's algebra with a full covariance matrix. It factors R = Σ + W⁻¹, which is I + W^½ΣW^½ scaled by a diagonal
/// and so as accurate; Σ itself, which may be singular, is never inverted.
/// </summary>
internal sealed class DenseSystem(Locations sites, ParallelContext parallelism) : ILatentSystem
{
    private readonly double[] noise = new double[sites.Count];
    private readonly double[] column = new double[sites.Count];
    private readonly double[] slopes = new double[sites.Count];
    private Matern matern = new(0.5);
    private SpatialParameters parameters = new([], 1, 1, 0.5);
    private bool inverted;

    /// <summary>The lower triangle of Σ.</summary>
    public MatrixView Covariance { get; } = MatrixView.Allocate(sites.Count, sites.Count);

    /// <summary>The Cholesky factor of R or, after <see cref="Invert"/>, the whole of R⁻¹.</summary>
    public MatrixView Working { get; } = MatrixView.Allocate(sites.Count, sites.Count);

    /// <summary>The diagonal W⁻¹ that was last factored.</summary>
    public ReadOnlySpan<double> Noise => noise;

    /// <summary>What <see cref="Factor"/> last returned.</summary>
    public double LogDeterminant { get; private set; }

    public double Variance => parameters.Variance;

    /// <summary>Fills the lower triangle of the points' covariance: the field's, and their groups'.</summary>
    public static void FillCovariance(
        Locations points, SpatialParameters parameters, Matern matern, MatrixView target, ParallelContext parallelism)
    {
        // An entry costs about as much as sixty multiply-adds of a factorisation.
        int shares = parallelism.Shares(30.0 * points.Count * points.Count);
        Workers.For(shares, shares, FillShare, parallelism.Cancellation);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillShare(int share)
        {
            for (int j = share; j < points.Count; j += shares)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                var below = target.Column(j)[j..];
                points.Distances(points, j, j, below);
                matern.Evaluate(below, parameters.Range, below, [], parameters.Variance);
                GroupCovariance.Add(points, points, j, j, parameters.GroupVariances, below);
            }
        }
    }

    public void SetPrior(SpatialParameters parameters, Matern matern)
    {
        this.parameters = parameters;
        this.matern = matern;
        FillCovariance(sites, parameters, matern, Covariance, parallelism);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factor(ReadOnlySpan<double> weights)
    {
        inverted = false;
        for (int j = 0; j < noise.Length; j++)
        {
            Covariance.Column(j)[j..].CopyTo(Working.Column(j)[j..]);
            noise[j] = 1 / weights[j];
            Working[j, j] += noise[j];
        }

        LogDeterminant = Dense.Cholesky(Working, parallelism) ? 0 : double.NaN;
        for (int j = 0; j < noise.Length; j++)
        {
            LogDeterminant += Math.Log(Working[j, j] * Working[j, j] * weights[j]);
        }

        return LogDeterminant;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> right, Span<double> field, Span<double> dual)
    {
        for (int j = 0; j < noise.Length; j++)
        {
            column[j] = right[j] * noise[j];
        }

        if (inverted)
        {
            DenseVector.MultiplySymmetric(Working, column, dual);
        }
        else
        {
            column.CopyTo(dual);
            DenseVector.Solve(Working, transpose: false, dual);
            DenseVector.Solve(Working, transpose: true, dual);
        }

        DenseVector.MultiplySymmetric(Covariance, dual, field);
    }

    // (Σ⁻¹ + W)⁻¹ = W⁻¹ − W⁻¹R⁻¹W⁻¹. It cancels where W is tiny, and is then known to lie between 0 and σ².
    public void Invert(Span<double> variances)
    {
        Dense.InvertFromCholesky(Working, parallelism);
        inverted = true;
        double variance = parameters.SiteVariance;
        for (int j = 0; j < noise.Length; j++)
        {
            variances[j] = Math.Clamp(noise[j] * (1 - (noise[j] * Working[j, j])), 0, variance);
        }
    }

    /// <summary>As <see cref="Differentiate"/>, in the logarithm of one grouping's variance.</summary>
    public double DifferentiateGroup(int grouping, ReadOnlySpan<double> dual, Span<double> shift) =>
        GroupCovariance.Differentiate(
            sites.Levels[grouping], parameters.GroupVariances[grouping], Working, dual, shift);

    // The derivative of the log determinant is tr(R⁻¹Σ̇).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Differentiate(
        FieldParameter parameter, ReadOnlySpan<double> field, ReadOnlySpan<double> dual, Span<double> shift)
    {
        double trace = 0;
        if (parameter == FieldParameter.Variance)
        {
            field.CopyTo(shift);
            for (int j = 0; j < noise.Length; j++)
            {
                trace += 1 - (noise[j] * Working[j, j]);
            }

            // That is the derivative in a factor on all of Σ, so the groups' parts come off.
            for (int grouping = 0; grouping < parameters.GroupVariances.Length; grouping++)
            {
                trace -= DifferentiateGroup(grouping, dual, slopes);
                Vectors.AddScaled(-1, slopes, shift);
            }

            return trace;
        }

        shift.Clear();
        for (int j = 0; j + 1 < noise.Length; j++)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            Span<double> distances = column.AsSpan(j + 1);
            Span<double> below = slopes.AsSpan(j + 1);
            sites.Distances(sites, j, j + 1, distances);
            if (parameter == FieldParameter.Range)
            {
                matern.Evaluate(distances, parameters.Range, distances, below, parameters.Variance);
            }
            else
            {
                matern.SmoothnessSlopes(distances, parameters.Range, below, parameters.Variance);
            }

            trace += 2 * Vectors.Dot(below, Working.Column(j)[(j + 1)..]);
            shift[j] += Vectors.Dot(below, dual[(j + 1)..]);
            Vectors.AddScaled(dual[j], below, shift[(j + 1)..]);
        }

        return trace;
    }
}
