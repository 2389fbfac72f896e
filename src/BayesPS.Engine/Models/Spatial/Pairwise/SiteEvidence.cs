using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial.Em;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// A set of responses with their trend, and what each site's data alone say of the field: ℓ(u) ≈ Pull·u − ½Weight·u².
/// The search for a pair's mode starts from these, and so is short however large the counts are.
/// </summary>
internal sealed class SiteEvidence
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SiteEvidence(PooledRows rows, double[] trend, double[] response)
    {
        (Trend, Response) = (trend, response);
        Weight = new double[rows.SiteCount];
        Pull = new double[rows.SiteCount];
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
            Pull[site] = density.Score + (density.Weight * (latent - (meanTrend / size)));
        }
    }

    public double[] Trend { get; }

    public double[] Response { get; }

    public double[] Weight { get; }

    public double[] Pull { get; }
}
