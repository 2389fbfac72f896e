using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

/// <summary>Made-up directions. The tests' figures for them come from NumPy and SciPy.</summary>
internal static class FieldSamples
{
    /// <summary>Twelve directions that spread farther in declination than in inclination.</summary>
    public static Direction[] Elongated { get; } = Of(
        (352, 48), (8, 55), (21, 47), (340, 52), (3, 41), (15, 58),
        (331, 44), (28, 51), (357, 60), (10, 45), (346, 39), (35, 43));

    /// <summary>Eight directions about 15° from those.</summary>
    public static Direction[] Nearby { get; } =
        Of((14, 37), (25, 49), (6, 33), (31, 40), (19, 29), (2, 46), (38, 52), (22, 35));

    public static Direction[] Of(params (double Declination, double Inclination)[] angles) =>
        [.. angles.Select(angle => Direction.FromAngles(angle.Declination, angle.Inclination))];

    public static Direction[] Fisher(double declination, double inclination, double kappa, int count, int seed) =>
        [.. VonMisesFisher.Sample(Direction.FromAngles(declination, inclination), kappa, count, seed)];

    public static void AssertAt(double declination, double inclination, Direction? actual, double degrees = 1e-8) =>
        Assert.InRange(Direction.FromAngles(declination, inclination).AngleTo(actual!.Value), 0, degrees);
}
