using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Binomial or Poisson rows, added up where they share a site and covariates. Such a pool has the likelihood of its
/// rows, up to a constant, so one row a person costs no more than one row a village.
/// </summary>
internal sealed class PooledRows
{
    /// <param name="data">The rows.</param>
    /// <param name="pool">False keeps each row as a pool of its own, as a nugget or another family requires.</param>
    public PooledRows(SpatialData data, bool pool = true)
    {
        PoolOf = new int[data.RowCount];
        Family = data.Family;
        First = new int[data.SiteCount + 1];
        List<int> leaders = [];
        List<double> response = [], size = [];
        for (int row = 0; row < data.RowCount; row++)
        {
            if (!pool || !ContinuesPool(data, row))
            {
                leaders.Add(row);
                response.Add(0);
                size.Add(0);
            }

            PoolOf[row] = leaders.Count - 1;
            response[^1] += data.Response[row];
            size[^1] += data.Size[row];
            First[data.SiteOf[row] + 1] = leaders.Count;
        }

        Response = [.. response];
        Size = [.. size];
        SiteOf = [.. leaders.Select(row => data.SiteOf[row])];
        Design = Array.ConvertAll(data.Design, column => leaders.ConvertAll(row => column[row]).ToArray());
    }

    public SglmmFamily Family { get; }

    public int Count => Size.Length;

    /// <summary>Each row's pool.</summary>
    public int[] PoolOf { get; }

    /// <summary>Each pool's site.</summary>
    public int[] SiteOf { get; }

    /// <summary>The design, as Design[column][pool].</summary>
    public double[][] Design { get; }

    public int SiteCount => First.Length - 1;

    /// <summary>Site s has the pools from First[s] up to First[s + 1].</summary>
    public int[] First { get; }

    public double[] Response { get; }

    public double[] Size { get; }

    /// <summary>
    /// The design's mean at each site, as SiteDesign[column][site]. This part of the trend is the mean of the latent
    /// field.
    /// </summary>
    public double[][] SiteDesign => field ??= Array.ConvertAll(Design, SiteMeans);

    /// <summary>How far a pool's covariate lies from its site's mean.</summary>
    public double Contrast(int column, int site, int pool) => Design[column][pool] - SiteDesign[column][site];

    /// <summary>The fixed part of each pool's latent value.</summary>
    public double[] Trend(double[] point)
    {
        var trend = new double[Size.Length];
        for (int column = 0; column < Design.Length; column++)
        {
            Vectors.AddScaled(point[column], Design[column], trend);
        }

        return trend;
    }

    // Rows are sorted by site and covariates, so those of one pool are adjacent.
    private static bool ContinuesPool(SpatialData data, int row) =>
        row > 0
            && data.SiteOf[row] == data.SiteOf[row - 1]
            && Array.TrueForAll(data.Design, column => Math.Abs(column[row] - column[row - 1]) < 1e-12);

    private double[] SiteMeans(double[] column)
    {
        var means = new double[SiteCount];
        for (int site = 0; site < means.Length; site++)
        {
            double sum = 0, total = 0;
            for (int pool = First[site]; pool < First[site + 1]; pool++)
            {
                sum += Size[pool] * column[pool];
                total += Size[pool];
            }

            means[site] = sum / total;
        }

        return means;
    }
}
