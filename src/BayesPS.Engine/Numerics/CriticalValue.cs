using MathNet.Numerics;

namespace BayesPS.Engine.Numerics;

/// <summary>The half-widths of central intervals, in standard deviations.</summary>
internal static class CriticalValue
{
    /// <summary>The z for which a standard normal lies within ±z with the given probability.</summary>
    public static double OfNormal(double level) => Math.Sqrt(2) * SpecialFunctions.ErfInv(level);
}
