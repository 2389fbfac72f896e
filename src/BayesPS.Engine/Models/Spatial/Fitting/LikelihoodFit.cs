using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Maximum likelihood from several starts, with standard errors from the observed information of all parameters.</summary>
internal sealed class LikelihoodFit
{
    // Scanned ranges run from the sites' spacing to a share of the region, never so far apart that a peak fits between two.
    private const int MinRanges = 4;
    private const double LongestRange = 0.3;
    private const double WidestRatio = 6;

    // The finite-difference step, in standard errors, and the mode's tolerance that keeps its error near 0.1%.
    private const double Nudge = 3e-3;
    private const double NudgeTolerance = 3e-7;

    // Above this many sites the likelihood is sharp and a climb is dear, so a sound first maximum is kept.
    private const int MaxSitesForSecondOpinion = 1000;

    private readonly SpatialProblem problem;
    private readonly ISpatialLikelihood likelihood;
    private readonly ParameterLayout layout;

    private LikelihoodFit(SpatialProblem problem, ISpatialLikelihood likelihood) => (this.problem, this.likelihood, layout) = (problem, likelihood, problem.Layout);

    /// <summary>Climbs from the best of several ranges or, given a <paramref name="start"/>, from that point alone.</summary>
    public static Estimation Maximise(SpatialProblem problem, ISpatialLikelihood likelihood, double[]? start = null)
    {
        var fit = new LikelihoodFit(problem, likelihood);
        var (search, arrived) = (start is null ? fit.ClimbFromSeveral() : fit.ClimbFrom(start))
            ?? throw new BayesException("LikelihoodNotFinite", "The likelihood cannot be computed at any starting value. Look for extreme values in the response, the exposure and the covariates.");
        return fit.Finish(search, arrived);
    }

    private (LikelihoodSearch Search, bool Arrived)? ClimbFrom(double[] start)
    {
        var search = new LikelihoodSearch(problem, likelihood);
        return search.Visit(start, 1e-3) ? (search, search.Climb()) : null;
    }

    // Every peak of the scan is climbed. The other starts are kept for a maximum that looks degenerate.
    private (LikelihoodSearch Search, bool Arrived)? ClimbFromSeveral()
    {
        double shortest = Math.Clamp(problem.Data.Spacing, 1e-12, 0.1);
        int count = Math.Max(MinRanges, 1 + (int)Math.Ceiling(Math.Log(LongestRange / shortest, WidestRatio)));
        double ratio = Math.Pow(LongestRange / shortest, 1.0 / (count - 1));
        var starts = new double[count][];
        var values = new double[count];
        for (int i = count - 1; i >= 0; i--)
        {
            starts[i] = layout.Pack(problem.Start(shortest * Math.Pow(ratio, i)));
            values[i] = likelihood.Evaluate(starts[i], 0.05);
        }

        (LikelihoodSearch Search, bool Arrived)? best = null;
        int[] order = [.. Enumerable.Range(0, count)];
        Array.Sort(order, (i, j) => values[j].CompareTo(values[i]));
        foreach (int i in order)
        {
            bool peak = (i == 0 || values[i] > values[i - 1]) && (i == count - 1 || values[i] > values[i + 1]);
            if (best is not { } found || peak || WantsSecondOpinion(found.Search.Point, found.Arrived))
            {
                problem.Progress?.Report(new WorkProgress(Note: $"Starting from the range {Math.Exp(starts[i][layout.Range]) * problem.Data.Frame.Scale:G4}."));
                best = ClimbFrom(starts[i]) is { } next && (best is null || next.Search.Value > best.Value.Search.Value + 1e-4) ? next : best;
            }
        }

        return best;
    }

    // A nugget or a dispersion can stand in for a short range, which often gives the likelihood two peaks.
    private bool WantsSecondOpinion(double[] point, bool arrived) =>
        !arrived || layout.IsPinned(point, layout.Range) || Math.Exp(point[layout.Range]) < problem.Data.CloseSpacing / 2
        || ((layout.Nugget >= 0 || layout.Dispersion >= 0) && problem.Data.SiteCount <= MaxSitesForSecondOpinion);

    // The observed information also gives a last, true Newton step; if that is long, the climb was not over.
    private Estimation Finish(LikelihoodSearch search, bool arrived)
    {
        for (int round = 0; ; round++)
        {
            if (search.Tolerance > NudgeTolerance)
            {
                search.Visit(search.Point, FieldMode.Exact);
            }

            var chart = new SearchChart(layout, search.Point, search.Information);
            var estimation = new Estimation { Point = search.Point, LogLikelihood = search.Value, Iterations = search.Iterations, Converged = false };
            if (Observe(search, chart) is not { } information)
            {
                return estimation;
            }

            double[] slopes = chart.Slopes(search.Point, search.Gradient), step = information.Solve(slopes);
            double decrement = Vectors.Dot(slopes, step);
            bool close = decrement < 2e-4;
            if (close || !arrived || round == 2 || !search.Step(chart, step, decrement))
            {
                bool polish = close && Array.TrueForAll(step, change => Math.Abs(change) < 0.05);
                double[] point = polish ? chart.Move(search.Point, step, 1) : search.Point;
                return estimation with
                {
                    Point = point,
                    Covariance = chart.Rescale(point, information.Invert(layout.Count)),
                    LogLikelihood = search.Value + (polish ? decrement / 2 : 0),
                    Converged = close,
                };
            }

            arrived = search.Climb();
        }
    }

    // Forward differences of the exact gradient. Coefficients go first, as they leave the prior and its factor in place.
    private SmallSystem? Observe(LikelihoodSearch search, SearchChart chart)
    {
        problem.Progress?.Report(new WorkProgress(0.8, "Computing the observed information."));
        double[] point = search.Point, slopes = chart.Slopes(point, search.Gradient), here = chart.Coordinates(point);
        double[,] guess = chart.Rescale(point, search.Information), observed = new double[layout.Count, layout.Count];
        int[] free = [.. Enumerable.Range(0, layout.Count).Where(index => !layout.IsPinned(point, index))];
        foreach (int i in free)
        {
            var step = new double[layout.Count];
            step[i] = Nudge / Math.Sqrt(Math.Abs(guess[i, i]) + 1);
            step[i] *= here[i] + step[i] < chart.Upper[i] ? 1 : -1;
            double[] moved = chart.Move(point, step, 1);
            if (!double.IsFinite(likelihood.Evaluate(moved, NudgeTolerance)))
            {
                return null;
            }

            double[] there = chart.Slopes(moved, likelihood.Gradient());
            foreach (int j in free)
            {
                double half = (slopes[j] - there[j]) / (2 * step[i]);
                observed[i, j] += half;
                observed[j, i] += half;
            }

            problem.Progress?.Report(new WorkProgress(0.8 + (0.2 * (i + 1) / layout.Count)));
        }

        // Separation leaves one direction flat. A ridge the size of the differences' error saves the other parameters' standard errors.
        return SmallSystem.Factor(observed, free, ridge: problem.Regression.Separated.Length > 0 ? Nudge : 0);
    }
}
