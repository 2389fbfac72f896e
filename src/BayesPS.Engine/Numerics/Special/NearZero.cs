using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>log(1 + x) and eˣ − 1 with full relative accuracy near zero, for one or two library calls.</summary>
internal static class NearZero
{
    /// <summary>log(1 + x) for x &gt; −1. The second term takes back the rounding error of the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        return Math.Log(sum) - ((sum - 1 - x) / sum);
    }

    /// <summary>log(1 + x)/x. Dividing by the rounded sum less one cancels the rounding error (Kahan).</summary>
    public static double Log1pOverX(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? 1 : Math.Log(sum) / (sum - 1);
    }

    /// <summary>eˣ − 1.</summary>
    public static double Expm1(double x) => Math.Abs(x) < 1 ? x * Expm1OverX(x) : Math.Exp(x) - 1;

    /// <summary>(eˣ − 1)/x.</summary>
    public static double Expm1OverX(double x)
    {
        double rounded = Math.Exp(x) - 1;
        return Math.Abs(x) < 1 ? 1 / Log1pOverX(rounded) : rounded / x;
    }
}
