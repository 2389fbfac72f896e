namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Rounds places to a fine lattice laid over the sites, for choosing their order and neighbours only. On a regular grid
/// many distances tie, and without this the rounding error of the coordinates, and so their units, would settle the
/// ties.
/// </summary>
internal sealed class Lattice
{
    // Squared distances between lattice points are then exact.
    private const double Steps = 1 << 25;

    private readonly Point origin;
    private readonly double scale;

    public Lattice(ReadOnlySpan<Point> sites)
    {
        var (low, high) = Point.Bounds(sites);
        origin = low;
        double extent = Math.Max(high.X - origin.X, Math.Max(high.Y - origin.Y, high.Z - origin.Z));
        scale = extent > 0 ? Steps / extent : 1;
    }

    public Point Round(Point place) => new(
        Math.Round((place.X - origin.X) * scale),
        Math.Round((place.Y - origin.Y) * scale),
        Math.Round((place.Z - origin.Z) * scale));
}
