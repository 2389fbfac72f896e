namespace BayesPS.Engine.Directional;

/// <summary>An elliptical confidence region about a mean direction or axis.</summary>
/// <param name="Zeta">The major half-angle, in degrees.</param>
/// <param name="Eta">The minor half-angle.</param>
/// <param name="ZetaAxis">The downward axis, 90° from the mean, towards which the region is longest.</param>
/// <param name="EtaAxis">The one towards which it is shortest.</param>
internal sealed record ConfidenceEllipse(double Zeta, double Eta, Direction ZetaAxis, Direction EtaAxis)
{
    /// <summary>The ellipse whose half-angles have sin² = scale × scatter; null if it passes 90°.</summary>
    public static ConfidenceEllipse? Of(Direction centre, TangentScatter scatter, double scale)
    {
        if (scale * scatter.Major is not (> 0 and < 1))
        {
            return null;
        }

        return new(
            double.RadiansToDegrees(Math.Asin(Math.Sqrt(scale * scatter.Major))),
            double.RadiansToDegrees(Math.Asin(Math.Sqrt(scale * scatter.Minor))),
            scatter.MajorAxis.DownwardEnd(),
            scatter.MajorAxis.Cross(centre).DownwardEnd());
    }

    /// <summary>The boundary, as a closed ring of this many steps.</summary>
    public IEnumerable<Direction> Ring(Direction centre, int steps)
    {
        for (int step = 0; step <= steps; step++)
        {
            var (sine, cosine) = double.SinCosPi(2.0 * step / steps);
            var across = (cosine * double.SinPi(Zeta / 180) * (Vector3D)ZetaAxis)
                + (sine * double.SinPi(Eta / 180) * (Vector3D)EtaAxis);
            var point = across + (Math.Sqrt(1 - across.SquaredLength) * (Vector3D)centre);
            yield return new(point.X, point.Y, point.Z);
        }
    }
}
