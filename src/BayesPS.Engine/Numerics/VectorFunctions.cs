using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// The exponential and logarithm of a vector, to a few units in the last place, for arguments known to be in range.
/// The framework's are calls that spill every register and start unoptimised, and quadrature and the Matérn do little
/// else.
/// </summary>
internal static class VectorFunctions
{
    private const int FractionBits = 52;
    private const double LogTwo = 0.6931471805599453;

    // log 2 as a part with trailing zeros, whose multiples are exact, and the rest.
    private const double LogTwoHigh = 0.693145751953125;
    private const double LogTwoLow = 1.4286068203094173e-6;

    // Added to a small number, it rounds it to an integer and leaves that in the low bits.
    private const double Shifter = 3L << (FractionBits - 1);

    /// <summary>eˣ for |x| ≤ 700, as 2ᵏ·eʳ with |r| ≤ ½ log 2 and Taylor's series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        Vector<double> shifted = Line(Shifter, 1 / LogTwo, x);
        Vector<double> k = shifted - new Vector<double>(Shifter);
        Vector<double> r = Add(Add(x, k, new(-LogTwoHigh)), k, new(-LogTwoLow));
        Vector<double> r2 = r * r;
        Vector<double> r4 = r2 * r2;
        var low = Add(Line(1, 1, r), r2, Line(1.0 / 2, 1.0 / 6, r));
        var middle = Add(Line(1.0 / 24, 1.0 / 120, r), r2, Line(1.0 / 720, 1.0 / 5040, r));
        var highest = Add(Line(1.0 / 3628800, 1.0 / 39916800, r), r2, new(1.0 / 479001600));
        var high = Add(Line(1.0 / 40320, 1.0 / 362880, r), r2, highest);
        var series = Add(low, r4, Add(middle, r4, high));
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(shifted) << FractionBits));
    }

    /// <summary>
    /// log x for finite x ≥ 0, not subnormal, as k log 2 + 2 atanh((m − 1)/(m + 1)) with x = 2ᵏ·m and √½ ≤ m &lt; √2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        var power = (Vector.AsVectorInt64(x * 1.4142135623730951) >>> FractionBits) - new Vector<long>(1023);
        var m = Vector.AsVectorDouble(Vector.AsVectorInt64(x) - (power << FractionBits));
        var shifter = new Vector<double>(Shifter);
        var k = Vector.AsVectorDouble(power + Vector.AsVectorInt64(shifter)) - shifter;
        Vector<double> s = (m - Vector<double>.One) / (m + Vector<double>.One);
        Vector<double> s2 = s * s;
        Vector<double> s4 = s2 * s2;
        Vector<double> s8 = s4 * s4;
        var low = Add(Line(2, 2.0 / 3, s2), s4, Line(2.0 / 5, 2.0 / 7, s2));
        var middle = Add(Line(2.0 / 9, 2.0 / 11, s2), s4, Line(2.0 / 13, 2.0 / 15, s2));
        var logarithm = Add(k * LogTwo, s, Add(low, s8, Add(middle, s8, Line(2.0 / 17, 2.0 / 19, s2))));
        var isZero = Vector.Equals(x, Vector<double>.Zero);
        return Vector.ConditionalSelect(isZero, new Vector<double>(double.NegativeInfinity), logarithm);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add(Vector<double> start, Vector<double> left, Vector<double> right) =>
        Vector.MultiplyAddEstimate(left, right, start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(double intercept, double slope, Vector<double> x) =>
        Vector.MultiplyAddEstimate(x, new Vector<double>(slope), new Vector<double>(intercept));
}
