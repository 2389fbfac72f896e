namespace BayesPS.Engine.Directional;

/// <summary>Tells a collection's two polarities apart, by the side of its principal axis on which each lies.</summary>
internal static class Polarities
{
    // Mean |cosine| to the principal axis. It is ½ for uniform directions, 0.75 for a Fisher mode with κ = 4, and 0.86
    // for one with κ = 7.
    private const double DistinctModes = 0.75;
    private const double TightModes = 0.85;

    /// <summary>The end of the principal axis that is nearer <paramref name="towards"/>, or else northern.</summary>
    public static Vector3D NormalAxis(IReadOnlyList<Direction> directions, Vector3D towards)
    {
        var axis = PrincipalAxis(directions);
        double[] preferences = [axis.Dot(towards), axis.X, axis.Z, axis.Y];
        double side = preferences.First(component => Math.Abs(component) > 1e-9);
        return Math.Sign(side) * axis;
    }

    /// <summary>The normal directions, and the reversed ones flipped.</summary>
    public static (Direction[] Normal, Direction[] Flipped) Split(Direction[] directions, Vector3D towards)
    {
        var axis = NormalAxis(directions, towards);
        var isNormal = directions.ToLookup(direction => axis.Dot(direction) >= 0);
        if (isNormal.Count < 2)
        {
            throw new BayesException(
                "OnePolarity",
                "All the directions have one polarity, and a reversal test needs both. "
                + "If one polarity is already flipped, compare the two with -GroupBy.");
        }

        return ([.. isNormal[true]], [.. isNormal[false].Select(direction => direction.Reverse())]);
    }

    /// <summary>Whether the directions gather at both ends of one axis, where their mean stands for neither.</summary>
    public static bool AreMixed(IReadOnlyList<Direction> directions)
    {
        var axis = PrincipalAxis(directions);
        double[] cosines = [.. directions.Select(direction => axis.Dot(direction))];
        int reversed = cosines.Count(cosine => cosine < 0);
        bool twoOnEachSide = Math.Min(reversed, cosines.Length - reversed) >= 2;
        bool oneAtEachEnd = cosines.Max() > TightModes && cosines.Min() < -TightModes;
        return (twoOnEachSide || oneAtEachEnd) && cosines.Average(Math.Abs) > TightModes;
    }

    /// <summary>
    /// The warning for directions that any plane would cut in two, or null if the modes are distinct.
    /// </summary>
    public static string? OverlapWarning(IReadOnlyList<Direction> directions)
    {
        var axis = PrincipalAxis(directions);
        if (directions.Average(direction => Math.Abs(axis.Dot(direction))) > DistinctModes)
        {
            return null;
        }

        return "The directions do not gather about one axis, so their split into two polarities is arbitrary. "
            + "Remove the transitional directions, or assign the polarities yourself.";
    }

    /// <summary>The warnings for flipping the directions that oppose the normal end of their axis.</summary>
    public static IEnumerable<string> FlipWarnings(IReadOnlyList<Direction> directions, Vector3D axis, Vector3D towards)
    {
        const double MinLean = 0.15;
        if (OverlapWarning(directions) is { } overlap)
        {
            yield return overlap;
        }
        else if (Math.Abs(towards == default ? axis.X : axis.Dot(towards)) < MinLean)
        {
            var normal = axis.ToDirection()!.Value;
            yield return FormattableString.Invariant(
                $"Either end of the axis could be normal. That at {normal.Declination:F0}, {normal.Inclination:F0} ")
                + "was taken; -NormalDirection chooses.";
        }
    }

    private static Vector3D PrincipalAxis(IReadOnlyList<Direction> directions) =>
        OrientationTensor.Of(directions).Decompose()[0].Axis;
}
