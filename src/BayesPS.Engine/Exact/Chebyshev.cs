using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Exact;

/// <summary>Interpolation and Clenshaw–Curtis quadrature at the 17 Chebyshev extrema of [−1, 1].</summary>
internal static class Chebyshev
{
    public const int Count = 17;

    private const int Degree = Count - 1;

    /// <summary>Row k turns a function's values at the nodes into its coefficient of Tₖ.</summary>
    private static readonly double[][] Transform = [.. Enumerable.Range(0, Count).Select(TransformRow)];

    private static readonly double[] Weights = [.. Enumerable.Range(0, Count).Select(WeightOf)];

    /// <summary>The nodes, in rising order. The ends are among them, so that no step can lie outside them.</summary>
    public static double[] Nodes { get; } =
        [.. Enumerable.Range(0, Count).Select(node => -Math.Cos(Math.PI * node / Degree))];

    public static double Integrate(ReadOnlySpan<double> values) => Dot(Weights, values);

    /// <summary>The size of the last two coefficients, which estimates the error of interpolation.</summary>
    public static double Error(ReadOnlySpan<double> values) =>
        Math.Abs(Dot(Transform[Degree], values)) + Math.Abs(Dot(Transform[Degree - 1], values));

    /// <summary>The coefficients of the integral from −1.</summary>
    public static double[] Antiderivative(ReadOnlySpan<double> values)
    {
        Span<double> series = stackalloc double[Count + 2];
        for (int order = 0; order < Count; order++)
        {
            series[order] = Dot(Transform[order], values);
        }

        series[0] *= 2;
        double[] integral = new double[Count + 1];
        for (int order = 1; order <= Count; order++)
        {
            integral[order] = (series[order - 1] - series[order + 1]) / (2 * order);
            integral[0] += order % 2 == 0 ? -integral[order] : integral[order];
        }

        return integral;
    }

    /// <summary>A series at x, by Clenshaw's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Evaluate(double[] series, double x)
    {
        double twice = 2 * x;
        double next = 0;
        double afterNext = 0;
        for (int order = series.Length - 1; order > 0; order--)
        {
            double current = double.MultiplyAddEstimate(twice, next, series[order] - afterNext);
            afterNext = next;
            next = current;
        }

        return series[0] + (x * next) - afterNext;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] row, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int node = 0; node < row.Length; node++)
        {
            sum += row[node] * values[node];
        }

        return sum;
    }

    private static double[] TransformRow(int order)
    {
        double[] row = new double[Count];
        for (int node = 0; node < Count; node++)
        {
            double polynomial = Math.Cos(Math.PI * order * (Degree - node) / Degree);
            row[node] = 2 * HalfAtEnds(order) * HalfAtEnds(node) * polynomial / Degree;
        }

        return row;
    }

    // The integral of Tₖ is 2/(1 − k²) for even k, and 0 for odd k.
    private static double WeightOf(int node)
    {
        double weight = 0;
        for (int order = 0; order < Count; order += 2)
        {
            weight += 2 * Transform[order][node] / (1 - (order * order));
        }

        return weight;
    }

    private static double HalfAtEnds(int index) => index is 0 or Degree ? 0.5 : 1;
}
