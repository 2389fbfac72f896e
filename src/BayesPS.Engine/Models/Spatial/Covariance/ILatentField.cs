using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Values u of a field at the sites, with Σ⁻¹u.</summary>
internal sealed record SiteField(double[] Values, double[] Dual);

/// <summary>
/// Carries a zero-mean field from the sites, where its precision given the data is Σ⁻¹ + W, to other points. It is in
/// scaled units, and leaves out the trend and the nugget.
/// </summary>
internal interface ILatentField
{
    /// <summary>
    /// Kriges each of the fields to each point, as means[field][point], and gives the posterior variance there.
    /// </summary>
    /// <remarks>There are a few thousand points at most, and they may repeat or be sites of the data.</remarks>
    void Predict(
        Locations points, SiteField[] fields, double[][] means, double[] variances, ParallelContext parallelism);

    /// <summary>
    /// Joint draws at distinct points, made as they are asked for. Draw d takes its random numbers from streams(d), and
    /// its mean at the sites is the sum of the fields weighted by mix(d).
    /// </summary>
    IEnumerable<double[]> Draw(
        Locations points,
        SiteField[] fields,
        Func<int, double[]> mix,
        int count,
        Func<int, RandomStream> streams,
        ParallelContext parallelism);

    /// <summary>One value a site, standard normal when the model holds and the field is the posterior mean.</summary>
    double[] Whiten(SiteField mean, ParallelContext parallelism);
}
