using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>The exponential of a number that is not positive, for inner loops.</summary>
/// <remarks>The library's version spills the loop's registers, and turns scalar where it underflows.</remarks>
internal static class FastExp
{
    /// <summary>e^x with a relative error below 10⁻¹², for x clamped to [lowest, 0] and lowest ≥ −700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x, double lowest)
    {
        // Adding 1.5·2⁵² rounds x/ln 2 to a whole k, in the low bits. Then e^x = 2^k e^r, with |r| ≤ ln 2/2.
        var rounder = new Vector<double>(6755399441055744.0);
        x = Vector.MinNative(Vector.MaxNative(x, new(lowest)), Vector<double>.Zero);
        var shifted = Vector.MultiplyAddEstimate(x, new(1.4426950408889634), rounder);
        var r = Vector.MultiplyAddEstimate(shifted - rounder, new(-0.6931471805599453), x);

        // Taylor's series to r¹⁰, grouped to keep the chain of dependent operations short.
        var square = r * r;
        var fourth = square * square;
        var low = Vector.MultiplyAddEstimate(Line(r, 1.0 / 6, 0.5), square, r + Vector<double>.One);
        var middle = Vector.MultiplyAddEstimate(Line(r, 1.0 / 5040, 1.0 / 720), square, Line(r, 1.0 / 120, 1.0 / 24));
        var high = Vector.MultiplyAddEstimate(new(1.0 / 3628800), square, Line(r, 1.0 / 362880, 1.0 / 40320));
        var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(high, fourth, middle), fourth, low);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(shifted) << 52));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double slope, double intercept) =>
        Vector.MultiplyAddEstimate(x, new(slope), new(intercept));
}
