using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// One climb to a local maximum inside the layout's box: Newton steps on the likelihood's guess at the information, corrected by
/// BFGS updates from the last few gradients. The decrement g′H⁻¹g is the squared distance left, in standard errors.
/// </summary>
internal sealed class LikelihoodSearch(SpatialProblem problem, ISpatialLikelihood likelihood)
{
    private const int MaxIterations = 100;
    private const int Memory = 5;
    private const double Arrived = 1e-5;
    private const double LongestStep = 1.5;

    // A gain below this may be lost in the rounding of a large likelihood, while the gradient still points true.
    private const double Noise = 1e-4;

    private readonly ParameterLayout layout = problem.Layout;
    private readonly List<(double[] Point, double[] Gradient)> trail = [];

    public double[] Point => trail[^1].Point;

    public double[] Gradient => trail[^1].Gradient;

    public double Value { get; private set; }

    /// <summary>The tolerance to which the mode was found at <see cref="Point"/>.</summary>
    public double Tolerance { get; private set; }

    /// <summary>The likelihood's guess at the information at <see cref="Point"/>.</summary>
    public double[,] Information { get; private set; } = new double[0, 0];

    public int Iterations { get; private set; }

    /// <summary>Moves to a point, unless the likelihood cannot be computed there or is below <paramref name="least"/>.</summary>
    public bool Visit(double[] point, double tolerance, double least = double.MinValue)
    {
        double value = likelihood.Evaluate(point, tolerance);
        if (value < least || double.IsNaN(value) || likelihood.Gradient() is var gradient && !Array.TrueForAll(gradient, double.IsFinite))
        {
            return false;
        }

        trail.Add((point, gradient));
        (Value, Tolerance, Information) = (value, tolerance, likelihood.Information());
        return true;
    }

    /// <summary>Climbs from the point last visited; false if it ran out of steps or of progress first.</summary>
    public bool Climb()
    {
        for (int idle = 0; Iterations < MaxIterations && idle < 4; Iterations++)
        {
            var chart = new SearchChart(layout, Point, Information);
            double[] slopes = chart.Slopes(Point, Gradient), step = Direction(Curvature(chart), slopes);
            double decrement = Vectors.Dot(slopes, step), before = Value;
            problem.ReportIteration(Iterations, Point, $"log-likelihood {problem.InUserUnits(Value):F5}");
            problem.Progress?.Report(new WorkProgress(Math.Clamp(0.3 - (0.04 * Math.Log(decrement + Arrived)), 0.05, 0.8)));
            if (decrement < Arrived)
            {
                return true;
            }

            if (!Step(chart, step, decrement))
            {
                return decrement < Noise;
            }

            idle = Value - before < 1e-7 ? idle + 1 : 0;
        }

        return Iterations < MaxIterations;
    }

    /// <summary>Takes as much of a step as the box allows and the likelihood rewards.</summary>
    public bool Step(SearchChart chart, double[] step, double decrement)
    {
        double[] here = chart.Coordinates(Point);
        double length = 1;
        for (int i = 0; i < step.Length; i++)
        {
            double room = i < layout.Coefficients ? 4 * LongestStep : Math.Min(LongestStep, step[i] > 0 ? chart.Upper[i] - here[i] : here[i] - chart.Lower[i]);
            length = step[i] == 0 ? length : Math.Min(length, room / Math.Abs(step[i]));
        }

        double tolerance = Math.Clamp(1e-5 * decrement * length, FieldMode.Exact, 1e-3);
        for (int attempt = 0; attempt < 12; attempt++, length /= 3)
        {
            double promised = length * decrement;
            if (Visit(chart.Move(Point, step, length), tolerance, Value + (promised < Noise ? -Noise : 0.01 * promised)))
            {
                return true;
            }

            // The value to beat may owe something to a rough mode.
            if (attempt == 1 && Tolerance > FieldMode.Exact && Visit(Point, tolerance = FieldMode.Exact))
            {
                trail.RemoveAt(trail.Count - 2);
            }
        }

        return false;
    }

    // H ← H − Hs(Hs)′/s′Hs + yy′/s′y, for steps short enough to tell of the curvature here.
    private static void Update(double[,] curvature, double[] step, double[] change)
    {
        var pushed = new double[step.Length];
        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
            {
                pushed[i] += curvature[i, j] * step[j];
            }
        }

        double expected = Vectors.Dot(step, pushed), found = Vectors.Dot(step, change);
        if (expected is not (> 0 and < 4) || found < 0.02 * expected)
        {
            return;
        }

        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
            {
                curvature[i, j] += (change[i] * change[j] / found) - (pushed[i] * pushed[j] / expected);
            }
        }
    }

    private double[,] Curvature(SearchChart chart)
    {
        double[,] curvature = chart.Rescale(Point, Information);
        for (int to = Math.Max(1, trail.Count - Memory); to < trail.Count; to++)
        {
            double[] step = chart.Coordinates(trail[to].Point), change = chart.Slopes(trail[to - 1].Point, trail[to - 1].Gradient);
            Vectors.AddScaled(-1, chart.Coordinates(trail[to - 1].Point), step);
            Vectors.AddScaled(-1, chart.Slopes(trail[to].Point, trail[to].Gradient), change);
            Update(curvature, step, change);
        }

        // Gives a parameter that the data do not touch a standard error of 1,000, so that it stays where it is.
        for (int i = 0; i < layout.Count; i++)
        {
            curvature[i, i] = Math.Abs(curvature[i, i]) + 1e-6;
        }

        return curvature;
    }

    // A parameter on a face of the box stays there while its slope, or the step, points outwards.
    private double[] Direction(double[,] curvature, double[] slopes)
    {
        List<int> free = [.. Enumerable.Range(0, layout.Count)];
        free.RemoveAll(index => Blocked(index, slopes[index]));
        while (true)
        {
            SmallSystem? system = null;
            for (double ridge = 1e-9; system is null && ridge < 1e9; ridge *= 100)
            {
                system = SmallSystem.Factor(curvature, [.. free], ridge);
            }

            double[] step = system?.Solve(slopes) ?? new double[layout.Count];
            if (free.RemoveAll(index => Blocked(index, step[index])) == 0)
            {
                return step;
            }
        }
    }

    private bool Blocked(int index, double direction) =>
        layout.AtLower(Point, index) ? direction < 0 : layout.AtUpper(Point, index) ? direction > 0 : layout.IsPinned(Point, index);
}
