using System.Numerics;
using System.Runtime.CompilerServices;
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
        int i = 0;
        for (; i + Vector<double>.Count <= distances.Length; i += Vector<double>.Count)
        {
            var t = Vector.MinNative(new Vector<double>(distances[i..]) * rate, new Vector<double>(MaxArgument));
            var exponential = VectorFunctions.Exp(-t) * scale;
            var polynomial = Vector<double>.One + (t * (new Vector<double>(linear) + (t * quadratic)));
            (exponential * polynomial).CopyTo(correlations[i..]);
            if (!rangeSlopes.IsEmpty)
            {
                var inner = new Vector<double>(linear - (2 * quadratic)) + (t * quadratic);
                var slopePolynomial = new Vector<double>(1 - linear) + (t * inner);
                (exponential * t * slopePolynomial).CopyTo(rangeSlopes[i..]);
            }
        }

        for (; i < distances.Length; i++)
        {
            double t = Math.Min(distances[i] * rate, MaxArgument);
            double exponential = Math.Exp(-t) * scale;
            correlations[i] = exponential * (1 + (t * (linear + (t * quadratic))));
            if (!rangeSlopes.IsEmpty)
            {
                rangeSlopes[i] = exponential * t * (1 - linear + (t * (linear - (2 * quadratic) + (t * quadratic))));
            }
        }
    }

    /// <summary>The derivative of scale·ρ in the logarithm of the smoothness, at a fixed range.</summary>
    public void SmoothnessSlopes(ReadOnlySpan<double> distances, double range, Span<double> slopes, double scale = 1)
    {
        smoothnessSlopes ??= new MaternTable(smoothness, differentiate: true);
        smoothnessSlopes.Evaluate(distances, range, slopes, [], scale);
    }
}
