namespace BayesPS.Engine.Directional;

/// <summary>Places directions on the planes in which they are known to lie (McFadden and McElhinny 1988).</summary>
internal static class GreatCircles
{
    private const int MaxIterations = 10_000;
    private const double Tolerance = 1e-14;

    /// <summary>
    /// Below this ratio of the weakest constraint to the strongest, the cone is too small along one axis.
    /// </summary>
    private const double MinConstraintRatio = 0.2;

    /// <summary>The point of each plane that together with the lines gives the longest resultant.</summary>
    /// <remarks>
    /// Each step takes the points nearest the mean, and then their mean, so the resultant never falls.
    /// </remarks>
    public static Direction[] NearestToCommonMean(IReadOnlyList<Direction> lines, IReadOnlyList<Direction> poles)
    {
        var lineSum = Vector3D.Sum(lines.Select(line => (Vector3D)line));
        var mean = lineSum.ToDirection(1e-9) ?? Intersection(poles);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            var sum = lineSum;
            foreach (var pole in poles)
            {
                sum += Nearest(pole, mean);
            }

            var next = sum.ToDirection() ?? mean;
            double change = ((Vector3D)next - mean).Length;
            mean = next;
            if (change < Tolerance)
            {
                break;
            }
        }

        return [.. poles.Select(pole => Nearest(pole, mean))];
    }

    public static IEnumerable<string> Warnings(FisherSummary summary)
    {
        if (summary.Directions.Count == 0)
        {
            yield return "Planes alone cannot tell a direction from its opposite, so the mean is the one that points "
                + "down. Add a line to settle the polarity.";
        }
        else if (Polarities.AreMixed(summary.Directions))
        {
            yield return "The lines hold two opposite polarities, so the mean and precision describe neither.";
        }

        if (summary.Mean is { } mean && ConstraintRatio(summary, mean) < MinConstraintRatio)
        {
            yield return "The planes are nearly parallel, so they leave the mean free to slide along them, farther "
                + "than Alpha95 says. Add lines, or planes that cross these.";
        }

        if (summary is { Precision: not null, Alpha95: null })
        {
            yield return "The confidence cone covers the sphere, so there is no Alpha95.";
        }
    }

    /// <summary>The information about the mean along its worst axis, over that along its best.</summary>
    /// <remarks>A line constrains the mean in both axes, and a plane only towards its pole.</remarks>
    private static double ConstraintRatio(FisherSummary summary, Direction mean)
    {
        var (major, minor, _) = TangentScatter.Of(summary.Planes.Select(pole => (Vector3D)pole), mean);
        return (summary.Directions.Count + minor) / (summary.Directions.Count + major);
    }

    /// <summary>The downward direction that is most nearly in every plane.</summary>
    private static Direction Intersection(IReadOnlyList<Direction> poles)
    {
        var axes = OrientationTensor.Of(poles).Decompose();
        if (axes[1].Value < 1e-12 * axes[0].Value)
        {
            throw new BayesException(
                "NoDirection", "One plane alone gives no direction. Add a line, or a plane that crosses it.");
        }

        return axes[2].Axis.DownwardEnd();
    }

    private static Direction Nearest(Direction pole, Direction target)
    {
        Vector3D normal = pole;
        var projected = target - (normal.Dot(target) * normal);

        // A target at the pole is equally far from every point of the plane.
        return projected.ToDirection(1e-12) ?? pole.TangentFrame().First.DownwardEnd();
    }
}
