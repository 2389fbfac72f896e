using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Em;
using BayesPS.Engine.Spatial.Pairwise;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>Which algorithm serves which method and size.</summary>
internal static class SglmmMethods
{
    public static SglmmMethod Choose(SpatialProblem problem) => problem.Options.Method switch
    {
        SglmmMethod.Auto => VecchiaFit.Suits(problem) ? SglmmMethod.Vecchia : SglmmMethod.Laplace,
        var method => method,
    };

    public static Estimation Estimate(SglmmMethod method, SpatialProblem problem)
    {
        if (method is SglmmMethod.Laplace or SglmmMethod.MCEMG or SglmmMethod.AEMG)
        {
            DenseLimit.Check(problem.Data.SiteCount, $"-Method {method}", "sites", "Use -Method Vecchia, or the pairwise QPEM or APEM.");
        }

        return method switch
        {
            SglmmMethod.Laplace => LikelihoodFit.Maximise(problem, new LaplaceLikelihood(problem, new DenseSystem(problem.Data.Sites, problem.Parallelism))),
            SglmmMethod.MCEMG => MonteCarloEm.Estimate(problem),
            SglmmMethod.AEMG => ApproximateEm.Estimate(problem),
            SglmmMethod.QPEM => PairwiseEm.Estimate(problem, quadrature: true),
            SglmmMethod.APEM => PairwiseEm.Estimate(problem, quadrature: false),
            SglmmMethod.Vecchia => VecchiaFit.Estimate(problem),
            _ => throw new BayesException("OptionNotSupported", $"-Method {method} is not available."),
        };
    }

    /// <summary>The field given the data, for prediction from a fit by any method.</summary>
    public static ILatentField Field(SglmmResult fit, SpatialData data, SpatialParameters parameters, ParallelContext parallelism) => fit.Method switch
    {
        SglmmMethod.Vecchia => new VecchiaField(data, parameters, VecchiaFit.Neighbors(fit.Neighbors, data.SiteCount), parallelism),
        SglmmMethod.QPEM or SglmmMethod.APEM when data.SiteCount > VecchiaSampler.MaxDenseSites =>
            new VecchiaField(data, parameters, VecchiaFit.Neighbors(null, data.SiteCount), parallelism),
        _ => new DenseField(data, parameters, parallelism),
    };

    /// <summary>One draw of a zero-mean Matérn field at distinct sites.</summary>
    public static double[] DrawField(Locations sites, double variance, double range, Matern matern, RandomStream random, ParallelContext parallelism) =>
        sites.Count > VecchiaSampler.MaxDenseSites
            ? VecchiaSampler.DrawField(sites, variance, range, matern, random, parallelism)
            : DenseSampler.DrawField(sites, variance, range, matern, random, parallelism);
}
