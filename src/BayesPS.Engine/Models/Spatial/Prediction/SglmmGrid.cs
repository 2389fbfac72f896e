namespace BayesPS.Engine.Spatial;

/// <summary>A regular grid from edge to edge of the box round the data. Points run along X first.</summary>
public sealed class SglmmGrid
{
    private readonly double[] written;

    public SglmmGrid(SglmmData data, int columns, int rows)
    {
        SglmmOptions.Require(columns > 0 && rows > 0 && (long)columns * rows <= int.MaxValue, $"A grid of {columns} by {rows} points cannot be made.");
        X = Space(MapX(data), columns);
        Y = Space(data.Points.Y, rows);
        double west = data.Points.X.Max() > 180 ? 0 : -180;
        written = data.Geographic ? Array.ConvertAll(X, x => x > west + 360 ? x - 360 : x < west ? x + 360 : x) : X;
    }

    /// <summary>The columns' positions, rising. Longitudes run on past 180 where the data cross the date line.</summary>
    public double[] X { get; }

    /// <summary>The rows' positions, rising.</summary>
    public double[] Y { get; }

    public int Count => X.Length * Y.Length;

    /// <summary>Each row's X for a map: longitudes are turned so that the widest empty stretch of the globe falls outside them.</summary>
    public static double[] MapX(SglmmData data)
    {
        double[] x = data.Points.X;
        if (!data.Geographic)
        {
            return [.. x];
        }

        double[] turned = Array.ConvertAll(x, longitude => Math.IEEERemainder(longitude, 360)), sorted = [.. turned];
        Array.Sort(sorted);
        double west = sorted[0], widest = sorted[0] + 360 - sorted[^1];
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] - sorted[i - 1] > widest)
            {
                (west, widest) = (sorted[i], sorted[i] - sorted[i - 1]);
            }
        }

        return Array.ConvertAll(turned, longitude => longitude < west ? longitude + 360 : longitude);
    }

    /// <summary>Some consecutive points, without covariates, and with longitudes written as the data write them.</summary>
    public SglmmPoints Points(int first, int count) => new()
    {
        X = [.. Enumerable.Range(first, count).Select(point => written[point % X.Length])],
        Y = [.. Enumerable.Range(first, count).Select(point => Y[point / X.Length])],
    };

    private static double[] Space(double[] values, int count)
    {
        double low = values.Min(), high = values.Max();
        return count == 1 ? [(low + high) / 2] : [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? high : low + ((high - low) * i / (count - 1)))];
    }
}
