using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// MCEMG: the EM gradient algorithm with Monte Carlo expectations, whose limit is the maximum of the true likelihood.
/// Steps far from it take a tenth of the draws. It stops when a step with all the draws is within Monte Carlo error.
/// </summary>
internal sealed class MonteCarloEm
{
    public const int DefaultSamples = 10_000;

    private const int MaxIterations = 40;
    private const int MaxPilotIterations = 20;
    private const int MinPilotSteps = 16;

    // Distances and errors are in standard errors of the estimate.
    private const double PilotDistance = 0.3;
    private const double SameSlopeDistance = 0.15;
    private const double MaxError = 0.25;

    private readonly SpatialProblem problem;
    private readonly GaussianEStep gaussian;
    private readonly FieldPosterior posterior;
    private readonly LangevinChains chains;
    private readonly int samples, fullSteps;
    private double[] point;

    private MonteCarloEm(SpatialProblem problem)
    {
        this.problem = problem;
        samples = problem.Options.Samples ?? DefaultSamples;
        fullSteps = ((samples - 1) / DrawBlock.Chains) + 1;

        // An EM score has no objective by which to choose among its roots, and Laplace alone may start it at a false
        // peak.
        const string Note = "Finding a start by the Laplace approximation, or by EP where that fails.";
        problem.Progress?.Report(new WorkProgress(Note: Note));
        var system = new DenseSystem(problem.Data.Sites, problem.Parallelism);
        point = new MaximumLikelihood(problem, system, neighbors: null).Accurate(start: null).Point;
        problem.ReportIteration(0, point, "the start of MCEMG");
        gaussian = new GaussianEStep(problem, system);
        posterior = new FieldPosterior(problem, gaussian);
        var random = new RandomStream(problem.Options.Seed, problem.Options.Stream);
        chains = new LangevinChains(posterior, random, problem.Cancellation);
    }

    public static Estimation Estimate(SpatialProblem problem) => new MonteCarloEm(problem).Iterate();

    // A Newton step leaves about a tenth of the distance, so a short step of ten Monte Carlo errors ends within one
    // error of the root. Noise alone causes steps of up to three errors.
    private static bool HasConverged(double distance, double error) =>
        distance <= Math.Max(3 * error, Math.Clamp(10 * error, 1e-3, 0.2));

    // Half the last step if that reversed the score, and otherwise the longest allowed.
    private static double TrustRadius((double[] Step, double[] Score)? last, double[] score)
    {
        if (last is { } previous && FixedPointSearch.ReversesScore(previous.Step, previous.Score, score))
        {
            return Math.Max(FixedPointSearch.Length(previous.Step) / 2, 0.1);
        }

        return FixedPointSearch.MaxStep;
    }

    private Estimation Iterate()
    {
        int steps = Math.Min(fullSteps, Math.Max(fullSteps / 10, MinPilotSteps));
        int iteration = 0;
        (double[] Step, double[] Score)? last = null;
        ScoreSlope? slope = null;
        while (iteration < FixedPointSearch.IterationLimit(problem, MaxIterations) && posterior.MoveTo(point))
        {
            var expectation = new MonteCarloEStep(problem, posterior, chains, point, steps, slope);
            double[]? step = expectation.Slope.Step(point, expectation.Score, TrustRadius(last, expectation.Score));
            if (step is null)
            {
                break;
            }

            double distance = Math.Sqrt(Math.Abs(Vectors.Dot(step, expectation.Score)));
            double error = Error(expectation);
            point = FixedPointSearch.Move(point, step);
            last = (step, expectation.Score);
            iteration++;
            string detail = $"step {distance:G2} and Monte Carlo error {error:G2} standard errors, "
                + $"{(long)steps * DrawBlock.Chains} draws, {expectation.Acceptance:P0} accepted";
            problem.ReportIteration(iteration, point, detail);
            if (steps == fullSteps && HasConverged(distance, error))
            {
                return Finish(iteration, expectation, error);
            }

            // A slope measured near the root serves for one more iteration.
            bool reuseSlope = distance < SameSlopeDistance && chains.MixesWell && slope is null;
            slope = reuseSlope ? expectation.Slope : null;
            bool nearRoot = distance < Math.Max(PilotDistance, 3 * error);
            if (nearRoot || iteration == MaxPilotIterations)
            {
                steps = fullSteps;
            }
        }

        if (problem.Regression.Separated.Length > 0)
        {
            return Unfinished(iteration);
        }

        string warning = $"MCEMG did not settle in {iteration} iterations. See its history with -Verbose; "
            + $"raise -Samples from {samples}, or use -Method EP.";
        return Unfinished(iteration) with { Warnings = [warning] };
    }

    // The root mean square length of the step that the noise in the mean score would cause.
    private double Error(MonteCarloEStep expectation) => Math.Sqrt(expectation.ChainScores.Sum(score =>
    {
        double[] noise = [.. score.Zip(expectation.Score, (own, mean) => own - mean)];
        return expectation.Slope.SquaredDistance(point, noise) / (DrawBlock.Chains * (DrawBlock.Chains - 1));
    }));

    private Estimation Unfinished(int iterations) => new()
    {
        Point = point,
        LogLikelihood = gaussian.LogLikelihood(point),
        Iterations = iterations,
        Converged = false,
        Samples = samples,
    };

    private Estimation Finish(int iterations, MonteCarloEStep expectation, double error)
    {
        double[,]? covariance = expectation.Slope.Covariance(point);

        // Scaled so that their variance is that of their mean.
        double[][] copies = Array.ConvertAll(
            expectation.ChainScores,
            score => Array.ConvertAll(score, value => value / Math.Sqrt(DrawBlock.Chains)));
        return Unfinished(iterations) with
        {
            Covariance = covariance,
            MonteCarloCovariance = expectation.Slope.Sandwich(point, copies),
            Converged = covariance is not null && error <= MaxError,
            Warnings = error <= MaxError ? [] : [ErrorWarning(error)],
        };
    }

    private string ErrorWarning(double error)
    {
        double growth = Math.Pow(2 * error / MaxError, 2);
        double needed = Math.Ceiling(fullSteps * DrawBlock.Chains * growth / 1000) * 1000;
        return $"The Monte Carlo error is {error:F2} standard errors, above the limit of {MaxError}. "
            + $"Raise -Samples from {samples} to about {needed:F0}.";
    }
}
