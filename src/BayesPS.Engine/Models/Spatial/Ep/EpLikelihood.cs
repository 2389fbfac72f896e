using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The expectation-propagation likelihood (Rasmussen and Williams 2006, sections 3.6 and 5.5.2). It is stationary in
/// the terms, so its gradient is that of a Gaussian likelihood with the terms held fixed.
/// </summary>
internal sealed class EpLikelihood : ISpatialLikelihood
{
    private readonly ParameterLayout layout;
    private readonly PooledRows rows;
    private readonly ExpectationPropagation propagation;
    private readonly CovarianceSlopes covarianceSlopes;
    private readonly AverageInformation information;
    private readonly double[] scores;
    private double[] point = [];

    public EpLikelihood(SpatialProblem problem, ILatentSystem system)
    {
        layout = problem.Layout;
        rows = new PooledRows(problem.Data, pool: layout.Nugget < 0 && layout.Dispersion < 0);
        propagation = new ExpectationPropagation(problem.Data, rows, system, problem.Parallelism);
        covarianceSlopes = new CovarianceSlopes(layout, system, problem.Data.SiteCount);
        var precision =
            new WorkingPrecision(system, rows.SiteOf, propagation.Terms.Weights, propagation.Terms.SiteWeights);
        information = new AverageInformation(problem, rows.Design, precision, covarianceSlopes);
        scores = new double[rows.Count];
    }

    // Each digit of the gradient costs a sweep, so the differences are wider than Laplace's; their error is about 1%.
    public (double Step, double Tolerance) Differences => (0.03, FieldMode.Exact);

    public double Evaluate(double[] point, double tolerance)
    {
        this.point = point;
        return propagation.Run(layout.Unpack(point), Mismatch(tolerance));
    }

    /// <summary>The value after a single sweep from the Laplace approximation at the same point.</summary>
    public double EvaluateFrom(FieldMode mode, double[] point)
    {
        this.point = point;
        return propagation.SweepFrom(mode, layout.Unpack(point));
    }

    public double[] Gradient()
    {
        var gradient = new double[layout.Count];
        covarianceSlopes.Differentiate(propagation.Field, propagation.Dual, gradient);
        double nuggetSlope = 0, dispersionSlope = 0;
        for (int row = 0; row < scores.Length; row++)
        {
            TiltedMoments tilted = propagation.Terms.Tilted[row];
            scores[row] = tilted.Slope;
            nuggetSlope += 0.5 * ((tilted.Slope * tilted.Slope) - tilted.Curvature);
            dispersionSlope += tilted.DispersionSlope;
        }

        for (int column = 0; column < layout.Coefficients; column++)
        {
            gradient[column] = Vectors.Dot(rows.Design[column], scores);
        }

        if (layout.Nugget >= 0)
        {
            gradient[layout.Nugget] = Math.Exp(point[layout.Nugget]) * nuggetSlope;
        }

        if (layout.Dispersion >= 0)
        {
            gradient[layout.Dispersion] = dispersionSlope;
        }

        return gradient;
    }

    public double[,] Information() => information.At(point, scores);

    // The search asks for 10⁻⁵ of its squared distance from the maximum. This keeps the mismatch to a tenth of that
    // distance or less, and to 3·10⁻⁴ at the exact tolerance.
    private static double Mismatch(double tolerance) => 30 * Math.Pow(tolerance, 0.625);
}
