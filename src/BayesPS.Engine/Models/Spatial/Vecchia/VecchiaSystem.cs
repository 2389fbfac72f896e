using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// The field's algebra under the nearest-neighbour prior Σ⁻¹ = Q/σ². It factors A = Q + σ²W, so that a change of the
/// variance leaves Q alone: (Σ⁻¹ + W)⁻¹ = σ²A⁻¹, and log|I + ΣW| = log|A| − log|Q|.
/// </summary>
internal sealed class VecchiaSystem : ILatentSystem
{
    // Nearly coincident sites, or close ones in a smooth field, give Q entries so large that their rounding error
    // spoils the differences behind the standard errors. Once its norm passes this limit, the jitter is added to each
    // site's unit variance.
    private const double MaxPrecisionNorm = 1e8;
    private const double StabilisingJitter = 1e-6;

    private readonly NeighborPrior prior;
    private readonly ParallelContext parallelism;
    private readonly double[] diagonal, inverseDiagonal;
    private double[]? products;
    private double variance;

    /// <param name="sites">The sites.</param>
    /// <param name="prior">Their prior.</param>
    /// <param name="pattern">The prior's cliques, and after them any others within which A⁻¹ will be wanted.</param>
    /// <param name="parallelism">The threads for all later work.</param>
    public VecchiaSystem(Locations sites, NeighborPrior prior, Cliques pattern, ParallelContext parallelism)
    {
        this.prior = prior;
        this.parallelism = parallelism;
        double[][] axes = sites.Dimensions == 3 ? [sites.X, sites.Y, sites.Z] : [sites.X, sites.Y];
        Cholesky = new SparseCholesky(new EliminationTree(pattern, axes, parallelism), parallelism.Threads);
        VecchiaLimit.CheckFactor(Cholesky, prior.Cliques[sites.Count - 1].Length - 1);
        diagonal = new double[sites.Count];
        inverseDiagonal = new double[sites.Count];
    }

    /// <summary>The factor of A.</summary>
    public SparseCholesky Cholesky { get; }

    public NeighborPrior Prior => prior;

    /// <summary>What the factor costs, for -Verbose.</summary>
    public string Describe() =>
        $"The sparse factor takes {Cholesky.Bytes / 1e6:N0} MB, "
        + $"and {Cholesky.Tree.Operations / 1e6:N0} million operations each time.";

    public void SetPrior(SpatialParameters parameters, Matern matern)
    {
        variance = parameters.Variance;
        prior.Set(parameters.Range, matern, parallelism);
        if (prior.ExtraJitter == 0 && prior.PrecisionNorm > MaxPrecisionNorm)
        {
            prior.ExtraJitter = StabilisingJitter;
            prior.Set(parameters.Range, matern, parallelism);
        }
    }

    public double Factor(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(diagonal);
        DenseVector.Scale(variance, diagonal);
        bool factored = Cholesky.Factor(prior.Vectors, diagonal, parallelism.Cancellation);
        return factored ? Cholesky.LogDeterminant() - prior.LogDeterminant : double.NaN;
    }

    // The dual comes from Q, not from right − W·field: field·dual is then a sum of squares, however large W or Q may
    // be.
    public void Solve(ReadOnlySpan<double> right, Span<double> field, Span<double> dual)
    {
        parallelism.Cancellation.ThrowIfCancellationRequested();
        double[] solved = right.ToArray();
        Cholesky.Solve(solved);
        solved.CopyTo(field);
        prior.Cliques.Multiply(prior.Vectors, field, dual);
        DenseVector.Scale(variance, field);
    }

    public void Invert(Span<double> variances)
    {
        products ??= new double[prior.Vectors.Length];
        SelectedInverse.Multiply(Cholesky, prior.Vectors, products, inverseDiagonal, parallelism.Cancellation);
        inverseDiagonal.CopyTo(variances);
        DenseVector.Scale(variance, variances);
    }

    // Q̇ = Σ (ċc′ + cċ′), so tr(A⁻¹Q̇) = 2 Σ ċ′(A⁻¹c).
    public double Differentiate(
        FieldParameter parameter, ReadOnlySpan<double> field, ReadOnlySpan<double> dual, Span<double> shift)
    {
        if (parameter == FieldParameter.Variance)
        {
            field.CopyTo(shift);
            return Vectors.Dot(diagonal, inverseDiagonal);
        }

        prior.Shift(parameter, field, shift);
        return (2 * Vectors.Dot(prior.Slopes(parameter), products)) - prior.LogDeterminantSlope(parameter);
    }
}
