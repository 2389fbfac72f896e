using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Measures the error of an estimate that rests on the Laplace approximation. One sweep of expectation propagation
/// gives a gradient close to the exact likelihood's, and the Newton step along it is how far off the estimate is.
/// </summary>
internal static class LaplaceCheck
{
    /// <summary>
    /// The most standard errors by which a sound estimate is off. At this bias a 95% interval covers 94%.
    /// </summary>
    public const double MaxError = 0.3;

    // Stands for an error too large to measure.
    private const double Unbounded = 1e3;

    // The farthest that any parameter may be from the estimate when the check is made.
    private const double MaxOffset = 0.01;

    /// <summary>The error in standard errors. The system no longer holds the mode's factor afterwards.</summary>
    /// <param name="problem">The data.</param>
    /// <param name="system">The system of the mode.</param>
    /// <param name="mode">The Laplace approximation, last found at or very near the estimate.</param>
    /// <param name="estimation">The estimate.</param>
    /// <param name="nearby">Laplace's gradient where the mode was last found, if that is known.</param>
    public static double Error(
        SpatialProblem problem,
        ILatentSystem system,
        FieldMode mode,
        Estimation estimation,
        (double[] Point, double[] Gradient)? nearby = null)
    {
        if (problem.Data.Family == SglmmFamily.Gaussian)
        {
            return 0;
        }

        // Laplace's gradient is zero at its maximum, and close by the two gradients change alike. So their difference
        // serves as well at a point where the system is already factored.
        double[] point = estimation.Point;
        var laplaceGradient = new double[point.Length];
        if (estimation.Converged && nearby is { } last && Vectors.MaxDifference(last.Point, point) < MaxOffset)
        {
            point = last.Point;
            Array.ForEach(problem.Layout.Free(point), index => laplaceGradient[index] = last.Gradient[index]);
        }

        var likelihood = new EpLikelihood(problem, system);
        bool found = double.IsFinite(mode.Find(problem.Layout.Unpack(point), tolerance: 0.01));
        if (!found || !double.IsFinite(likelihood.EvaluateFrom(mode, point)))
        {
            return Unbounded;
        }

        // A variance or nugget at zero is in error too, if the likelihood rises from there.
        var layout = problem.Layout;
        double[] gradient = likelihood.Gradient();
        Vectors.AddScaled(-1, laplaceGradient, gradient);
        int[] free =
        [
            .. Enumerable.Range(0, layout.Count).Where(index => !layout.IsPinned(point, index) || PointsInwards(index)),
        ];
        double[]? step = SmallSystem.FactorWithRidge(likelihood.Information(), free)?.Solve(gradient);
        double error = step is null ? double.NaN : Math.Sqrt(Math.Abs(Vectors.Dot(step, gradient)));
        return error < Unbounded ? error : Unbounded;

        bool PointsInwards(int index) =>
            gradient[index] > 0 ? layout.AtLower(point, index) : layout.AtUpper(point, index);
    }

    /// <summary>
    /// The warning for an explicit method whose estimate is off by so many standard errors; empty if it is sound.
    /// </summary>
    public static string[] Warning(SglmmMethod method, double error, string better)
    {
        if (error <= MaxError)
        {
            return [];
        }

        string size = error < 3 ? $"about {error:F1} standard errors" : "several standard errors";
        return
        [
            "The Laplace approximation is not accurate for these data, which have too few events a site: the "
            + $"estimates of -Method {method} are off by {size}. Use -Method {better}, or leave out -Method.",
        ];
    }
}
