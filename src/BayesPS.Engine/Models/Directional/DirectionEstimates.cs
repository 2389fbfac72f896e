namespace BayesPS.Engine.Directional;

/// <summary>What the results of the direction commands share in giving their estimates.</summary>
internal static class DirectionEstimates
{
    private const string ConeNote = "The interval is the extent of the mean's confidence cone";

    /// <summary>The declination and inclination of a mean, bounded by its cone.</summary>
    public static ParameterEstimate[] Angles(Direction? mean, double? halfAngle)
    {
        var declination = new ParameterEstimate { Parameter = "Declination", Estimate = mean?.Declination };
        var inclination = new ParameterEstimate { Parameter = "Inclination", Estimate = mean?.Inclination };
        if (mean is not { } axis || halfAngle is not { } cone)
        {
            return [declination, inclination];
        }

        // A cone that holds a pole holds every declination. Otherwise sin ΔD = sin α / cos I.
        double halfWidth = 180;
        if (Math.Abs(axis.Inclination) + cone < 90)
        {
            halfWidth = 180 * double.AsinPi(double.SinPi(cone / 180) / double.CosPi(axis.Inclination / 180));
        }

        return
        [
            declination with
            {
                Lower = axis.Declination - halfWidth,
                Upper = axis.Declination + halfWidth,
                Note = ConeNote,
            },
            inclination with
            {
                Lower = Math.Max(-90, axis.Inclination - cone),
                Upper = Math.Min(90, axis.Inclination + cone),
                Note = ConeNote,
            },
        ];
    }

    /// <summary>Those of <paramref name="all"/> that are wanted, in the order wanted.</summary>
    public static ParameterEstimate[] Select(ParameterEstimate[] all, IReadOnlyList<ParameterEstimate> wanted) =>
        [.. wanted.Select(estimate => all.Single(each => each.Parameter == estimate.Parameter))];
}
