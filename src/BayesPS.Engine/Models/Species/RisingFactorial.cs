namespace BayesPS.Engine.Species;

/// <summary>
/// Ratios of Gamma functions. A difference of two log-Gammas loses every digit when the sample is large or the
/// discount is small, so these subtract the asymptotic series term by term. Absolute errors are near 1e-11, plus rounding.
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
        double shifted = 1, span = m * step;
        for (; x < SeriesFrom * step; x += step)
        {
            shifted *= x / (x + span);
        }

        double growth = span / x;
        double slope = NearZero.Log1pOverX(growth);
        double sum = (m * (Math.Log(x) + ((1 + growth) * slope) - 1)) - (0.5 * growth * slope) + Stirling(step / (x + span)) - Stirling(step / x);
        return shifted == 1 ? sum : sum + Math.Log(shifted);
    }

    /// <summary>log((x + s)ₘ/(x)ₘ) divided by s, for 0 ≤ s ≤ 1. It keeps its relative accuracy as s → 0 and when m ≪ x.</summary>
    public static double LogRatioPerShift(double x, double shift, double m)
    {
        double sum = 0;
        for (; x < SeriesFrom && m > 0; x++)
        {
            sum += (NearZero.Log1pOverX(shift / x) / x) - (NearZero.Log1pOverX(shift / (x + m)) / (x + m));
        }

        // log Γ(x + s)/Γ(x) = s(log w + T(w)), with w = x + (s − 1)/2 and T even in w.
        double w = x + ((shift - 1) / 2);
        return m > 0 ? sum + NearZero.Log1p(m / w) + Centred(w + m, shift) - Centred(w, shift) : 0;
    }

    // log Γ(y) − (y − ½) log y + y − ½ log 2π, in powers of 1/y.
    private static double Stirling(double inverse)
    {
        double square = inverse * inverse;
        return inverse * ((1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680))))));
    }

    private static double Centred(double w, double shift)
    {
        double square = 1 / (w * w), s = shift * shift;
        return (1 - s) * square * ((1.0 / 24) - (square * (((7 - (3 * s)) / 960) - (square * (31 - (s * (18 - (3 * s)))) / 8064))));
    }
}
