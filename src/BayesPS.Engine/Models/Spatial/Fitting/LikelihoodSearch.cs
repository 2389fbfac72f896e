using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A search for a local maximum inside the layout's box: Newton steps on the likelihood's guess at the information,
/// corrected by BFGS updates from the last few gradients. The decrement g′H⁻¹g is the squared distance left, in
/// standard errors.
/// </summary>
internal sealed class LikelihoodSearch(SpatialProblem problem, ISpatialLikelihood likelihood)
{
    private const int MaxIterations = 100;
    private const int MaxIdleIterations = 4;
    private const int MaxBacktracks = 12;
    private const int Memory = 5;
    private const double MaxLogStep = 1.5;
    private const double MaxCoefficientStep = 6;
    private const double MaxTolerance = 1e-3;
    private const double ShortStep = 0.05;

    // A gain below this may be lost in the rounding of a large likelihood, while the gradient is still accurate.
    private const double RoundingGain = 1e-4;

    private readonly ParameterLayout layout = problem.Layout;
    private readonly List<(double[] Point, double[] Gradient)> history = [];
    private double[]? informationPoint;

    /// <summary>The index of a parameter that is held at its starting value, or −1.</summary>
    public int Held { get; init; } = -1;

    /// <summary>The decrement below which the search has converged.</summary>
    public double TargetDecrement { get; init; } = 1e-5;

    /// <summary>The tightest tolerance at which the likelihood is evaluated.</summary>
    public double MinTolerance { get; init; } = FieldMode.Exact;

    /// <summary>Whether <see cref="Information"/>, which costs a solve a parameter, is kept over short steps.</summary>
    public bool KeepsInformation { get; init; }

    /// <summary>Whether each iteration is reported as progress.</summary>
    public bool Reports { get; init; } = true;

    public double[] Point => history[^1].Point;

    public double[] Gradient => history[^1].Gradient;

    public double Value { get; private set; }

    /// <summary>The tolerance to which the field was found at <see cref="Point"/>.</summary>
    public double Tolerance { get; private set; }

    /// <summary>The likelihood's guess at the information at <see cref="Point"/>.</summary>
    public double[,] Information { get; private set; } = new double[0, 0];

    /// <summary>The decrement when <see cref="Maximize"/> last computed it.</summary>
    public double Decrement { get; private set; }

    public int Iterations { get; private set; }

    /// <summary>
    /// Moves to a point, unless the likelihood cannot be computed there or is below <paramref name="minValue"/>.
    /// </summary>
    public bool Visit(double[] point, double tolerance, double minValue = double.MinValue)
    {
        double value = likelihood.Evaluate(point, tolerance);
        if (value < minValue || double.IsNaN(value))
        {
            return false;
        }

        double[] gradient = likelihood.Gradient();
        if (!Array.TrueForAll(gradient, double.IsFinite))
        {
            return false;
        }

        history.Add((point, gradient));
        Value = value;
        Tolerance = tolerance;
        bool near = informationPoint is not null && Vectors.MaxDifference(point, informationPoint) < ShortStep;
        if (!KeepsInformation || !near)
        {
            Information = likelihood.Information();
            informationPoint = point;
        }

        return true;
    }

    /// <summary>Searches from the point last visited; false if it ran out of steps or of progress first.</summary>
    public bool Maximize()
    {
        for (int idle = 0; Iterations < MaxIterations && idle < MaxIdleIterations; Iterations++)
        {
            var coordinates = new SearchCoordinates(layout, Point, Information);
            double[] slopes = coordinates.Slopes(Point, Gradient);
            double[] step = Direction(Curvature(coordinates), slopes);
            Decrement = Vectors.Dot(slopes, step);
            Report();
            if (Decrement < TargetDecrement)
            {
                return true;
            }

            double before = Value;
            if (!Step(coordinates, step, Decrement))
            {
                return Decrement < RoundingGain;
            }

            idle = Value - before < 1e-7 ? idle + 1 : 0;
        }

        return Iterations < MaxIterations;
    }

