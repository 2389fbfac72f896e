namespace BayesPS.Engine.Directional;

/// <summary>The pole of the geocentric dipole that would give a direction at a site.</summary>
/// <param name="Position">The pole, as a place on the globe.</param>
/// <param name="Paleolatitude">The site's degrees north of that dipole's equator: tan λ = ½ tan I.</param>
/// <param name="Dp">The half-angle of the pole's confidence oval along the path from the site.</param>
/// <param name="Dm">Its half-angle across that path.</param>
internal readonly record struct VirtualPole(Direction Position, double Paleolatitude, double? Dp, double? Dm)
{
    /// <summary>At a geographic pole, north is taken as it is just short of the pole on the site's meridian.</summary>
    public static VirtualPole Of(Direction field, double siteLatitude, double siteLongitude, double? alpha95)
    {
        Vector3D site = Direction.FromAngles(siteLongitude, siteLatitude);
        Vector3D east = Direction.FromAngles(siteLongitude + 90, 0);
        var north = site.Cross(east);
        var pole = (field.Z * site) + (2 * field.X * north) + (2 * field.Y * east);
        double horizontal = double.Hypot(field.X, field.Y);

        // dp = α(1 + 3 cos² p)/2 and dm = α sin p / cos I, for the colatitude p, written so that I may be 90°.
        double scale = 1 + (3 * horizontal * horizontal);
        return new(
            Direction.FromVector(pole.X, pole.Y, pole.Z),
            double.RadiansToDegrees(Math.Atan2(field.Z, 2 * horizontal)),
            2 * alpha95 / scale,
            2 * alpha95 / Math.Sqrt(scale));
    }
}
