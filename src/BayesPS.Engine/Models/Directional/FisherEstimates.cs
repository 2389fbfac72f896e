using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Directional;

/// <summary>Fisher's statistics as estimates. The two angles are bounded by the mean's confidence cone.</summary>
internal static class FisherEstimates
{
    private const string ConeNote = "The interval is the extent of the mean's confidence cone";

    public static ParameterEstimate[] At(FisherSummary sample, double level)
    {
        SamplerOptions.RequireLevel(level);
        var declination = new ParameterEstimate { Parameter = "Declination", Estimate = sample.Mean?.Declination };
        var inclination = new ParameterEstimate { Parameter = "Inclination", Estimate = sample.Mean?.Inclination };
        if (sample.Mean is { } mean && Cone(sample, level) is { } cone)
        {
            inclination = inclination with
            {
                Lower = Math.Max(-90, mean.Inclination - cone),
                Upper = Math.Min(90, mean.Inclination + cone),
                Note = ConeNote,
            };

            // A cone that holds a pole holds every declination. Otherwise sin ΔD = sin α / cos I.
            double halfWidth = 180;
            if (Math.Abs(mean.Inclination) + cone < 90)
            {
                halfWidth = 180 * double.AsinPi(double.SinPi(cone / 180) / double.CosPi(mean.Inclination / 180));
            }

            declination = declination with
            {
                Lower = mean.Declination - halfWidth,
                Upper = mean.Declination + halfWidth,
                Note = ConeNote,
            };
        }

        return
        [
            declination,
            inclination,
            new() { Parameter = nameof(sample.Precision), Estimate = sample.Precision },
            new() { Parameter = nameof(sample.Kappa), Estimate = sample.Kappa },
        ];
    }

    /// <summary>The half-angle α in degrees: 1 − cos α = (n − R)/R · ((1 − level)^(−1/(n − 1)) − 1).</summary>
    private static double? Cone(FisherSummary sample, double level)
    {
        if (sample.Precision is not { } precision)
        {
            return null;
        }

        int freedom = sample.Observations - 1;
        double growth = -Math.Log(1 - level) / freedom;
        double drop = freedom / precision / sample.ResultantLength * Math.Exp(growth) * VonMisesFisher.OneMinusExp(growth);
        return drop <= 2 ? VonMisesFisher.AngleOfDrop(drop) : null;
    }
}
