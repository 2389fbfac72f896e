using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>Maximises the Laplace likelihood under the nearest-neighbour prior.</summary>
internal static class VecchiaFit
{
    /// <summary>The most sites for which Auto keeps to dense algebra.</summary>
    public const int MostDenseSites = 1500;

    private const int DefaultNeighbors = 20;

    /// <summary>Whether Auto should choose this method: it is the faster, or its neighbours were asked for.</summary>
    public static bool Suits(SpatialProblem problem) => problem.Data.SiteCount > MostDenseSites || problem.Options.Neighbors is not null;

    /// <summary>The neighbours asked for, or the default, but no more than there are.</summary>
    public static int Neighbors(int? wanted, int sites) => Math.Min(wanted ?? DefaultNeighbors, sites - 1);

    public static Estimation Estimate(SpatialProblem problem) =>
        LikelihoodFit.Maximise(problem, Likelihood(problem)) with { Neighbors = Neighbors(problem.Options.Neighbors, problem.Data.SiteCount) };

    public static LaplaceLikelihood Likelihood(SpatialProblem problem)
    {
        Locations sites = problem.Data.Sites;
        int neighbors = Neighbors(problem.Options.Neighbors, sites.Count);
        VecchiaLimit.CheckCounts(sites.Count, neighbors);
        problem.Progress?.Report(new WorkProgress(0, $"Ordering the sites and finding {neighbors} neighbours for each."));
        Point[] points = Point.From(sites);
        Cliques cliques = NeighborSearch.Earlier(points, 0, neighbors, problem.Crew);
        FieldParameter[] differentiated = problem.Layout.Smoothness < 0 ? [FieldParameter.Range] : [FieldParameter.Range, FieldParameter.Smoothness];
        var system = new VecchiaSystem(sites, new NeighborPrior(points, cliques, differentiated), cliques, problem.Crew);
        problem.Progress?.Report(new WorkProgress(0.02, $"The sparse factor takes {system.Cholesky.Bytes / 1e6:N0} MB, and {system.Cholesky.Tree.Operations / 1e6:N0} million operations each time."));
        return new LaplaceLikelihood(problem, system);
    }
}
