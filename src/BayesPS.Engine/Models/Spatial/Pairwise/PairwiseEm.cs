using BayesPS.Engine.Spatial.Em;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>QPEM and APEM: EM for the product of the likelihoods of all pairs of sites within a radius.</summary>
internal sealed class PairwiseEm
{
    // The quadrature is refined until the estimate moves by less than ChangeTolerance, or only along a flat ridge.
    private static readonly int[] Orders = [6, 10, 16, 24, 36];
    private const double ChangeTolerance = 2e-3;
    private const double GainTolerance = 1e-4;

    // A scan for a start, and a variance over simulated data, need far less accuracy than an estimate.
    private const int RoughOrder = 4;
    private const double RoughTolerance = 0.01;
    private const double NoteworthyUnpairedShare = 0.25;

    private readonly SpatialProblem problem;
    private readonly PooledRows rows;
    private readonly SitePairs pairs;
    private readonly double radius;
    private readonly List<string> warnings = [];

    private PairwiseEm(SpatialProblem problem)
    {
        this.problem = problem;
        rows = new PooledRows(Data);
        radius = problem.Options.Radius ?? DefaultRadius();
        pairs = new SitePairs(Data.Sites, radius / Data.Frame.Scale, problem.Cancellation);
    }

    private SpatialData Data => problem.Data;

    /// <param name="problem">The data and options.</param>
    /// <param name="quadrature">True for QPEM, false for APEM.</param>
    public static Estimation Estimate(SpatialProblem problem, bool quadrature) =>
        new PairwiseEm(problem).Estimate(quadrature);

    private Estimation Estimate(bool quadrature)
    {
        CheckPairs();
        var search = new FixedPointSearch(problem, Start());
        int? order = null;
        bool converged = quadrature ? Refine(search, out order) : search.Solve(Score(null).At, "Gaussian pairs");
        ScoreSlope? slope = converged ? search.Slope(Score(order).At) : null;
        double[,]? covariance = null;
        double? error = null;
        if (slope?.Covariance(search.Point) is not null)
        {
            int? roughOrder = order is { } nodes ? Math.Max(RoughOrder, 2 * nodes / 5) : null;
            var rough = Score(roughOrder, RoughTolerance);
            covariance = slope.Sandwich(search.Point, ScoreBootstrap.Simulate(problem, rows, rough, search.Point));
            error = quadrature || covariance is null ? null : GaussianError(slope, covariance, search.Point);
        }

        CheckRange(search.Point, quadrature);
        if (covariance is null && warnings.Count > 0)
        {
            warnings.Add("The pairs do not determine every parameter, so there are no standard errors.");
        }

        return new Estimation
        {
            Point = search.Point,
            Covariance = covariance,
            Iterations = search.Iterations,
            Converged = covariance is not null,
            Warnings = warnings,
            LaplaceError = error,
            Cautions = quadrature ? [] : GaussianCaution.For(rows, SglmmMethod.APEM, SglmmMethod.QPEM, error),
            Pairs = pairs.Count,
            Radius = radius,
        };
    }

    // The Newton step on QPEM's score, in standard errors, is the error that the Gaussian pairs cause.
    private double GaussianError(ScoreSlope slope, double[,] covariance, double[] point)
    {
        double[] step = slope.Step(point, Score(Orders[1]).At(point), trustRadius: 10) ?? new double[point.Length];
        return problem.Layout.Free(point).Max(index => Math.Abs(step[index]) / Math.Sqrt(covariance[index, index]));
    }

    private PairwiseScore Score(int? order, double tolerance = 1e-8) =>
        new(problem, rows, pairs, order is { } nodes ? new HermiteRule(nodes) : null, tolerance);

    private string Distance(double value) => $"{value:G4}{(Data.Sites.Dimensions == 3 ? " km" : "")}";

    private double DefaultRadius() => SitePairs.DefaultRadius(Data.Sites, problem.Cancellation) * Data.Frame.Scale;

    private void CheckPairs()
    {
        if (pairs.Count == 0)
        {
            string spacing = Distance(Data.Spacing * Data.Frame.Scale);
            throw new BayesException(
                "NoPairs",
                $"There are no pairs of sites within the radius ({Distance(radius)}): neighbours are typically "
                + $"{spacing} apart. Raise -Radius, or leave it out to use {Distance(DefaultRadius())}.");
        }

        int unpaired = Data.SiteCount - pairs.CountPairedSites();
        string note = $"{pairs.Count} pairs lie within a radius of {Distance(radius)}; "
            + $"{unpaired} sites belong to none.";
        problem.Progress?.Report(new WorkProgress(Note: note));
        if (unpaired > NoteworthyUnpairedShare * Data.SiteCount)
        {
            warnings.Add(
                $"{unpaired} of the {Data.SiteCount} sites have no neighbour within the radius "
                + $"({Distance(radius)}), so their data were not used. Raise -Radius to include them.");
        }
    }

    // Pairs can tell only the ranges near their own distances. Sites in tight clusters have a second scale, their
    // spacing.
    private double[] Start()
    {
        double typical = pairs.Distances.Average();
        double[] ranges = [2 * typical, typical, typical / 2, typical / 4, typical / 10, Data.Spacing];
        var score = Score(RoughOrder, RoughTolerance);
        return ranges.Select(range => problem.Layout.Pack(problem.Start(range))).MaxBy(score.LogLikelihood)!;
    }

    private bool Refine(FixedPointSearch search, out int? order)
    {
        order = null;
        foreach (int nodes in Orders)
        {
            double[] before = search.Point;
            order = nodes;
            var score = Score(nodes);
            bool solved = search.Solve(score.At, $"{nodes} × {nodes} nodes a pair");
            if (nodes != Orders[0] && (!solved || HasConverged(score, before, search.Point)))
            {
                return solved;
            }
        }

        warnings.Add(
            $"The estimate still moved at {order} × {order} quadrature nodes, as the field is very variable and "
            + "most sites say little. Use -Method MCEMG, or pool nearby rows into larger counts.");
        return true;
    }

    private static bool HasConverged(PairwiseScore score, double[] before, double[] after)
    {
        double largestChange = before.Zip(after, (old, now) => Math.Abs(now - old)).Max();
        return largestChange < ChangeTolerance
            || Math.Abs(score.LogLikelihood(after) - score.LogLikelihood(before)) < GainTolerance;
    }

    // The shared diagnosis reports a range beyond the region; this adds the cause that is peculiar to pairs.
    private void CheckRange(double[] point, bool quadrature)
    {
        if (point[problem.Layout.Range] > 0 && !problem.Layout.AtLower(point, problem.Layout.Variance))
        {
            string others = quadrature ? "Laplace" : "QPEM or Laplace";
            warnings.Add(
                $"The range ran off: pairs within the radius ({Distance(radius)}) show no fall in correlation with "
                + $"distance. Raise -Radius, or use -Method {others}.");
        }
    }
}
