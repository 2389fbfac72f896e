using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>Logarithms of upper tail probabilities, which stay finite where the probabilities underflow.</summary>
internal static class TailProbabilities
{
    public const double LogRootTwoPi = 0.9189385332046728;

    private const double MinProbability = 1e-280;

    public static double LogNormal(double z)
    {
        if (z < 30)
        {
            return Math.Log(0.5 * SpecialFunctions.Erfc(z / Math.Sqrt(2)));
        }

        // Mills's ratio, as an asymptotic series.
        double r = 1 / (z * z);
        return (-0.5 * z * z) - LogRootTwoPi - Math.Log(z) + NearZero.Log1p(-r * (1 - (3 * r * (1 - (5 * r)))));
    }

    public static double LogStudentDensity(double t, double freedom) =>
        LogStudentConstant(freedom) - (0.5 * (freedom + 1) * NearZero.Log1p(t * t / freedom));

    public static double LogStudentConstant(double freedom) =>
        RisingFactorial.Log(freedom / 2, 0.5) - (0.5 * Math.Log(freedom * Math.PI));

    public static double LogStudent(double t, double freedom)
    {
        double x = freedom / (freedom + (t * t));
        if (!(x is >= 0 and <= 1 && freedom > 0))
        {
            return double.NaN;
        }

        // Near t = 0 the complement keeps the digits that x, being close to 1, has lost.
        double tail = t * t < 1
            ? 0.5 - (0.5 * SpecialFunctions.BetaRegularized(0.5, freedom / 2, t * t / (freedom + (t * t))))
            : 0.5 * SpecialFunctions.BetaRegularized(freedom / 2, 0.5, x);
        if (t < 0)
        {
            return NearZero.Log1p(-tail);
        }

        return tail > MinProbability ? Math.Log(tail) : LogStudentDensity(t, freedom) - Math.Log(t * x);
    }

    /// <summary>For a gamma variable of unit scale.</summary>
    public static double LogGamma(double x, double shape)
    {
        // The series takes about √shape terms, so a wild proposal is refused rather than summed.
        if (!(shape is > 0 and < 1e9 && x is >= 0 and < 1e300))
        {
            return double.NaN;
        }

        double tail = SpecialFunctions.GammaUpperRegularized(shape, x);
        return tail > MinProbability
            ? Math.Log(tail)
            : (shape * Math.Log(x)) - x - SpecialFunctions.GammaLn(shape) - Math.Log(x + 1 - shape);
    }
}
