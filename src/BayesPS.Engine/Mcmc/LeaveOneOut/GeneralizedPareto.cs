using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>A generalised Pareto distribution from zero. It has fewer than 1/shape moments.</summary>
internal readonly record struct GeneralizedPareto(double Shape, double Scale)
{
    // The shape is drawn towards ½ with the weight of this many observations, as in Pareto-smoothed importance
    // sampling.
    private const double PriorCount = 10;

    /// <summary>
    /// Zhang and Stephens's (2009) estimate: the posterior mean of θ = −shape/scale over a fixed grid.
    /// </summary>
    /// <param name="sorted">Values from zero, rising, whose lower quartile is above zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GeneralizedPareto Fit(ReadOnlySpan<double> sorted)
    {
        int count = sorted.Length;
        int nodes = 30 + (int)Math.Sqrt(count);
        Span<double> thetas = stackalloc double[nodes];
        Span<double> heights = stackalloc double[nodes];
        double highest = double.NegativeInfinity;
        for (int j = 0; j < nodes; j++)
        {
            thetas[j] = (1 / sorted[^1]) + ((1 - Math.Sqrt(nodes / (j + 0.5))) / (3 * LowerQuartile(sorted)));
            double shape = MeanLog(thetas[j], sorted);
            double height = count * (Math.Log(-thetas[j] / shape) - shape - 1);
            heights[j] = double.IsFinite(height) ? height : double.NegativeInfinity;
            highest = Math.Max(highest, heights[j]);
        }

        double total = 0;
        double theta = 0;
        for (int j = 0; j < nodes; j++)
        {
            double weight = Math.Exp(heights[j] - highest);
            total += weight;
            theta += weight * thetas[j];
        }

        theta /= total;
        double estimate = MeanLog(theta, sorted);
        return new(((count * estimate) + (PriorCount / 2)) / (count + PriorCount), -estimate / theta);
    }

    public static double LowerQuartile(ReadOnlySpan<double> sorted) => sorted[(int)((sorted.Length / 4.0) + 0.5) - 1];

    /// <summary>The value that is exceeded with probability e^−<paramref name="surprisal"/>.</summary>
    public double Quantile(double surprisal) => Scale * surprisal * NearZero.Expm1OverX(Shape * surprisal);

    // The mean of log(1 − θx).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanLog(double theta, ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var sums = Vector<double>.Zero;
        foreach (var x in vectors)
        {
            sums += VectorFunctions.Log(Vector<double>.One - (theta * x));
        }

        double sum = Vector.Sum(sums);
        foreach (double x in values[(vectors.Length * Vector<double>.Count)..])
        {
            sum += Math.Log(1 - (theta * x));
        }

        return sum / values.Length;
    }
}
