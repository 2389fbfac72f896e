namespace BayesPS.Engine.Spatial.Em;

/// <summary>AEMG: the EM gradient algorithm with its expectations taken under the Gaussian approximation.</summary>
internal static class ApproximateEm
{
    public static Estimation Estimate(SpatialProblem problem)
    {
        // An EM score has no objective by which to choose among its roots, so the search begins at the Laplace maximum.
        problem.Progress?.Report(new WorkProgress(Note: "Finding a start by the Laplace approximation."));
        var system = new DenseSystem(problem.Data.Sites, problem.Parallelism);
        double[] start = LikelihoodFit.Maximize(problem, new LaplaceLikelihood(problem, system)).Point;
        problem.ReportIteration(0, start, "the start of AEMG");

        var expectation = new GaussianEStep(problem, system);
        var search = new FixedPointSearch(problem, start);
        bool solved = search.Solve(expectation.Score, "Gaussian approximation");
        double[,]? covariance = solved ? search.Slope(expectation.Score).Covariance(search.Point) : null;
        var estimation = new Estimation
        {
            Point = search.Point,
            Covariance = covariance,
            LogLikelihood = expectation.LogLikelihood(search.Point),
            Iterations = search.Iterations,
            Converged = covariance is not null,
        };
        double error = LaplaceCheck.Error(problem, system, expectation.Mode, estimation);
        string[] cautions = GaussianCaution.For(expectation.Rows, SglmmMethod.AEMG, SglmmMethod.MCEMG, error);
        return estimation with { LaplaceError = error, Cautions = cautions };
    }
}
