using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// A block with one kind of ambiguous report, such as a survey's non-answer. The weight of its totals is then
/// Πᵢ fᵢ(dᵢ) where Σ dᵢ = m, so every sum is a convolution, and K categories cost K·m² rather than m^(K−1).
/// </summary>
internal sealed class ConvolutionSum : ITotalsDistribution
{
    // Terms this far below the largest, in logs, cannot change a sum, and smaller ones could be subnormal and slow.
    private const double NegligibleLog = -200;

    private readonly int units;
    private readonly Action<double> report;
    private readonly CancellationToken cancellation;

    // In logs: each category's fᵢ, and the convolution of the f's of all the categories after it.
    private readonly double[][] factors, after;
    private int convolutions;

    public ConvolutionSum(CensoredModel model, ExactPlan plan, Action<double> report, CancellationToken cancellation)
    {
        this.report = report;
        this.cancellation = cancellation;
        var kind = plan.Kinds[0];
        units = kind.Count;
        factors = [.. plan.Categories.Select(FactorOf)];
        after = new double[factors.Length - 1][];
        after[^1] = factors[^1];
        for (int category = after.Length - 2; category >= 0; category--)
        {
            after[category] = Convolve(factors[category + 1], after[category + 1]);
        }

        double[] FactorOf(int category)
        {
            double[] own = model.CategoryFactor(category, units).Table;
            double[] cell = model.CellFactor(kind, Array.IndexOf(kind.Members, category), units).Table;
            return [.. own.Zip(cell, (first, second) => first + second)];
        }
    }

    /// <summary>The number of convolutions that the margins of so many categories need.</summary>
    public static int Convolutions(int categories) => 3 * (categories - 2);

    public double[][] Margins()
    {
        double[][] margins = new double[factors.Length][];
        margins[0] = Margin(factors[0], after[0]);
        double[] before = factors[0];
        for (int category = 1; category < after.Length; category++)
        {
            margins[category] = Margin(factors[category], Convolve(before, after[category]));
            before = Convolve(before, factors[category]);
        }

        margins[^1] = Margin(factors[^1], before);
        return margins;
    }

    /// <summary>Each category in turn takes its share of what the earlier ones left.</summary>
    public int[][] Draw(int count, RandomStream random)
    {
        int[][] totals = [.. factors.Select(_ => new int[count])];
        int[] left = totals[^1];
        Array.Fill(left, units);
        double[] cumulative = new double[units + 1];
        for (int category = 0; category < after.Length; category++)
        {
            double[] rest = Reversed(after[category]);
            foreach (var draws in Enumerable.Range(0, count).ToLookup(draw => left[draw]))
            {
                cancellation.ThrowIfCancellationRequested();
                var weights = cumulative.AsSpan(0, draws.Key + 1);
                Split(factors[category], rest, weights);
                for (int taken = 1; taken < weights.Length; taken++)
                {
                    weights[taken] += weights[taken - 1];
                }

                foreach (int draw in draws)
                {
                    int place = weights.BinarySearch(random.NextDouble() * weights[^1]);
                    totals[category][draw] = place < 0 ? ~place : place;
                    left[draw] -= totals[category][draw];
                }
            }
        }

        return totals;
    }

    private static double[] Reversed(double[] values) => [.. Enumerable.Reverse(values)];

    /// <summary>
    /// With s + 1 weights, sets the d-th in proportion to exp(first[d] + second[s − d]). Gives the log of their unit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Split(double[] first, double[] secondReversed, Span<double> weights)
    {
        TensorPrimitives.Add(first.AsSpan(0, weights.Length), secondReversed.AsSpan(^weights.Length), weights);
        double largest = TensorPrimitives.Max<double>(weights);
        foreach (ref double weight in weights)
        {
            weight = double.MaxNative(weight - largest, NegligibleLog);
        }

        TensorPrimitives.Exp(weights, weights);
        return largest;
    }

    private double[] Margin(double[] own, double[] others)
    {
        double[] weights = new double[units + 1];
        Split(own, Reversed(others), weights);
        return weights;
    }

    private double[] Convolve(double[] first, double[] second)
    {
        double[] reversed = Reversed(second);
        double[] scratch = new double[units + 1];
        double[] result = new double[units + 1];
        for (int total = 0; total <= units; total++)
        {
            cancellation.ThrowIfCancellationRequested();
            var weights = scratch.AsSpan(0, total + 1);
            double logUnit = Split(first, reversed, weights);
            result[total] = logUnit + Math.Log(TensorPrimitives.Sum<double>(weights));
        }

        convolutions++;
        report((double)convolutions / Convolutions(factors.Length));
        return result;
    }
}
