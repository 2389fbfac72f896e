namespace BayesPS.Engine.Species;

/// <summary>log(1 + x) and eˣ − 1 with full relative accuracy near zero, at the cost of one or two library calls.</summary>
internal static class NearZero
{
    public static double Log1p(double x) => x * Log1pOverX(x);

    /// <summary>log(1 + x)/x. Dividing by the rounded sum less one cancels the rounding error (Kahan).</summary>
    public static double Log1pOverX(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? 1 : Math.Log(sum) / (sum - 1);
    }

    public static double Expm1(double x) => Math.Abs(x) < 1 ? x * Expm1OverX(x) : Math.Exp(x) - 1;

    /// <summary>(eˣ − 1)/x.</summary>
    public static double Expm1OverX(double x) => Math.Abs(x) < 1 ? 1 / Log1pOverX(Math.Exp(x) - 1) : (Math.Exp(x) - 1) / x;
}
