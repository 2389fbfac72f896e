using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>The states that <see cref="ExactSum"/> leaves, with the categories' own factors multiplied in.</summary>
internal sealed class LatticeDistribution(
    CensoredModel model,
    ExactPlan plan,
    TotalsLattice lattice,
    double[] mantissas,
    long[] exponents,
    CancellationToken cancellation) : ITotalsDistribution
{
    private readonly double[][] factors =
        [.. plan.Categories.Select(category => model.CategoryFactor(category, int.MaxValue).Table)];

    // The log of the unit in which weights are given. It rises whenever a row would overflow it.
    private double reference = double.MinValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Margins()
    {
        double[][] margins = [.. plan.Caps.Select(cap => new double[cap + 1])];
        for (int index = 0; index < lattice.Rows; index++)
        {
            var row = RowAt(index);
            RaiseReference(row, margins);
            double rowWeight = 0;
            for (int along = row.First; along < row.End; along++)
            {
                double weight = Weight(row, along);
                margins[0][row.Left - along] += weight;
                margins[1][along] += weight;
                rowWeight += weight;
            }

            for (int axis = 2; axis < margins.Length; axis++)
            {
                margins[axis][lattice.Total(index, axis)] += rowWeight;
            }
        }

        return margins;
    }

    /// <summary>Inverts the distribution function at all the draws' uniforms in one pass over the states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[][] Draw(int count, RandomStream random)
    {
        // The margin keeps the last threshold below the running sum, which is rounded differently.
        double total = Margins()[0].Sum() * (1 - 1e-9);
        double[] thresholds = [.. Enumerable.Range(0, count).Select(_ => total * random.NextDouble())];
        int[] draws = [.. Enumerable.Range(0, count)];
        Array.Sort(thresholds, draws);
        int[][] totals = [.. factors.Select(_ => new int[count])];
        double sum = 0;
        int next = 0;
        for (int index = 0; index < lattice.Rows && next < count; index++)
        {
            var row = RowAt(index);
            for (int along = row.First; along < row.End; along++)
            {
                sum += Weight(row, along);
                for (; next < count && thresholds[next] <= sum; next++)
                {
                    totals[0][draws[next]] = row.Left - along;
                    totals[1][draws[next]] = along;
                    for (int axis = 2; axis < totals.Length; axis++)
                    {
                        totals[axis][draws[next]] = lattice.Total(index, axis);
                    }
                }
            }
        }

        return totals;
    }

    private Row RowAt(int index)
    {
        cancellation.ThrowIfCancellationRequested();
        int left = plan.Units - lattice.Sum(index);
        return new(
            lattice.Start(index),
            left,
            First: Math.Max(0, left - plan.Caps[0]),
            End: plan.RowLength(lattice.Sum(index), plan.Units),
            lattice.SharedFactor(index, factors));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RaiseReference(in Row row, double[][] margins)
    {
        double highest = reference;
        for (int along = row.First; along < row.End; along++)
        {
            highest = double.MaxNative(highest, LogScale(row, along));
        }

        if (highest > reference + 100)
        {
            double factor = Math.Exp(reference - highest);
            foreach (double[] margin in margins)
            {
                TensorPrimitives.Multiply(margin, factor, margin);
            }

            reference = highest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(in Row row, int along)
    {
        double relative = LogScale(row, along) - reference;
        return relative > -200 ? mantissas[row.Start + along] * Math.Exp(relative) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LogScale(in Row row, int along) =>
        (exponents[row.Start + along] * Math.Log(2)) + row.Shared + factors[1][along] + factors[0][row.Left - along];

    /// <summary>
    /// Where a row is stored, the units left to its first two categories, the range of the second's total, and the log
    /// factor of the other categories.
    /// </summary>
    private readonly record struct Row(int Start, int Left, int First, int End, double Shared);
}
