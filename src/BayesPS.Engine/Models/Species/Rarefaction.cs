using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// Expectations for a species seen f times in n, when m of the n are drawn without replacement. Its count K is then
/// hypergeometric.
/// </summary>
internal static class Rarefaction
{
    // From this mean on, an expansion in K's moments gives E K log K to 1e-10 of itself.
    private const double ExpansionFrom = 500;

    // Terms below this share of the largest cannot change the sum in double precision.
    private const double NegligibleWeight = 1e-17;

    private static readonly double[] SmallKLogK =
        [.. Enumerable.Range(0, 1024).Select(k => k < 2 ? 0 : k * Math.Log(k))];

    /// <summary>P(K &gt; 0).</summary>
    public static double ChanceOfPresence(long frequency, long size, long total) => Math.Min(frequency, size) <= 1
        ? (double)frequency * size / total
        : 1 - ChanceOfAbsence(frequency, size, total);

    /// <summary>P(K = 0) = C(n − f, m)/C(n, m), which is symmetric in f and m.</summary>
    public static double ChanceOfAbsence(long frequency, long size, long total)
    {
        double rest = total - frequency - size + 1;
        double fewer = Math.Min(frequency, size);
        double more = Math.Max(frequency, size);
        if (rest <= 0)
        {
            return 0;
        }

        return fewer <= 1
            ? (total - (fewer * more)) / total
            : Math.Exp(RisingFactorial.Log(rest, fewer) - RisingFactorial.Log(rest + more, fewer));
    }

    public static double KLogK(long k) => k < SmallKLogK.Length ? SmallKLogK[k] : k * Math.Log(k);

    /// <summary>E K log K, from which the expected entropy follows.</summary>
    public static double ExpectedKLogK(long frequency, long size, long total)
    {
        if (size == total)
        {
            return KLogK(frequency);
        }

        double mean = (double)frequency * size / total;
        return mean < ExpansionFrom ? SumFromMode(frequency, size, total) : Expand(mean, frequency, size, total);
    }

    // P(k + 1)/P(k) = (f − k)(m − k)/((k + 1)(n − f − m + k + 1)). Dividing by the weights' sum saves the constant.
    private static double SumFromMode(long frequency, long size, long total)
    {
        long rest = total - frequency - size;
        long least = Math.Max(0, -rest);
        long most = Math.Min(frequency, size);
        long mode = Math.Clamp((long)((frequency + 1.0) * (size + 1.0) / (total + 2.0)), least, most);
        double weights = 1;
        double sum = KLogK(mode);
        double weight = 1;
        for (long k = mode; k < most && weight > NegligibleWeight; k++)
        {
            weight *= (double)(frequency - k) * (size - k) / ((k + 1.0) * (rest + k + 1));
            weights += weight;
            sum += weight * KLogK(k + 1);
        }

        weight = 1;
        for (long k = mode - 1; k >= least && weight > NegligibleWeight; k--)
        {
            weight *= (k + 1.0) * (rest + k + 1) / ((double)(frequency - k) * (size - k));
            weights += weight;
            sum += weight * KLogK(k);
        }

        return sum / weights;
    }

    // μ log μ + μ₂/2μ − μ₃/6μ² + μ₄/12μ³, with μ₄ ≈ 3μ₂².
    private static double Expand(double mean, double frequency, double size, double total)
    {
        double variance = mean * (1 - (frequency / total)) * (total - size) / (total - 1);
        double thirdMoment = variance * (1 - (2 * frequency / total)) * (total - (2 * size)) / (total - 2);
        return (mean * Math.Log(mean))
            + (variance / (2 * mean))
            - (thirdMoment / (6 * mean * mean))
            + (variance * variance / (4 * mean * mean * mean));
    }
}
