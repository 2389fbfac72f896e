using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Em;
using BayesPS.Engine.Spatial.Pairwise;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>Which algorithm serves which method and size.</summary>
internal static class SglmmMethods
{
    public static Estimation Estimate(SpatialProblem problem)
    {
        SglmmMethod method = problem.Options.Method;
        if (method is SglmmMethod.Laplace or SglmmMethod.MCEMG or SglmmMethod.AEMG)
        {
            DenseLimit.Check(
                problem.Data.SiteCount,
                $"-Method {method}",
                "sites",
                "Use -Method Vecchia, or the pairwise QPEM or APEM.");
        }

        return method switch
        {
            SglmmMethod.MCEMG => MonteCarloEm.Estimate(problem) with { Method = method },
            SglmmMethod.AEMG => ApproximateEm.Estimate(problem) with { Method = method },
            SglmmMethod.QPEM => PairwiseEm.Estimate(problem, quadrature: true) with { Method = method },
            SglmmMethod.APEM => PairwiseEm.Estimate(problem, quadrature: false) with { Method = method },
            _ => MaximumLikelihood.Estimate(problem),
        };
    }

    /// <summary>One draw of a zero-mean Matérn field at distinct sites.</summary>
    public static double[] DrawField(
        Locations sites,
        double variance,
        double range,
        Matern matern,
        RandomStream random,
        ParallelContext parallelism) =>
        sites.Count > VecchiaSampler.MaxExactlySimulatedSites
            ? VecchiaSampler.DrawField(sites, variance, range, matern, random, parallelism)
            : DenseSampler.DrawField(sites, variance, range, matern, random, parallelism);
}
