using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The exponential and the logarithm over the arguments that a correlation meets, good to a few units in the last place. They
/// inline into their callers; the runtime's own do not, and run ten times slower until its tiered compiler reaches them.
/// </summary>
internal static class VectorFunctions
{
    private const double LogTwoHigh = 0.693147180369123816490, LogTwoLow = 1.90821492927058770002e-10;

    // Adding 1.5·2⁵² rounds a small number to an integer, and leaves that integer in the low bits.
    private const double Rounder = 6755399441055744;

    /// <summary>eˣ for |x| &lt; 700: 2ᵏ times Taylor's series in r = x − k·log 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        var rounded = (x * 1.4426950408889634) + new Vector<double>(Rounder);
        var k = rounded - new Vector<double>(Rounder);
        var r = x - (k * LogTwoHigh) - (k * LogTwoLow);
        var sum = Horner(new Vector<double>(1.0 / 479001600), r, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320);
        sum = Horner(Horner(sum, r, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24), r, 1.0 / 6, 0.5, 1, 1);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(sum) + (Vector.AsVectorInt64(rounded) << 52));
    }

    /// <summary>log x for x ≥ 0, not subnormal: with x = 2ᵏm and m near 1, it is k·log 2 + 2·artanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        var bias = new Vector<long>(1023);
        var exponent = (Vector.AsVectorInt64(x * 1.4142135623730951) >>> 52) - bias;
        var m = Vector.AsVectorDouble(Vector.AsVectorInt64(x) - (exponent << 52));
        var k = Vector.AsVectorDouble(Vector.AsVectorInt64(new Vector<double>(Rounder)) + exponent) - new Vector<double>(Rounder);
        var s = (m - Vector<double>.One) / (m + Vector<double>.One);
        var sum = Horner(Horner(new Vector<double>(2.0 / 17), s * s, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9), s * s, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2);
        return Vector.ConditionalSelect(Vector.Equals(x, Vector<double>.Zero), new Vector<double>(double.NegativeInfinity), (k * (LogTwoHigh + LogTwoLow)) + (s * sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> x, double a, double b, double c, double d)
    {
        sum = Vector.MultiplyAddEstimate(sum, x, new Vector<double>(a));
        sum = Vector.MultiplyAddEstimate(sum, x, new Vector<double>(b));
        sum = Vector.MultiplyAddEstimate(sum, x, new Vector<double>(c));
        return Vector.MultiplyAddEstimate(sum, x, new Vector<double>(d));
    }
}
