namespace BayesPS.Engine.Directional;

/// <summary>The sums of squares of vectors along their principal axes in the plane across a direction.</summary>
/// <param name="Major">The larger sum.</param>
/// <param name="Minor">The smaller sum.</param>
/// <param name="MajorAxis">The unit vector along which the sum is largest.</param>
internal readonly record struct TangentScatter(double Major, double Minor, Vector3D MajorAxis)
{
    public static TangentScatter Of(IEnumerable<Vector3D> vectors, Direction centre)
    {
        var (first, second) = centre.TangentFrame();
        double uu = 0, vv = 0, uv = 0;
        foreach (var vector in vectors)
        {
            double u = vector.Dot(first);
            double v = vector.Dot(second);
            uu += u * u;
            vv += v * v;
            uv += u * v;
        }

        double middle = (uu + vv) / 2;
        double radius = double.Hypot((uu - vv) / 2, uv);
        var (sine, cosine) = Math.SinCos(Math.Atan2(2 * uv, uu - vv) / 2);
        return new(middle + radius, Math.Max(0, middle - radius), (cosine * first) + (sine * second));
    }
}