    /// <summary>Takes as much of a step as stays in the box and raises the likelihood.</summary>
    public bool Step(SearchCoordinates coordinates, double[] step, double decrement)
    {
        double length = AllowedLength(coordinates, step);
        double tolerance = Math.Clamp(1e-5 * decrement * length, MinTolerance, MaxTolerance);
        for (int attempt = 0; attempt < MaxBacktracks; attempt++, length /= 3)
        {
            double promised = length * decrement;
            double required = promised < RoundingGain ? -RoundingGain : 0.01 * promised;
            if (Visit(coordinates.Move(Point, step, length), tolerance, Value + required))
            {
                return true;
            }

            // The value to beat may be too high because its field was found only roughly.
            if (attempt == 1 && Tolerance > MinTolerance)
            {
                tolerance = MinTolerance;
                if (Visit(Point, tolerance))
                {
                    history.RemoveAt(history.Count - 2);
                }
            }
        }

        return false;
    }

    // H ← H − Hs(Hs)′/s′Hs + yy′/s′y, for steps short enough to tell of the curvature here.
    private static void UpdateBfgs(double[,] curvature, double[] step, double[] change)
    {
        var product = new double[step.Length];
        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
            {
                product[i] += curvature[i, j] * step[j];
            }
        }

        double expected = Vectors.Dot(step, product);
        double found = Vectors.Dot(step, change);
        if (expected is not (> 0 and < 4) || found < 0.02 * expected)
        {
            return;
        }

        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
            {
                curvature[i, j] += (change[i] * change[j] / found) - (product[i] * product[j] / expected);
            }
        }
    }

    private void Report()
    {
        if (Reports)
        {
            problem.ReportIteration(Iterations, Point, $"log-likelihood {problem.InUserUnits(Value):F5}");
            double done = 0.3 - (0.04 * Math.Log(Decrement + TargetDecrement));
            problem.Progress?.Report(new WorkProgress(Math.Clamp(done, 0.05, 0.8)));
        }
    }

    private double AllowedLength(SearchCoordinates coordinates, double[] step)
    {
        double[] here = coordinates.Of(Point);
        double length = 1;
        for (int i = 0; i < step.Length; i++)
        {
            if (step[i] != 0)
            {
                double toFace = step[i] > 0 ? coordinates.Upper[i] - here[i] : here[i] - coordinates.Lower[i];
                double room = i < layout.Coefficients ? MaxCoefficientStep : Math.Min(MaxLogStep, toFace);
                length = Math.Min(length, room / Math.Abs(step[i]));
            }
        }

        return length;
    }

    private double[,] Curvature(SearchCoordinates coordinates)
    {
        double[,] curvature = coordinates.Rescale(Point, Information);
        for (int to = Math.Max(1, history.Count - Memory); to < history.Count; to++)
        {
            var (start, startGradient) = history[to - 1];
            var (end, endGradient) = history[to];
            double[] step = coordinates.Of(end);
            double[] change = coordinates.Slopes(start, startGradient);
            Vectors.AddScaled(-1, coordinates.Of(start), step);
            Vectors.AddScaled(-1, coordinates.Slopes(end, endGradient), change);
            UpdateBfgs(curvature, step, change);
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
        free.RemoveAll(index => IsBlocked(index, slopes[index]));
        while (true)
        {
            double[] step = SmallSystem.FactorWithRidge(curvature, [.. free])?.Solve(slopes)
                ?? new double[layout.Count];
            if (free.RemoveAll(index => IsBlocked(index, step[index])) == 0)
            {
                return step;
            }
        }
    }

    private bool IsBlocked(int index, double direction)
    {
        if (index == Held)
        {
            return true;
        }

        if (layout.AtLower(Point, index))
        {
            return direction < 0;
        }

        return layout.AtUpper(Point, index) ? direction > 0 : layout.IsPinned(Point, index);
    }
}
