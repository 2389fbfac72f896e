using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>A unit vector: x north, y east, z down.</summary>
/// <remarks>For a place on the globe, declination is longitude and inclination latitude.</remarks>
public readonly record struct Direction(
    [property: JsonPropertyName("X")] double X,
    [property: JsonPropertyName("Y")] double Y,
    [property: JsonPropertyName("Z")] double Z)
{
    /// <summary>Degrees clockwise from north, in [0, 360).</summary>
    [JsonIgnore]
    public double Declination => Longitude >= 0 ? Longitude : (Longitude + 360) % 360;

    /// <summary>Degrees below the horizontal, in [−90, 90].</summary>
    [JsonIgnore]
    public double Inclination => double.RadiansToDegrees(Math.Atan2(Z, double.Hypot(X, Y))) + 0.0;

    /// <summary>The declination in (−180, 180].</summary>
    /// <remarks>Adding zero turns −0 into 0, which atan2 and a printed table would tell apart.</remarks>
    [JsonIgnore]
    public double Longitude => double.RadiansToDegrees(Math.Atan2(Y + 0.0, X + 0.0));

    /// <summary>The antipode.</summary>
    public Direction Reverse() => new(0 - X, 0 - Y, 0 - Z);

    /// <summary>The direction with these angles in degrees. The declination wraps.</summary>
    public static Direction FromAngles(double declination, double inclination)
    {
        if (!double.IsFinite(declination) || !(Math.Abs(inclination) <= 90))
        {
            throw new BayesException(
                "InvalidInclination",
                Invariant($"Declination {declination} with inclination {inclination} is no direction. ")
                + "An inclination lies between -90 and 90; are the two swapped?");
        }

        var (east, north) = double.SinCosPi(declination % 360 / 180);
        var (down, horizontal) = double.SinCosPi(inclination / 180);
        return new((horizontal * north) + 0.0, (horizontal * east) + 0.0, down + 0.0);
    }

    /// <summary>The direction of a vector of any length but zero.</summary>
    public static Direction FromVector(double x, double y, double z)
    {
        // Scaling first keeps the squares from overflowing or vanishing.
        double largest = Math.Max(Math.Abs(x), Math.Max(Math.Abs(y), Math.Abs(z)));
        return new Vector3D(x / largest, y / largest, z / largest).ToDirection()
            ?? throw new BayesException(
                "ZeroVector",
                Invariant($"The vector ({x}, {y}, {z}) has no direction. Give finite numbers that are not all zero."));
    }

    /// <summary>The angle to another direction in degrees, accurate near 0 and 180 too.</summary>
    public double AngleTo(Direction other)
    {
        Vector3D self = this;
        return double.RadiansToDegrees(2 * Math.Atan2((self - other).Length, (self + other).Length));
    }

    /// <summary>A copy of a sample in which every vector has length one.</summary>
    internal static Direction[] Normalise(IReadOnlyList<Direction> directions) => directions.Count > 0
        ? [.. directions.Select(direction => direction.Normalise())]
        : throw new BayesException("NoRows", "There are no directions.");

    internal Direction Normalise() => Math.Abs(((Vector3D)this).SquaredLength - 1) < 1e-15 ? this : FromVector(X, Y, Z);

    /// <summary>Two unit vectors at right angles to this one and to each other (Duff et al. 2017).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal (Vector3D First, Vector3D Second) TangentFrame()
    {
        double sign = Math.CopySign(1, Z);
        double scale = -1 / (sign + Z);
        double cross = X * Y * scale;
        var first = new Vector3D(1 + (sign * X * X * scale), sign * cross, -sign * X);
        var second = new Vector3D(cross, sign + (Y * Y * scale), -Y);
        return (first, second);
    }
}
