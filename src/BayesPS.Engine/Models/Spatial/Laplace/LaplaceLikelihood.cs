using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Laplace likelihood over any <see cref="ILatentSystem"/>, with its exact gradient and average information.
/// </summary>
internal sealed class LaplaceLikelihood : ISpatialLikelihood
{
    private readonly SpatialProblem problem;
    private readonly SpatialData data;
    private readonly ParameterLayout layout;
    private readonly ILatentSystem system;
    private readonly CovarianceSlopes covarianceSlopes;
    private readonly AverageInformation information;
    private readonly double[] right, adjoint, adjointDual;
    private readonly double[] rowSlopes, scores, weights;
    private double[] point = [];

    public LaplaceLikelihood(SpatialProblem problem, ILatentSystem system)
    {
        this.problem = problem;
        data = problem.Data;
        layout = problem.Layout;
        this.system = system;
        Mode = new FieldMode(data, system, problem.Cancellation);
        right = new double[data.SiteCount];
        adjoint = new double[data.SiteCount];
        adjointDual = new double[data.SiteCount];
        rowSlopes = new double[data.RowCount];
        scores = new double[data.RowCount];
        weights = new double[data.RowCount];
        covarianceSlopes = new CovarianceSlopes(layout, system, data.SiteCount);
        var precision = new WorkingPrecision(system, data.SiteOf, weights, Mode.Rows.SiteWeights);
        information = new AverageInformation(problem, data.Design, precision, covarianceSlopes);
    }

    /// <summary>The Gaussian approximation at the point last evaluated.</summary>
    public FieldMode Mode { get; }

    /// <summary>The last gradient, and where it was taken.</summary>
    public (double[] Point, double[] Gradient)? LastGradient { get; private set; }

    // These keep the error of the differences near 0.1% or below. A sparse precision has more rounding error.
    public (double Step, double Tolerance) Differences => system is VecchiaSystem ? (3e-3, 3e-7) : (1e-3, 1e-7);

    public double Evaluate(double[] point, double tolerance)
    {
        this.point = point;
        return Mode.Find(layout.Unpack(point), tolerance);
    }

    /// <remarks>
    /// The mode moves with the parameters, and the log determinant with the mode, at the rate c of
    /// <see cref="RowTerms.LogDeterminantSlope"/>. One solve, z = (Σ⁻¹ + W)⁻¹c, carries that to every parameter. What
    /// is left of the mode's own equation is added to c, which cancels the first-order error of a mode found only
    /// roughly.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient()
    {
        RowTerms rows = Mode.Rows;
        double[] variances = Mode.Variances();
        var gradient = new double[layout.Count];
        rows.SiteScores.CopyTo(right, 0);
        Vectors.AddScaled(-1, Mode.Dual, right);
        for (int row = 0; row < rowSlopes.Length; row++)
        {
            rowSlopes[row] = rows.LogDeterminantSlope(row, variances[data.SiteOf[row]]);
            right[data.SiteOf[row]] += rowSlopes[row];
        }

        system.Solve(right, adjoint, adjointDual);
        covarianceSlopes.Differentiate(Mode.Field, Mode.Dual, gradient);
        for (int index = layout.Coefficients; index < layout.Count; index++)
        {
            if (covarianceSlopes.Shifts[index] is { } shift)
            {
                gradient[index] += Vectors.Dot(adjointDual, shift);
            }
        }

        for (int row = 0; row < rowSlopes.Length; row++)
        {
            int site = data.SiteOf[row];
            scores[row] = rows.Score(row);
            weights[row] = rows.Weight(row);
            rowSlopes[row] += scores[row] - (weights[row] * adjoint[site]);
            if (layout.Nugget >= 0)
            {
                gradient[layout.Nugget] += rows.NuggetSlope(row, variances[site], adjoint[site]);
            }

            if (layout.Dispersion >= 0)
            {
                gradient[layout.Dispersion] += rows.DispersionSlope(row, variances[site], adjoint[site]);
            }
        }

        for (int column = 0; column < layout.Coefficients; column++)
        {
            gradient[column] = Vectors.Dot(data.Design[column], rowSlopes);
        }

        LastGradient = (point, gradient);
        return gradient;
    }

    public double[,] Information() => information.At(point, scores);

    public ISpatialLikelihood? Linearise(double[] centre)
    {
        if (system is not DenseSystem dense || layout.Groups.Length > 0)
        {
            return null;
        }

        if (centre != point && !double.IsFinite(Evaluate(centre, FieldMode.Exact)))
        {
            return null;
        }

        var linearised = new LaplaceLikelihood(problem, new PerturbedSystem(dense, Mode.Variances()));
        linearised.Mode.StartFrom(Mode);
        return linearised;
    }
}
