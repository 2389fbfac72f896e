namespace BayesPS.Engine.Numerics;

/// <summary>
/// Ratios of Gamma functions. A difference of two log-Gammas loses every digit when the arguments are large and close,
/// so these subtract the asymptotic series term by term. Absolute errors are near 1e-11, plus rounding.
/// </summary>
internal static class RisingFactorial
{
    private const double SeriesFrom = 12;

    /// <summary>log Γ(x + m)/Γ(x), for x &gt; 0 and x + m &gt; 0.</summary>
    public static double Log(double x, double m) => m < 0 ? -LogProduct(x + m, 1, -m) : LogProduct(x, 1, m);

    /// <summary>log x(x + s)…(x + (m − 1)s) = m log s + log Γ(x/s + m)/Γ(x/s), for s ≥ 0, zero included.</summary>
    public static double LogProduct(double x, double step, double m)
    {
        if (m == 0)
        {
            return 0;
        }

        // Each shift trades the first factor for the one after the last, until Stirling's series holds.
        double span = m * step;
        double shifted = 1;
        for (; x < SeriesFrom * step; x += step)
        {
            shifted *= x / (x + span);
        }

        double growth = span / x;
        double slope = NearZero.Log1pOverX(growth);
        double leading = (m * (Math.Log(x) + ((1 + growth) * slope) - 1)) - (0.5 * growth * slope);
        double sum = leading + StirlingRemainder(step / (x + span)) - StirlingRemainder(step / x);
        return shifted == 1 ? sum : sum + Math.Log(shifted);
    }

    /// <summary>
    /// log((x + s)ₘ/(x)ₘ) divided by s, for 0 ≤ s ≤ 1. It keeps its relative accuracy as s → 0 and when m ≪ x.
    /// At s = 0 it is ψ(x + m) − ψ(x).
    /// </summary>
    public static double LogRatioPerShift(double x, double shift, double m)
    {
        if (m <= 0)
        {
            return 0;
        }

        double sum = 0;
        for (; x < SeriesFrom; x++)
        {
            sum += (NearZero.Log1pOverX(shift / x) / x) - (NearZero.Log1pOverX(shift / (x + m)) / (x + m));
        }

        // log Γ(x + s)/Γ(x) = s(log w + T(w)), with w = x + (s − 1)/2 and T even in w.
        double w = x + ((shift - 1) / 2);
        return sum + NearZero.Log1p(m / w) + CentredRemainder(w + m, shift) - CentredRemainder(w, shift);
    }

    // log Γ(y) − (y − ½) log y + y − ½ log 2π, in powers of 1/y.
    private static double StirlingRemainder(double inverse)
    {
        double square = inverse * inverse;
        return inverse * ((1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680))))));
    }

    // T(w), in powers of 1/w².
    private static double CentredRemainder(double w, double shift)
    {
        double square = 1 / (w * w);
        double s = shift * shift;
        double third = square * (31 - (s * (18 - (3 * s)))) / 8064;
        double second = square * (((7 - (3 * s)) / 960) - third);
        return (1 - s) * square * ((1.0 / 24) - second);
    }
}
