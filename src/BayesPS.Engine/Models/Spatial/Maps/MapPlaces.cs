namespace BayesPS.Engine.Spatial;

/// <summary>Places as a map shows them: longitudes run on past 180° where the places cross the date line.</summary>
internal sealed class MapPlaces
{
    private MapPlaces(double[] x, double[] y, bool geographic)
    {
        X = x;
        Y = y;
        Geographic = geographic;
        Extent = Extent.Of(x.Zip(y));
    }

    public double[] X { get; }

    public double[] Y { get; }

    public bool Geographic { get; }

    public Extent Extent { get; }

    public int Count => X.Length;

    public static MapPlaces Of(SglmmData data) => Of(data.Points.X, data.Points.Y, data.Geographic);

    /// <summary>Longitudes are turned so that the widest empty stretch of the globe falls outside them.</summary>
    public static MapPlaces Of(double[] x, double[] y, bool geographic)
    {
        if (!geographic)
        {
            return new([.. x], y, geographic);
        }

        double[] turned = Array.ConvertAll(x, longitude => Math.IEEERemainder(longitude, 360));
        double[] sorted = [.. turned];
        Array.Sort(sorted);
        double west = sorted[0];
        double widest = sorted[0] + 360 - sorted[^1];
        for (int i = 1; i < sorted.Length; i++)
        {
            // The margin keeps a grid of the whole globe, whose gaps differ only by rounding, as it is.
            if (sorted[i] - sorted[i - 1] > widest + 1e-9)
            {
                west = sorted[i];
                widest = sorted[i] - sorted[i - 1];
            }
        }

        return new(Array.ConvertAll(turned, longitude => longitude < west ? longitude + 360 : longitude), y, true);
    }

    /// <summary>The whole turns, in degrees, that bring a longitude within 180° of another.</summary>
    public static double TurnsToward(double longitude, double centre) => 360 * Math.Round((centre - longitude) / 360);

    /// <summary>Other places, for the same map as these.</summary>
    public MapPlaces Beside(double[] x, double[] y) => new(
        Geographic ? Array.ConvertAll(x, longitude => longitude + TurnsToward(longitude, Extent.MiddleX)) : x,
        y,
        Geographic);
}
