using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// Accelerated EM: finds where the expected complete-data score vanishes, by damped Newton steps. The score's slope is
/// measured afresh only when Broyden's updates stop halving the step.
/// </summary>
internal sealed class FixedPointSearch(SpatialProblem problem, double[] start)
{
    /// <summary>The most that one step moves a coefficient of the orthogonal design, or a logarithm.</summary>
    public const double MaxStep = 1;

    private const int MaxIterations = 150;
    private const double MinTrustRadius = 1e-4;
    private const double DifferenceWidth = 1e-4;

    // U·step is about the squared distance to the root in standard errors. Rounding in the E-step may keep it above
    // Tolerance; a search that stalls below StalledTolerance has still converged.
    private const double Tolerance = 1e-10;
    private const double StalledTolerance = 1e-6;

    // A logarithm whose step is below minus this once the score has vanished is tending to −∞, so it is set to its
    // lower bound.
    private const double BoundaryStep = 5e-3;

    public double[] Point { get; private set; } = start;

    public int Iterations { get; private set; }

    /// <summary>
    /// Whether the directional derivative after a step is below −0.7 times its size before, or is not a number. On a
    /// quadratic, a step that exactly reverses it has gained nothing.
    /// </summary>
    public static bool ReversesScore(double[] step, double[] before, double[] after)
    {
        double slopeBefore = Math.Abs(Vectors.Dot(step, before));
        double slopeAfter = Vectors.Dot(step, after);
        return !(slopeAfter >= -0.7 * slopeBefore);
    }

    /// <summary>
    /// The iterations to allow. Separated data have no fixed point, so a few then settle the other parameters.
    /// </summary>
    public static int IterationLimit(SpatialProblem problem, int iterations) =>
        problem.Regression.Separated.Length > 0 ? 5 : iterations;

    public static double[] Move(double[] point, double[] step) =>
        [.. point.Zip(step, (value, change) => value + change)];

    public static double Length(double[] step) => step.Max(Math.Abs);

    /// <summary>Moves <see cref="Point"/> to the root; false if it was not reached.</summary>
    /// <param name="scoreAt">The E-step.</param>
    /// <param name="detail">What the iteration history says of the E-step.</param>
    public bool Solve(Func<double[], double[]> scoreAt, string detail)
    {
        double[] score = scoreAt(Point);
        ScoreSlope? slope = null;
        double trustRadius = MaxStep;
        double lastLength = double.PositiveInfinity;
        double distance = double.PositiveInfinity;
        int limit = IterationLimit(problem, MaxIterations);
        for (int attempt = 0; attempt < limit && trustRadius >= MinTrustRadius; attempt++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[]? step = slope?.Step(Point, score, trustRadius);
            if (slope is null || step is null || Length(step) > lastLength / 2)
            {
                slope = new ScoreSlope(problem.Layout, scoreAt, Point, score, DifferenceWidth);
                step = slope.Step(Point, score, trustRadius);
            }

            if (step is null)
            {
                return false;
            }

            distance = Math.Abs(Vectors.Dot(step, score));
            if (distance < Tolerance)
            {
                Point = SnapToLowerBounds(step);
                return true;
            }

            double[] next = Move(Point, step);
            double[] nextScore = scoreAt(next);
            lastLength = Length(step);
            if (ReversesScore(step, score, nextScore))
            {
                slope = null;
                trustRadius = lastLength / 2;
                continue;
            }

            slope.BroydenUpdate(step, score, nextScore);
            Point = next;
            score = nextScore;
            trustRadius = Math.Min(2 * trustRadius, MaxStep);
            Iterations++;
            problem.ReportIteration(Iterations, Point, $"step {lastLength:G2}, {detail}");
        }

        return distance < StalledTolerance;
    }

    /// <summary>The slope of the score at <see cref="Point"/>, for standard errors.</summary>
    public ScoreSlope Slope(Func<double[], double[]> scoreAt) =>
        new(problem.Layout, scoreAt, Point, scoreAt(Point), DifferenceWidth);

    private double[] SnapToLowerBounds(double[] step)
    {
        double[] snapped = [.. Point];
        for (int i = problem.Layout.Coefficients; i < snapped.Length; i++)
        {
            if (step[i] < -BoundaryStep)
            {
                snapped[i] = problem.Layout.Lower[i];
            }
        }

        return snapped;
    }
}
