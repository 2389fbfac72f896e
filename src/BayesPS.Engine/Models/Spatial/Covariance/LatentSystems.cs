using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Chooses between the exact prior and the nearest-neighbour one. A count of neighbours that is null means the exact
/// prior.
/// </summary>
internal static class LatentSystems
{
    /// <summary>
    /// The most sites at which the exact prior is the default. It is the slower before this, but takes only seconds.
    /// </summary>
    public const int MaxDenseSites = 1500;

    private const int DefaultNeighbors = 20;

    /// <summary>The neighbours with which a method treats so many sites.</summary>
    public static int? Neighbors(SglmmMethod method, int? wanted, int sites)
    {
        bool alwaysDense = method is SglmmMethod.Laplace or SglmmMethod.MCEMG or SglmmMethod.AEMG;
        bool sparse = method == SglmmMethod.Vecchia || wanted is not null || sites > MaxDenseSites;
        return sparse && !alwaysDense ? Math.Min(wanted ?? DefaultNeighbors, sites - 1) : null;
    }

    /// <summary>
    /// The same for some data. Group effects tie distant sites together, so they need the exact prior at any size.
    /// </summary>
    public static int? Neighbors(SglmmMethod method, int? wanted, SpatialData data) =>
        data.GroupNames.Length > 0 ? null : Neighbors(method, wanted, data.SiteCount);

    /// <summary>The neighbours with which a fit's field is computed.</summary>
    public static int? Neighbors(SglmmResult fit, SpatialData data) => Neighbors(fit.Method, fit.Neighbors, data);

    /// <summary>
    /// A system at the sites, which can be differentiated in the given parameters and in the variance.
    /// </summary>
    public static ILatentSystem Create(
        Locations sites, int? neighbors, FieldParameter[] differentiated, ParallelContext parallelism)
    {
        if (neighbors is not { } count)
        {
            bool grouped = sites.Levels.Length > 0;
            string remedy = grouped
                ? "Give the grouping as a fixed term, or leave it out."
                : "Fit with -Method Vecchia.";
            DenseLimit.Check(sites.Count, "A dense fit", grouped ? "combinations of site and group" : "sites", remedy);
            return new DenseSystem(sites, parallelism);
        }

        VecchiaLimit.CheckCounts(sites.Count, count);
        Point[] points = Point.From(sites);
        Cliques cliques = NeighborSearch.Earlier(points, 0, count, parallelism);
        return new VecchiaSystem(sites, new NeighborPrior(points, cliques, differentiated), cliques, parallelism);
    }

    /// <summary>A system that can be differentiated in the parameters that the problem estimates.</summary>
    public static ILatentSystem Create(SpatialProblem problem, int? neighbors)
    {
        FieldParameter[] differentiated = problem.Layout.Smoothness < 0
            ? [FieldParameter.Range]
            : [FieldParameter.Range, FieldParameter.Smoothness];
        return Create(problem.Data.Sites, neighbors, differentiated, problem.Parallelism);
    }
}
