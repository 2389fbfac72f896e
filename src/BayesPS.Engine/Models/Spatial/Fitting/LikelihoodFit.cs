using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Maximum likelihood from several starts, with standard errors from the observed information of all parameters.
/// </summary>
internal sealed class LikelihoodFit(SpatialProblem problem, ISpatialLikelihood likelihood)
{
    // Scanned ranges run from the sites' spacing to a share of the region, never so far apart that a peak fits between
    // two.
    private const int MinRanges = 4;
    private const double MaxScannedRange = 0.3;
    private const double MaxRangeRatio = 6;
    private const double ScanTolerance = 0.05;
    private const double StartTolerance = 1e-3;

    // Above this many sites the likelihood is sharp and a search is costly, so a sound first maximum is kept.
    private const int MaxSitesForAllStarts = 1000;

    private const double ConvergedDecrement = 2e-4;
    private const int MaxRestarts = 2;

    private readonly ParameterLayout layout = problem.Layout;

    /// <summary>
    /// Searches from the best of several ranges or, given a <paramref name="start"/>, from that point alone.
    /// </summary>
    public static Estimation Maximize(SpatialProblem problem, ISpatialLikelihood likelihood, double[]? start = null)
    {
        var fit = new LikelihoodFit(problem, likelihood);
        LocalMaximum? found = start is null ? fit.SearchFromSeveral() : fit.SearchFrom(start);
        if (found is null)
        {
            throw new BayesException(
                "LikelihoodNotFinite",
                "The likelihood cannot be computed at any starting value. "
                + "Look for extreme values in the response, the exposure and the covariates.");
        }

        return fit.Finish(found.Search, found.Converged);
    }

    /// <summary>
    /// The highest maximum from several starts, without standard errors; null if no start can be computed.
    /// </summary>
    public static double[]? Locate(SpatialProblem problem, ISpatialLikelihood likelihood) =>
        new LikelihoodFit(problem, likelihood).SearchFromSeveral()?.Search.Point;

    private LocalMaximum? SearchFrom(double[] start)
    {
        var search = new LikelihoodSearch(problem, likelihood) { KeepsInformation = true };
        return search.Visit(start, StartTolerance) ? new(search, search.Maximize()) : null;
    }

    // The search starts from every peak of the scan. The other starts are kept for a maximum that looks degenerate.
    private LocalMaximum? SearchFromSeveral()
    {
        double shortest = Math.Clamp(problem.Data.Spacing, 1e-12, 0.1);
        int count = Math.Max(MinRanges, 1 + (int)Math.Ceiling(Math.Log(MaxScannedRange / shortest, MaxRangeRatio)));
        double ratio = Math.Pow(MaxScannedRange / shortest, 1.0 / (count - 1));
        var starts = new double[count][];
        var values = new double[count];
        for (int i = count - 1; i >= 0; i--)
        {
            starts[i] = layout.Pack(problem.Start(shortest * Math.Pow(ratio, i)));
            values[i] = likelihood.Evaluate(starts[i], ScanTolerance);
        }

        LocalMaximum? best = null;
        int[] order = [.. Enumerable.Range(0, count)];
        Array.Sort(order, (i, j) => values[j].CompareTo(values[i]));
        foreach (int i in order)
        {
            bool peak = (i == 0 || values[i] > values[i - 1]) && (i == count - 1 || values[i] > values[i + 1]);
            if (best is not null && !peak && !NeedsOtherStarts(best))
            {
                continue;
            }

            double range = Math.Exp(starts[i][layout.Range]) * problem.Data.Frame.Scale;
            problem.Progress?.Report(new WorkProgress(Note: $"Starting from the range {range:G4}."));
            LocalMaximum? next = SearchFrom(starts[i]);
            if (next is not null && (best is null || next.Search.Value > best.Search.Value + 1e-4))
            {
                best = next;
            }
        }

        return best;
    }

    private bool NeedsOtherStarts(LocalMaximum found)
    {
        double[] point = found.Search.Point;
        bool rangeIsDegenerate = layout.IsPinned(point, layout.Range)
            || Math.Exp(point[layout.Range]) < problem.Data.CloseSpacing / 2;

        // A nugget, a dispersion or a grouping can stand in for a short range, which often gives the likelihood two
        // peaks.
        bool mayHaveTwoPeaks = layout.Nugget >= 0 || layout.Dispersion >= 0 || layout.Groups.Length > 0;
        return !found.Converged
            || rangeIsDegenerate
            || (mayHaveTwoPeaks && problem.Data.SiteCount <= MaxSitesForAllStarts);
    }

    // The observed information also gives a last, true Newton step; if that is long, the search goes on.
    private Estimation Finish(LikelihoodSearch search, bool converged)
    {
        for (int restart = 0; ; restart++)
        {
            if (search.Tolerance > likelihood.Differences.Tolerance)
            {
                search.Visit(search.Point, FieldMode.Exact);
            }

            var coordinates = new SearchCoordinates(layout, search.Point, search.Information);
            var estimation = new Estimation
            {
                Point = search.Point,
                LogLikelihood = search.Value,
                Iterations = search.Iterations,
                Converged = false,
            };
            if (new ObservedInformation(problem, likelihood, search, coordinates).Factor() is not { } information)
            {
                return estimation;
            }

            double[] slopes = coordinates.Slopes(search.Point, search.Gradient);
            double[] step = information.Solve(slopes);
            double decrement = Vectors.Dot(slopes, step);
            bool close = decrement < ConvergedDecrement;
            if (close || !converged || restart == MaxRestarts || !search.Step(coordinates, step, decrement))
            {
                bool takeStep = close && Array.TrueForAll(step, change => Math.Abs(change) < 0.05);
                double[] point = takeStep ? coordinates.Move(search.Point, step, 1) : search.Point;
                return estimation with
                {
                    Point = point,
                    Covariance = coordinates.Rescale(point, information.Invert(layout.Count)),
                    LogLikelihood = search.Value + (takeStep ? decrement / 2 : 0),
                    Converged = close,
                };
            }

            converged = search.Maximize();
        }
    }

    private sealed record LocalMaximum(LikelihoodSearch Search, bool Converged);
}
