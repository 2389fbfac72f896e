using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial.Em;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// A set of responses with their trend, and a quadratic approximation to each site's log-likelihood in the field:
/// ℓ(u) ≈ Linear·u − ½Weight·u². The search for a pair's mode starts from it, and so is short at any count.
/// </summary>
internal sealed class SiteEvidence
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SiteEvidence(PooledRows rows, double[] trend, double[] response)
    {
        Trend = trend;
        Response = response;
        Weight = new double[rows.SiteCount];
        Linear = new double[rows.SiteCount];
        var family = new ResponseFamily(rows.Family);
        for (int site = 0; site < rows.SiteCount; site++)
        {
            double total = 0, size = 0, meanTrend = 0;
            for (int pool = rows.First[site]; pool < rows.First[site + 1]; pool++)
            {
                total += response[pool];
                size += rows.Size[pool];
                meanTrend += rows.Size[pool] * trend[pool];
            }

            double latent = family.EmpiricalLatent(total, size);
            var density = family.At(total, size, latent);
            Weight[site] = density.Weight;
            Linear[site] = density.Score + (density.Weight * (latent - (meanTrend / size)));
        }
    }

    public double[] Trend { get; }

    public double[] Response { get; }

    public double[] Weight { get; }

    public double[] Linear { get; }
}
