using MathNet.Numerics;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>Finds the samples for which Fisher's mean and cone say more than the data do.</summary>
internal static class FisherChecks
{
    /// <summary>The lowest true coverage at which a 95% cone passes without a warning.</summary>
    private const double MinCoverage = 0.92;

    /// <summary>Beyond this size the alternating sum loses its digits, and the χ² limit is good.</summary>
    private const int MaxExactRayleigh = 30;

    /// <summary>The warnings for a sample that has a mean and some scatter.</summary>
    public static IEnumerable<string> Warnings(FisherSummary summary)
    {
        var sample = summary.Directions;
        double resultantLength = summary.ResultantLength;
        double kappa = summary.Kappa!.Value;
        bool hasCone = summary.Alpha95 is not null;
        if (!hasCone)
        {
            yield return "The directions are so scattered that the confidence cone covers the sphere, "
                + "so there is no Alpha95.";
        }

        // A direction on the far side of the sphere takes at least 1 from the resultant.
        if (sample.Count - resultantLength >= 1 && Polarities.AreMixed(sample))
        {
            yield return "The directions hold two opposite polarities, so their mean and precision describe neither. "
                + "Flip one with Convert-VmfDirection -To CommonPolarity or, if they are axes, give -Axial.";
            yield break;
        }

        double uniformP = RayleighP(sample.Count, resultantLength);
        double coverage = ConeCoverage(kappa);
        if (hasCone && uniformP > 0.05)
        {
            yield return Invariant($"The directions cannot be told from random ones (Rayleigh's p = {uniformP:F2}), ")
                + "so their mean and Alpha95 may mean nothing. If they are axes, give -Axial.";
        }
        else if (hasCone && coverage < MinCoverage)
        {
            yield return Invariant($"At a Kappa as low as {kappa:F2}, Fisher's Alpha95 is too small: such a cone ")
                + Invariant($"holds the true mean about {100 * coverage:F0}% of the time. ")
                + "Quote KentZeta and KentEta instead.";
        }
    }

    /// <summary>The chance that this many uniform directions have a longer resultant (Watson 1956).</summary>
    /// <remarks>
    /// One component Z of the resultant is a sum of uniforms on [−1, 1], and P(R > r) = 2 P(Z > r) + 2r f(r), where f
    /// is the density of Z.
    /// </remarks>
    public static double RayleighP(int size, double resultantLength)
    {
        if (size > MaxExactRayleigh)
        {
            double chiSquared = 3 * resultantLength * resultantLength / size;
            return SpecialFunctions.GammaUpperRegularized(1.5, chiSquared / 2);
        }

        double halfDeficit = (size - resultantLength) / 2;
        double sum = 0;
        for (int k = 0; k < halfDeficit; k++)
        {
            double gap = halfDeficit - k;
            double sign = k % 2 == 0 ? 1 : -1;
            double power = Math.Pow(gap, size - 1);
            sum += sign * SpecialFunctions.Binomial(size, k) * power * ((2 * gap) + (size * resultantLength));
        }

        return Math.Clamp(sum / SpecialFunctions.Factorial(size), 0, 1);
    }

    /// <summary>How often Fisher's 95% cone holds the true mean of a large sample.</summary>
    /// <remarks>The cone takes the mean length A(κ) to be 1 − 1/κ, and so covers 1 − 20^(−κ(1 − A)).</remarks>
    public static double ConeCoverage(double kappa)
    {
        double exponent = kappa * (1 - VonMisesFisher.MeanLength(kappa));
        return 1 - Math.Pow(20, -exponent);
    }
}
