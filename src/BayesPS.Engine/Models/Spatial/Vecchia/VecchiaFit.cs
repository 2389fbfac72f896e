using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>Maximises the Laplace likelihood under the nearest-neighbour prior.</summary>
internal static class VecchiaFit
{
    /// <summary>The most sites for which Auto keeps to dense algebra. It is the slower before this, but its exact prior costs only a second or two.</summary>
    public const int MaxDenseSites = 1500;

    private const int DefaultNeighbors = 20;

    /// <summary>Whether Auto should choose this method: it is the faster, or its neighbours were asked for.</summary>
    public static bool Suits(SpatialProblem problem) => problem.Data.SiteCount > MaxDenseSites || problem.Options.Neighbors is not null;

    /// <summary>The neighbours asked for, or the default, but no more than there are.</summary>
    public static int Neighbors(int? wanted, int sites) => Math.Min(wanted ?? DefaultNeighbors, sites - 1);

    public static Estimation Estimate(SpatialProblem problem)
    {
        int neighbors = Neighbors(problem.Options.Neighbors, problem.Data.SiteCount);
        VecchiaLimit.CheckCounts(problem.Data.SiteCount, neighbors);
        problem.Progress?.Report(new WorkProgress(0, $"Ordering the sites and finding {neighbors} neighbours for each."));
        Point[] sites = Point.From(problem.Data.Sites);
        Cliques cliques = NeighborSearch.Earlier(sites, 0, neighbors, problem.Parallelism);
        return Maximise(problem, Likelihood(problem, sites, cliques), PilotFit.Start(problem, sites, cliques)) with { Neighbors = neighbors };
    }

    public static LaplaceLikelihood Likelihood(SpatialProblem problem, Point[] sites, Cliques cliques)
    {
        FieldParameter[] differentiated = problem.Layout.Smoothness < 0 ? [FieldParameter.Range] : [FieldParameter.Range, FieldParameter.Smoothness];
        var system = new VecchiaSystem(problem.Data.Sites, new NeighborPrior(sites, cliques, differentiated), cliques, problem.Parallelism);
        problem.Progress?.Report(new WorkProgress(0.02, $"The sparse factor takes {system.Cholesky.Bytes / 1e6:N0} MB, and {system.Cholesky.Tree.Operations / 1e6:N0} million operations each time."));
        return new LaplaceLikelihood(problem, system);
    }

    // A pilot's start stands in for the scan over ranges only when it leads to a sound maximum.
    private static Estimation Maximise(SpatialProblem problem, LaplaceLikelihood likelihood, double[]? start)
    {
        Estimation first = LikelihoodFit.Maximise(problem, likelihood, start);
        if (start is null || new Diagnosis(problem, first).Converged)
        {
            return first;
        }

        Estimation second = LikelihoodFit.Maximise(problem, likelihood);
        return second.LogLikelihood >= first.LogLikelihood ? second : first;
    }
}
