using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Simulates a Matérn field point by point, from coarse to fine, each given its nearest earlier points.
/// </summary>
internal static class VecchiaSampler
{
    /// <summary>The most sites at which the exact, dense simulation is used instead.</summary>
    public const int MaxExactlySimulatedSites = 2500;

    // Twice a fit's default, so that simulated data test that approximation and do not share it.
    private const int Neighbors = 40;

    public static double[] DrawField(
        Locations sites, double variance, double range, Matern matern, RandomStream random, ParallelContext parallelism)
    {
        VecchiaLimit.CheckDraw(sites.Count, Neighbors);
        Point[] points = Point.From(sites);
        var prior = new NeighborPrior(points, NeighborSearch.Earlier(points, 0, Neighbors, parallelism));
        prior.Set(range, matern, parallelism);
        double[] field = new double[points.Length];
        prior.Colour(Normals(points.Length, Math.Sqrt(variance), random), field);
        return field;
    }

    public static double[] Normals(int count, double deviation, RandomStream random) =>
        [.. Enumerable.Range(0, count).Select(_ => deviation * random.NextNormal())];
}
