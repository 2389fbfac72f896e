using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>
/// The places near the convex hull of some sites: those that, in every direction, reach little farther than the
/// farthest site.
/// </summary>
internal sealed class SiteHull
{
    private const int Directions = 72;

    // The hull is widened by this share of the map's diagonal.
    private const double Margin = 0.025;

    private readonly MapFrame frame;
    private readonly (double Sin, double Cos)[] normals;
    private readonly double[] limits;

    public SiteHull(MapPlaces sites, MapFrame frame)
    {
        this.frame = frame;
        normals = [.. Enumerable.Range(0, Directions).Select(step => double.SinCosPi(2.0 * step / Directions))];
        limits = Array.ConvertAll(normals, normal => Farthest(normal) + (Margin * frame.Diagonal));

        double Farthest((double Sin, double Cos) normal) => sites.X.Zip(sites.Y, (x, y) => Along(normal, x, y)).Max();
    }

    /// <summary>Its corners, where each side meets the next.</summary>
    public (double X, double Y)[] Ring => [.. Enumerable.Range(0, Directions).Select(Corner)];

    public bool Covers(double x, double y)
    {
        for (int side = 0; side < Directions; side++)
        {
            if (Along(normals[side], x, y) > limits[side])
            {
                return false;
            }
        }

        return true;
    }

    private double Along((double Sin, double Cos) normal, double x, double y) =>
        (normal.Cos * frame.Stretch * (x - frame.Extent.Left)) + (normal.Sin * (y - frame.Extent.Bottom));

    private (double X, double Y) Corner(int side)
    {
        int next = (side + 1) % Directions;
        double determinant = double.SinPi(2.0 / Directions);
        double across = ((limits[side] * normals[next].Sin) - (limits[next] * normals[side].Sin)) / determinant;
        double up = ((limits[next] * normals[side].Cos) - (limits[side] * normals[next].Cos)) / determinant;
        return (frame.Extent.Left + (across / frame.Stretch), frame.Extent.Bottom + up);
    }
}
