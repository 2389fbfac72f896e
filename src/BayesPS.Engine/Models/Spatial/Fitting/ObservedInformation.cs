using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The observed information where a search stands, in its coordinates, by forward differences of the gradient. Only the
/// range and the smoothness need the likelihood itself, where it has a linearised form.
/// </summary>
internal sealed class ObservedInformation(
    SpatialProblem problem, ISpatialLikelihood likelihood, LikelihoodSearch search, SearchCoordinates coordinates)
{
    // Near the Poisson limit Laplace's likelihood has ripples in 1/k at the scale of 1/μ, which a step must span.
    private const double MinDispersionStep = 3e-3;

    private readonly ParameterLayout layout = problem.Layout;
    private readonly double[] slopes = coordinates.Slopes(search.Point, search.Gradient);
    private readonly double[,] guess = coordinates.Rescale(search.Point, search.Information);

    /// <summary>The information of the free parameters; null unless it is positive definite.</summary>
    public SmallSystem? Factor()
    {
        problem.Progress?.Report(new WorkProgress(0.8, "Computing the observed information."));
        int[] free = layout.Free(search.Point);
        double[]?[] columns = LinearisedColumns(free);
        foreach (int i in free)
        {
            // Coefficients come first, and leave the prior in place.
            columns[i] ??= Column(likelihood, i);
            if (columns[i] is null)
            {
                return null;
            }

            problem.Progress?.Report(new WorkProgress(0.8 + (0.2 * (i + 1) / layout.Count)));
        }

        var observed = new double[layout.Count, layout.Count];
        foreach (int i in free)
        {
            foreach (int j in free)
            {
                observed[i, j] = MeanOfKnown(columns[i]![j], columns[j]![i]);
            }
        }

        // Separation leaves one direction flat. A ridge the size of the differences' error saves the other standard
        // errors.
        double ridge = problem.Regression.Separated.Length > 0 ? likelihood.Differences.Step : 0;
        return SmallSystem.Factor(observed, free, ridge);
    }

    private static double MeanOfKnown(double first, double second)
    {
        if (double.IsNaN(first))
        {
            return second;
        }

        return double.IsNaN(second) ? first : (first + second) / 2;
    }

    // Their entries for the correlations' parameters are NaN: symmetry supplies those.
    private double[]?[] LinearisedColumns(int[] free)
    {
        var columns = new double[]?[layout.Count];
        int[] correlations = [.. free.Where(index => index == layout.Range || index == layout.Smoothness)];
        foreach (int i in free.Except(correlations))
        {
            if (likelihood.Linearise(search.Point) is { } linearised && Column(linearised, i) is { } column)
            {
                Array.ForEach(correlations, j => column[j] = double.NaN);
                columns[i] = column;
            }
        }

        return columns;
    }

    private double[]? Column(ISpatialLikelihood source, int index)
    {
        var (width, tolerance) = source.Differences;
        if (index == layout.Dispersion)
        {
            width = Math.Max(width, MinDispersionStep);
        }

        var step = new double[layout.Count];
        step[index] = width / Math.Sqrt(Math.Abs(guess[index, index]) + 1);
        if (coordinates.Of(search.Point)[index] + step[index] >= coordinates.Upper[index])
        {
            step[index] = -step[index];
        }

        double[] moved = coordinates.Move(search.Point, step, 1);
        if (!double.IsFinite(source.Evaluate(moved, tolerance)))
        {
            return null;
        }

        double[] movedSlopes = coordinates.Slopes(moved, source.Gradient());
        return [.. slopes.Zip(movedSlopes, (before, after) => (before - after) / step[index])];
    }
}
