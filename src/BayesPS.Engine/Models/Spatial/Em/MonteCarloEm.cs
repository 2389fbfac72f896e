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
    private const double LargestError = 0.25;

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

        // An EM score has no objective by which to choose among its roots, and Laplace alone may start it at a false peak.
        problem.Progress?.Report(new WorkProgress(Note: "Finding a start by the Laplace approximation, or by EP where that fails."));
        var system = new DenseSystem(problem.Data.Sites, problem.Parallelism);
        point = new MaximumLikelihood(problem, system, neighbors: null).Accurate(start: null).Point;
        problem.ReportIteration(0, point, "the start of MCEMG");
        gaussian = new GaussianEStep(problem, system);
        posterior = new FieldPosterior(problem, gaussian);
        chains = new LangevinChains(posterior, new RandomStream(problem.Options.Seed, problem.Options.Stream), problem.Cancellation);
    }

    public static Estimation Estimate(SpatialProblem problem) => new MonteCarloEm(problem).Iterate();

    // A Newton step leaves about a tenth of its length undone, so a short one of ten errors ends within one. In any case
    // noise alone makes steps of up to three errors.
    private static bool Settled(double distance, double error) => distance <= Math.Max(3 * error, Math.Clamp(10 * error, 1e-3, 0.2));

    private Estimation Iterate()
    {
        int steps = Math.Min(fullSteps, Math.Max(fullSteps / 10, MinPilotSteps)), iteration = 0;
        (double[] Step, double[] Score)? last = null;
        ScoreSlope? slope = null;
        while (iteration < FixedPointSearch.Patience(problem, MaxIterations) && posterior.MoveTo(point))
        {
            var expectation = new MonteCarloEStep(problem, posterior, chains, point, steps, slope);
            bool overshot = last is var (lastStep, lastScore) && FixedPointSearch.Overshot(lastStep, lastScore, expectation.Score);
            double reach = overshot ? Math.Max(FixedPointSearch.Length(last!.Value.Step) / 2, 0.1) : FixedPointSearch.LongestStep;
            if (expectation.Slope.Step(point, expectation.Score, reach) is not { } step)
            {
                break;
            }

            double distance = Math.Sqrt(Math.Abs(Vectors.Dot(step, expectation.Score))), error = Error(expectation);
            (point, last) = (FixedPointSearch.Move(point, step), (step, expectation.Score));
            problem.ReportIteration(++iteration, point, $"step {distance:G2} and Monte Carlo error {error:G2} standard errors, {(long)steps * DrawBlock.Chains} draws, {expectation.Acceptance:P0} accepted");
            if (steps == fullSteps && Settled(distance, error))
            {
                return Finish(iteration, expectation, error);
            }

            slope = distance < SameSlopeDistance && chains.MixFreely && slope is null ? expectation.Slope : null;
            steps = distance < Math.Max(PilotDistance, 3 * error) || iteration == MaxPilotIterations ? fullSteps : steps;
        }

        return problem.Regression.Separated.Length > 0
            ? Unfinished(iteration)
            : Unfinished(iteration) with { Warnings = [$"MCEMG did not settle in {iteration} iterations. See its history with -Verbose; raise -Samples from {samples}, or use -Method EP."] };
    }

    // The root mean square length of the step that the noise in the mean score would cause.
    private double Error(MonteCarloEStep expectation) => Math.Sqrt(expectation.ChainScores.Sum(score =>
    {
        double[] noise = [.. score.Zip(expectation.Score, (own, mean) => own - mean)];
        return expectation.Slope.SquaredDistance(point, noise) / (DrawBlock.Chains * (DrawBlock.Chains - 1));
    }));

    private Estimation Unfinished(int iterations) =>
        new() { Point = point, LogLikelihood = gaussian.LogLikelihood(point), Iterations = iterations, Converged = false, Samples = samples };

    private Estimation Finish(int iterations, MonteCarloEStep expectation, double error)
    {
        double[,]? covariance = expectation.Slope.Covariance(point);

        // Scaled so that their variance is that of their mean.
        double[][] copies = Array.ConvertAll(expectation.ChainScores, score => Array.ConvertAll(score, value => value / Math.Sqrt(DrawBlock.Chains)));
        double needed = Math.Ceiling(fullSteps * DrawBlock.Chains * Math.Pow(2 * error / LargestError, 2) / 1000) * 1000;
        return Unfinished(iterations) with
        {
            Covariance = covariance,
            MonteCarloCovariance = expectation.Slope.Sandwich(point, copies),
            Converged = covariance is not null && error <= LargestError,
            Warnings = error <= LargestError ? [] : [$"The Monte Carlo error is {error:F2} standard errors, above the limit of {LargestError}. Raise -Samples from {samples} to about {needed:F0}."],
        };
    }
}
