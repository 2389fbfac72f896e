using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// Accelerated EM: finds where the expected complete-data score vanishes, by damped Newton steps. The score's slope is
/// measured afresh only when Broyden's updates stop halving the step.
/// </summary>
internal sealed class FixedPointSearch(SpatialProblem problem, double[] start)
{
    /// <summary>The most that one step moves a coefficient of the orthogonal design, or a logarithm.</summary>
    public const double LongestStep = 1;

    private const int MaxIterations = 150;
    private const double ShortestReach = 1e-4;
    private const double DifferenceWidth = 1e-4;

    // U·step is about the squared distance to the root in standard errors. Rounding in the E-step may stop it short of the first.
    private const double Tolerance = 1e-10;
    private const double StalledTolerance = 1e-6;

    // A parameter that still falls this fast once the score has vanished is on its way to zero, which is no root.
    private const double Drift = 5e-3;

    public double[] Point { get; private set; } = start;

    public int Iterations { get; private set; }

    /// <summary>
    /// Whether a step went so far that the score now points back nearly as strongly as it pointed on. On a quadratic,
    /// a step whose score is exactly reversed has gained nothing.
    /// </summary>
    public static bool Overshot(double[] step, double[] before, double[] after) => !(Vectors.Dot(step, after) >= -0.7 * Math.Abs(Vectors.Dot(step, before)));

    /// <summary>The iterations to allow. Separated data have no fixed point, so a few then settle the other parameters.</summary>
    public static int Patience(SpatialProblem problem, int iterations) => problem.Regression.Separated.Length > 0 ? 5 : iterations;

    public static double[] Move(double[] point, double[] step) => [.. point.Zip(step, (value, change) => value + change)];

    public static double Length(double[] step) => step.Max(Math.Abs);

    /// <summary>Moves <see cref="Point"/> to the root; false if it was not reached.</summary>
    /// <param name="scoreAt">The E-step.</param>
    /// <param name="detail">What the iteration history says of the E-step.</param>
    public bool Solve(Func<double[], double[]> scoreAt, string detail)
    {
        double[] score = scoreAt(Point);
        ScoreSlope? slope = null;
        double reach = LongestStep, last = double.PositiveInfinity, distance = double.PositiveInfinity;
        for (int attempt = 0; attempt < Patience(problem, MaxIterations) && reach >= ShortestReach; attempt++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[]? step = slope?.Step(Point, score, reach);
            if (slope is null || step is null || Length(step) > last / 2)
            {
                slope = new ScoreSlope(problem.Layout, scoreAt, Point, score, DifferenceWidth);
                step = slope.Step(Point, score, reach);
            }

            if (step is null)
            {
                return false;
            }

            if ((distance = Math.Abs(Vectors.Dot(step, score))) < Tolerance)
            {
                Point = [.. Point.Select((value, i) => i >= problem.Layout.Coefficients && step[i] < -Drift ? problem.Layout.Lower[i] : value)];
                return true;
            }

            double[] next = Move(Point, step), nextScore = scoreAt(next);
            last = Length(step);
            if (Overshot(step, score, nextScore))
            {
                (slope, reach) = (null, last / 2);
                continue;
            }

            slope.Learn(step, score, nextScore);
            (Point, score, reach) = (next, nextScore, Math.Min(2 * reach, LongestStep));
            problem.ReportIteration(++Iterations, Point, $"step {last:G2}, {detail}");
        }

        return distance < StalledTolerance;
    }

    /// <summary>The slope of the score at <see cref="Point"/>, for standard errors.</summary>
    public ScoreSlope Slope(Func<double[], double[]> scoreAt) => new(problem.Layout, scoreAt, Point, scoreAt(Point), DifferenceWidth);
}
