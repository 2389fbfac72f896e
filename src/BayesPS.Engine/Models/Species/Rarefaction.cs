using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// Expectations for a species seen f times in n, when m of the n are drawn without replacement. Its count is then
/// hypergeometric.
/// </summary>
internal static class Rarefaction
{
    /// <summary>1 − C(n − f, m)/C(n, m), which is symmetric in f and m.</summary>
    public static double ChanceOfPresence(long frequency, long size, long total)
    {
        double rest = total - frequency - size + 1;
        double fewer = Math.Min(frequency, size);
        double more = Math.Max(frequency, size);
        if (rest <= 0)
        {
            return 1;
        }

        return fewer <= 1
            ? fewer * more / total
            : 1 - Math.Exp(RisingFactorial.Log(rest, fewer) - RisingFactorial.Log(rest + more, fewer));
    }
}
