using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>
/// Leave-one-out for a Bayesian fit. A row all but decides its own site's value, so importance sampling over the field
/// would fail. Under each draw of the parameters the field is integrated out by the row's cavity, and importance
/// sampling runs over those draws alone (Vehtari et al. 2016).
/// </summary>
internal static class PosteriorLeaveOneOut
{
    // Each draw costs a run of expectation propagation, so a large survey has fewer.
    private const double SitesTimesDraws = 1e5;
    private const int MinDraws = 100;
    private const int MaxDraws = 1000;
    private const double Tolerance = 0.01;

    public static PointwiseLoo Estimate(SglmmResult fit, ParallelContext parallelism, IProgress<WorkProgress>? progress)
    {
        if (fit.Draws is not { } posterior)
        {
            throw new BayesException(
                "NotComparable",
                $"A spatial fit by {fit.Method} has no posterior. Fit it with -Method Bayes, or use Measure-SglmmFit.");
        }

        var data = new SpatialData(fit.Data, fit.Options.Family);
        var layout = new ParameterLayout(data, fit.Options);
        ILatentSystem system = LatentSystems.Create(data.Sites, LatentSystems.Neighbors(fit, data), [], parallelism);
        var propagation = new ExpectationPropagation(data, new PooledRows(data, pool: false), system, parallelism);
        int perChain = posterior.Parameters[0].Chains[0].Length;
        long total = (long)perChain * posterior.Parameters[0].Chains.Length;
        int count = (int)Math.Min(total, Math.Clamp(SitesTimesDraws / data.SiteCount, MinDraws, MaxDraws));
        MemoryBudget.Reserve((double)sizeof(double) * count * fit.Data.Count);
        double[][] heldOut = Array.ConvertAll(fit.Data.Response, _ => new double[count]);
        var inSample = new double[fit.Data.Count];
        for (int draw = 0; draw < count; draw++)
        {
            var (chain, index) = Math.DivRem(draw * total / count, perChain);
            SpatialParameters parameters = PosteriorPoints.At(posterior, data, layout, (int)chain, (int)index);
            SitePosterior.Require(double.IsFinite(propagation.Run(parameters, Tolerance)));
            for (int row = 0; row < data.RowCount; row++)
            {
                var (given, all) = LogDensities(data, parameters, propagation.Terms, row);
                heldOut[data.SourceRow[row]][draw] = given;
                inSample[data.SourceRow[row]] += Math.Exp(all) / count;
            }

            progress?.Report(new((draw + 1.0) / count));
        }

        var loo = ParetoSmoothedLoo.Estimate(
            heldOut.Length, count, (row, values) => heldOut[row].CopyTo(values), parallelism, null);
        for (int row = 0; row < inSample.Length; row++)
        {
            // A row without trials or exposure is certain.
            bool isEmpty = fit.Data.Size(row) == 0;
            loo.InSample[row] = isEmpty ? 0 : Math.Log(inSample[row]);
            loo.ParetoK[row] = isEmpty ? 0 : loo.ParetoK[row];
        }

        return loo;
    }

    // The row's log density in the user's units, given the other rows and given all of them.
    private static (double HeldOut, double InSample) LogDensities(
        SpatialData data, SpatialParameters parameters, EpTerms terms, int row)
    {
        bool isGaussian = data.Family == SglmmFamily.Gaussian;
        var family = new ResponseFamily(data.Family, isGaussian ? parameters.Nugget : parameters.Dispersion);
        double response = data.Response[row];
        double size = data.Size[row];
        double constant = family.Constant(response, size) - Math.Log(data.ResponseScale);
        TiltedMoments tilted = terms.Tilted[row];
        double variance = terms.CavityVariances[row] + (isGaussian ? 0 : parameters.Nugget);
        double mean = terms.Trend[row] + terms.CavityMeans[row] + (variance * tilted.Slope);
        TiltedMoments again = TiltedDistribution.Moments(family, response, size, mean, variance * tilted.Shrinkage, 0);
        return (constant + tilted.LogMass, constant + again.LogMass);
    }
}
