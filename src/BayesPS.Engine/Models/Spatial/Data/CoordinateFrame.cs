namespace BayesPS.Engine.Spatial;

/// <summary>
/// Moves and scales the user's coordinates so that the box round the data is centred and has a diagonal of 1.
/// </summary>
internal sealed class CoordinateFrame
{
    private const double EarthRadiusKm = 6371;

    private readonly bool geographic;
    private readonly double[] centre = new double[3];

    public CoordinateFrame(SglmmPoints points, bool geographic)
    {
        this.geographic = geographic;
        double[][] axes = Embed(points);
        double diagonal = 0;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            double low = axes[axis].Min();
            double high = axes[axis].Max();
            centre[axis] = (low / 2) + (high / 2);
            diagonal = double.Hypot(diagonal, high - low);
        }

        if (!double.IsFinite(diagonal))
        {
            throw new BayesException(
                "InvalidCoordinates",
                "The coordinates are too far apart for their distances to be computed. Check them, or change the "
                + "units.");
        }

        Scale = diagonal > 0 ? diagonal : 1;
    }

    /// <summary>One scaled unit in the user's units (kilometres for longitude and latitude).</summary>
    public double Scale { get; }

    public Locations Place(SglmmPoints points)
    {
        double[][] axes = Embed(points);
        for (int axis = 0; axis < axes.Length; axis++)
        {
            foreach (ref double value in axes[axis].AsSpan())
            {
                // A point this far off is uncorrelated with all the data, and its squared distance stays finite.
                value = Math.Clamp((value - centre[axis]) / Scale, -1e100, 1e100);
            }
        }

        return new Locations(axes[0], axes[1], axes[2], geographic ? 3 : 2);
    }

    private double[][] Embed(SglmmPoints points)
    {
        double[][] axes = [[.. points.X], [.. points.Y], new double[points.Count]];
        for (int i = 0; geographic && i < points.Count; i++)
        {
            // Rounding makes 190.1° and −169.9° one meridian; the half-turn functions are exact at the poles and the
            // date line.
            double longitude = Math.Round(Math.IEEERemainder(points.X[i], 360), 11);
            var (sinLongitude, cosLongitude) = double.SinCosPi(longitude / 180);
            var (sinLatitude, cosLatitude) = double.SinCosPi(points.Y[i] / 180);
            axes[0][i] = EarthRadiusKm * cosLatitude * cosLongitude;
            axes[1][i] = EarthRadiusKm * cosLatitude * sinLongitude;
            axes[2][i] = EarthRadiusKm * sinLatitude;
        }

        return axes;
    }
}
