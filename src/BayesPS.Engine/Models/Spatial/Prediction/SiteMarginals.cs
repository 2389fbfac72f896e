using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial.Vecchia;
using MathNet.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The skewness of the field near the data. A site's marginal is its cavity times the exact likelihood of its rows,
/// which is closer than the Gaussian and has the same mean and variance (Cseke and Heskes 2011). Another point takes
/// the shape of its nearest site, in the share that a third cumulant would: the cube of their posterior correlation.
/// </summary>
internal sealed class SiteMarginals
{
    private const int NodesPerDeviation = 8;
    private const double MaxNodeSpacing = 0.15;
    private const int MaxNodesPerSide = 4000;
    private const double NegligibleLogDensity = -34;
    private const double NegligibleShare = 1e-3;

    // Below this standard deviation a marginal is as good as normal.
    private const double MinDeviation = 1e-3;

    private readonly SpatialParameters parameters;
    private readonly Locations sites;
    private readonly SitePosterior posterior;
    private readonly ResponseFamily family;
    private readonly Matern matern;
    private readonly KdTree? tree;
    private readonly float[]?[] departures;

    public SiteMarginals(
        SpatialData data, SpatialParameters parameters, SitePosterior posterior, CancellationToken cancellation)
    {
        this.parameters = parameters;
        this.posterior = posterior;
        sites = data.Sites;
        family = new ResponseFamily(data.Family, parameters.Dispersion);
        matern = new Matern(parameters.Smoothness);
        tree = data.Family == SglmmFamily.Gaussian ? null : new KdTree(Point.From(data.Sites), cancellation);
        departures = new float[data.SiteCount][];
    }

    /// <summary>
    /// The shape at a point where the field has the given posterior variance. Safe to call from several threads.
    /// </summary>
    public SkewedMarginal At(Locations places, int point, double variance)
    {
        if (tree is null)
        {
            return default;
        }

        Span<int> nearest = [0];
        Span<double> square = [0];
        tree.Nearest(new Point(places.X[point], places.Y[point], places.Z[point]), departures.Length, nearest, square);
        var (site, groupDifference) = MatchGroups(nearest[0], places, point);
        double siteVariance = posterior.Variances[site];
        if (Math.Min(variance, siteVariance) < MinDeviation * MinDeviation)
        {
            return default;
        }

        // The data can only lower the variance of the two values' difference, so this bounds their correlation from
        // below.
        double difference = groupDifference
            + (2 * parameters.Variance * (1 - matern.Correlation(Math.Sqrt(square[0]), parameters.Range)));
        double correlation = (variance + siteVariance - difference) / (2 * Math.Sqrt(variance * siteVariance));
        double share = Math.Pow(Math.Clamp(correlation, 0, 1), 3);
        return share < NegligibleShare ? default : new(departures[site] ??= Tabulate(site), share);
    }

    // The mass between two nodes, exact where the log density is linear.
    private static double MassBetween(double logLeft, double logRight)
    {
        double fall = Math.Abs(logRight - logLeft);
        return Math.Exp(Math.Max(logLeft, logRight)) * (fall < 1e-6 ? 1 : -SpecialFunctions.Expm1(-fall) / fall);
    }

    // Each node's normal score. The two tails are summed apart, so that each keeps its digits.
    private static double[] NormalScores(List<double> logDensities)
    {
        int count = logDensities.Count;
        double[] below = new double[count], above = new double[count];
        below[0] = Math.Exp(logDensities[0]);
        above[^1] = Math.Exp(logDensities[^1]);
        for (int i = 1, j = count - 2; i < count; i++, j--)
        {
            below[i] = below[i - 1] + MassBetween(logDensities[i - 1], logDensities[i]);
            above[j] = above[j + 1] + MassBetween(logDensities[j], logDensities[j + 1]);
        }

        var scores = new double[count];
        for (int i = 0; i < count; i++)
        {
            double tail = Math.Max(Math.Min(below[i], above[i]) / (below[i] + above[i]), 1e-300);
            scores[i] = Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * tail) * (below[i] < above[i] ? -1 : 1);
        }

        return scores;
    }

    // Of the sites at one place, which are adjacent, that whose group effects differ least from the point's, and the
    // variance of that difference.
    private (int Site, double Difference) MatchGroups(int first, Locations places, int point)
    {
        double[] variances = parameters.GroupVariances;
        double own = variances.Sum() + GroupCovariance.Between(places, point, places, point, variances);
        var best = (Site: first, Difference: double.PositiveInfinity);
        for (int site = first; site < sites.Count && sites.Distance(first, site) == 0; site++)
        {
            double difference = own - (2 * GroupCovariance.Between(sites, site, places, point, variances));
            best = difference < best.Difference ? (site, difference) : best;
        }

        return best;
    }

    private float[] Tabulate(int site)
    {
        double deviation = Math.Sqrt(posterior.Variances[site]);
        double spacing = Math.Min(deviation / NodesPerDeviation, Math.Max(MaxNodeSpacing, deviation / 200));
        double atMean = LogDensity(site, 0);
        List<double> logDensities = Tail(site, -spacing, atMean);
        int centre = logDensities.Count;
        logDensities.Reverse();
        logDensities.Add(0);
        logDensities.AddRange(Tail(site, spacing, atMean));

        double[] scores = NormalScores(logDensities);
        var table = new float[SkewedMarginal.Knots];
        for (int knot = 0, node = 0; knot < table.Length; knot++)
        {
            double z = SkewedMarginal.Knot(knot);
            while (node < scores.Length - 2 && scores[node + 1] < z)
            {
                node++;
            }

            double fraction = (z - scores[node]) / Math.Max(scores[node + 1] - scores[node], 1e-6);
            table[knot] = (float)(((node + fraction - centre) * spacing / deviation) - z);
        }

        return table;
    }

    // The log density, less its value at the mean, outwards until it is negligible.
    private List<double> Tail(int site, double step, double atMean)
    {
        List<double> logDensities = [];
        do
        {
            logDensities.Add(Math.Max(LogDensity(site, (logDensities.Count + 1) * step) - atMean, -600));
        }
        while (logDensities[^1] > NegligibleLogDensity && logDensities.Count < MaxNodesPerSide);

        return logDensities;
    }

    // The Gaussian marginal, with the site's terms exp(a·d − ½Wd²) exchanged for its rows' likelihoods; d is the offset
    // from the mean.
    private double LogDensity(int site, double offset)
    {
        EpTerms terms = posterior.Terms;
        double cavityPrecision =
            Math.Max((1 / posterior.Variances[site]) - terms.SiteWeights[site], 1 / parameters.SiteVariance);
        double sum = -offset * (posterior.Mean.Dual[site] + (0.5 * cavityPrecision * offset));
        for (int row = terms.Rows.First[site]; row < terms.Rows.First[site + 1]; row++)
        {
            double response = terms.Rows.Response[row], size = terms.Rows.Size[row];
            double latent = terms.Trend[row] + posterior.Mean.Values[site] + offset;
            sum += parameters.Nugget > 0
                ? TiltedDistribution.Moments(family, response, size, latent, parameters.Nugget, 0).LogMass
                : family.At(response, size, latent).Kernel;
        }

        return sum;
    }
}
