namespace BayesPS.Engine.Spatial.Em;

/// <summary>AEMG: the EM gradient algorithm with its expectations taken under the Gaussian approximation.</summary>
internal static class ApproximateEm
{
    public static Estimation Estimate(SpatialProblem problem)
    {
        var (expectation, start) = StartFromLaplace(problem);
        var search = new FixedPointSearch(problem, start);
        double[,]? covariance = search.Solve(expectation.Score, "Gaussian approximation") ? search.Slope(expectation.Score).Covariance(search.Point) : null;
        return new Estimation
        {
            Point = search.Point,
            Covariance = covariance,
            LogLikelihood = expectation.LogLikelihood(search.Point),
            Iterations = search.Iterations,
            Converged = covariance is not null,
            Warnings = covariance is null ? [] : expectation.Rows.GaussianCaution(SglmmMethod.AEMG, SglmmMethod.MCEMG),
        };
    }

    /// <summary>An EM score has no objective by which to choose among its roots, so the search begins at the best Laplace maximum.</summary>
    public static (GaussianEStep Expectation, double[] Start) StartFromLaplace(SpatialProblem problem)
    {
        problem.Progress?.Report(new WorkProgress(Note: "Finding a start by the Laplace approximation."));
        var system = new DenseSystem(problem.Data.Sites, problem.Parallelism);
        double[] start = LikelihoodFit.Maximise(problem, new LaplaceLikelihood(problem, system)).Point;
        problem.ReportIteration(0, start, $"the start of {problem.Options.Method}");
        return (new GaussianEStep(problem, system), start);
    }
}
