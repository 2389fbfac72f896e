using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Matérn correlation, or its derivative in log ν, as quintic Hermite pieces in s = log(distance/range), good to
/// 10⁻¹⁰. The knots come from ρ = E exp(−e²ˢ/2g), g ~ Gamma(ν, rate ν), by the trapezoid rule in log g, which converges
/// geometrically and overflows at no smoothness.
/// </summary>
internal sealed class MaternTable
{
    private const int KnotsPerUnit = 32;
    private const double FirstKnot = -16;
    private const double Negligible = 46;
    private const double FarValue = 1e-20;

    private readonly double[] pieces;
    private readonly int pieceCount;
    private readonly double smoothness;
    private readonly double atZero;

    public MaternTable(double smoothness, bool differentiate)
    {
        // Beyond this the Gaussian limit holds to eight digits, and the Gamma density would lose more than that.
        smoothness = Math.Min(smoothness, 1e8);
        this.smoothness = smoothness;
        atZero = differentiate ? 0 : 1;
        pieceCount = (int)((Math.Log(10 + (50 / Math.Sqrt(2 * smoothness))) - FirstKnot) * KnotsPerUnit);
        pieces = new double[6 * (pieceCount + 1)];
        var (rates, weights) = Mixture(smoothness, differentiate);
        var left = Knot(0, rates, weights);
        for (int piece = 0; piece < pieceCount; piece++)
        {
            var right = Knot(piece + 1, rates, weights);

            // How far the left knot's quadratic misses the right knot's value, slope and curvature.
            double valueGap = right.Value - left.Value - left.Slope - (left.Curvature / 2);
            double slopeGap = right.Slope - left.Slope - left.Curvature;
            double curvatureGap = right.Curvature - left.Curvature;
            ReadOnlySpan<double> coefficients =
            [
                left.Value + FarValue,
                left.Slope,
                left.Curvature / 2,
                (10 * valueGap) - (4 * slopeGap) + (curvatureGap / 2),
                (7 * slopeGap) - (15 * valueGap) - curvatureGap,
                (6 * valueGap) - (3 * slopeGap) + (curvatureGap / 2),
            ];
            coefficients.CopyTo(pieces.AsSpan(6 * piece));
            left = right;
        }

        pieces[6 * pieceCount] = FarValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        ReadOnlySpan<double> distances, double range, Span<double> values, Span<double> rangeSlopes, double scale)
    {
        int done = 0;
        for (; done + Vector<double>.Count <= distances.Length; done += Vector<double>.Count)
        {
            VectorFunctions.Log(new Vector<double>(distances[done..])).CopyTo(values[done..]);
        }

        for (; done < distances.Length; done++)
        {
            values[done] = Math.Log(distances[done]);
        }

        double origin = Math.Log(range) + FirstKnot;
        for (int i = 0; i < distances.Length; i++)
        {
            double position = double.MinNative((values[i] - origin) * KnotsPerUnit, pieceCount);
            double value;
            double slope;
            if (position >= 0)
            {
                int piece = double.ConvertToIntegerNative<int>(position);
                double x = position - piece;
                var c = pieces.AsSpan(6 * piece, 6);
                value = c[0] + (x * (c[1] + (x * (c[2] + (x * (c[3] + (x * (c[4] + (x * c[5])))))))));
                double higherTerms = (3 * c[3]) + (x * ((4 * c[4]) + (x * 5 * c[5])));
                slope = KnotsPerUnit * (c[1] + (x * ((2 * c[2]) + (x * higherTerms))));
            }
            else
            {
                (value, slope) = NearZero(position / KnotsPerUnit);
            }

            values[i] = scale * value;
            if (!rangeSlopes.IsEmpty)
            {
                rangeSlopes[i] = -scale * slope;
            }
        }
    }

    // The nodes' 1/2g, rising, and their weights. Nodes too far left to reach the first knot count only in the total.
    private static (double[] Rates, double[] Weights) Mixture(double smoothness, bool differentiate)
    {
        double step = Math.Min(0.25, 0.4 / Math.Sqrt(smoothness));
        double lowest = (2 * FirstKnot) - 5;
        double meanExponent = SpecialFunctions.DiGamma(smoothness) - Math.Log(smoothness);
        double v = 0;
        double total = 0;
        while (smoothness * Exponent(v) > -Negligible)
        {
            v += step;
        }

        List<double> rates = [], weights = [];
        for (; v > lowest && (v > 0 || smoothness * Exponent(v) > -Negligible); v -= step)
        {
            double weight = Math.Exp(smoothness * Exponent(v));
            total += weight;
            rates.Add(Math.Exp(-v) / 2);
            weights.Add(differentiate ? weight * smoothness * (Exponent(v) - meanExponent) : weight);
        }

        total += Math.Exp(smoothness * Exponent(v)) / -SpecialFunctions.Expm1(-smoothness * step);
        return ([.. rates], [.. weights.Select(weight => weight / total)]);

        static double Exponent(double v) => v + 1 - Math.Exp(v);
    }

    // The value and its first two derivatives in s, in units of one piece.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Value, double Slope, double Curvature) Knot(int index, double[] rates, double[] weights)
    {
        double square = Math.Exp(2 * (FirstKnot + ((double)index / KnotsPerUnit)));
        double value = 0;
        double first = 0;
        double second = 0;
        for (int node = 0; node < rates.Length && square * rates[node] < Negligible; node++)
        {
            double z = square * rates[node];
            double term = weights[node] * (z < 1e-4 ? 1 - (z * (1 - (z * (0.5 - (z / 6))))) : Math.Exp(-z));
            value += term;
            first += term * z;
            second += term * z * z;
        }

        return (value, -2 * first / KnotsPerUnit, 4 * (second - first) / (KnotsPerUnit * KnotsPerUnit));
    }

    // Below the first knot 1 − ρ is a power of the distance, with exponent 2·min(ν, 1); that exponent moves with ν.
    private (double Value, double Slope) NearZero(double below)
    {
        if (double.IsNegativeInfinity(below))
        {
            return (atZero, 0);
        }

        double power = 2 * Math.Min(smoothness, 1);
        double powerLaw = Math.Exp(power * below);
        double gap = pieces[0] - atZero;
        double exponentTerm = atZero == 0 ? (pieces[1] * KnotsPerUnit) - (power * gap) : 0;
        return (atZero + ((gap + (exponentTerm * below)) * powerLaw), power * gap * powerLaw);
    }
}
