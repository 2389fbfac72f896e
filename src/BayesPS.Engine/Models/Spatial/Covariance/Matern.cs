using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Matérn correlation ρ = tᵛKᵥ(t)/(Γ(ν)2^(ν−1)), t = √(2ν)·distance/range: in closed form at ν = ½, 3⁄2 and 5⁄2,
/// and otherwise from a table that takes a fraction of a millisecond to build. Safe to share between threads.
/// </summary>
/// <remarks>
/// Far correlations level off near 10⁻²⁰ rather than at zero, which keeps slow subnormal numbers out of the
/// factorisations. An output span may be the span of distances itself.
/// </remarks>
internal sealed class Matern(double smoothness)
{
    private const double MaxArgument = 50;

    private readonly bool closed = smoothness is 0.5 or 1.5 or 2.5;
    private readonly double root = Math.Sqrt(2 * smoothness);

    // ρ = (1 + linear·t + quadratic·t²)·e⁻ᵗ
    private readonly double linear = smoothness > 1 ? 1 : 0;
    private readonly double quadratic = smoothness > 2 ? 1.0 / 3 : 0;

    private MaternTable? values, smoothnessSlopes;

    public double Smoothness => smoothness;

    private MaternTable Values => values ??= new MaternTable(smoothness, differentiate: false);

    public double Correlation(double distance, double range) => Correlation(distance, range, out _);

    /// <summary>ρ, and its derivative in the logarithm of the range.</summary>
    public double Correlation(double distance, double range, out double rangeSlope)
    {
        Span<double> value = [distance];
        Span<double> slope = [0];
        Evaluate(value, range, value, slope);
        rangeSlope = slope[0];
        return value[0];
    }

    /// <summary>
    /// scale·ρ at each distance and, unless <paramref name="rangeSlopes"/> is empty, its derivative in the logarithm of
    /// the range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        ReadOnlySpan<double> distances,
        double range,
        Span<double> correlations,
        Span<double> rangeSlopes,
        double scale = 1)
    {
        if (!closed)
        {
            Values.Evaluate(distances, range, correlations, rangeSlopes, scale);
            return;
        }

        double rate = root / range;
        var whole = MemoryMarshal.Cast<double, Vector<double>>(distances);
        var results = MemoryMarshal.Cast<double, Vector<double>>(correlations);
        var slopes = MemoryMarshal.Cast<double, Vector<double>>(rangeSlopes);
        for (int i = 0; i < whole.Length; i++)
        {
            results[i] = ClosedForm(whole[i] * rate, scale, out var slope);
            if (!rangeSlopes.IsEmpty)
            {
                slopes[i] = slope;
            }
        }

        int done = whole.Length * Vector<double>.Count;
        if (done == distances.Length)
        {
            return;
        }

        // The last few distances fill a vector of their own, which is quicker than a scalar exponential each.
        Vector<double> last = default;
        for (int i = done; i < distances.Length; i++)
        {
            var isLane = Vector.Equals(Vector<long>.Indices, new Vector<long>(i - done));
            last = Vector.ConditionalSelect(isLane, new Vector<double>(distances[i]), last);
        }

        Vector<double> lastValues = ClosedForm(last * rate, scale, out var lastSlopes);
        for (int i = done; i < distances.Length; i++)
        {
            correlations[i] = lastValues[i - done];
            if (!rangeSlopes.IsEmpty)
            {
                rangeSlopes[i] = lastSlopes[i - done];
            }
        }
    }

    /// <summary>The derivative of scale·ρ in the logarithm of the smoothness, at a fixed range.</summary>
    public void SmoothnessSlopes(ReadOnlySpan<double> distances, double range, Span<double> slopes, double scale = 1)
    {
        smoothnessSlopes ??= new MaternTable(smoothness, differentiate: true);
        smoothnessSlopes.Evaluate(distances, range, slopes, [], scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> ClosedForm(Vector<double> argument, double scale, out Vector<double> rangeSlope)
    {
        var t = Vector.MinNative(argument, new Vector<double>(MaxArgument));
        var exponential = VectorFunctions.Exp(-t) * scale;
        if (linear == 0)
        {
            rangeSlope = exponential * t;
            return exponential;
        }

        rangeSlope = exponential * t * t * (new Vector<double>(1 - (2 * quadratic)) + (t * quadratic));
        return exponential * (Vector<double>.One + (t * (Vector<double>.One + (t * quadratic))));
    }
}
