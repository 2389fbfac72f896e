using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Visits all Iⁿ assignments of categories to units in one flat loop, the index's base-I digits being the assignment.
/// The digits turn like an odometer's, so only the weights after the last changed digit are worked out again.
/// </summary>
internal sealed class Enumeration
{
    public const double MaxAssignments = 1e8;

    private readonly int categories, units;
    private readonly int[] digits, kindOf, totals, cells;
    private readonly double[][] categorySteps, cellSteps;

    // logWeights[u]: the first u units. below[u]: the weight so far of all assignments that share those u digits.
    private readonly double[] logWeights, below;

    // atLeast[i·n + k]: the weight of the assignments that put more than k units in category i.
    private readonly double[] atLeast;

    private Enumeration(CensoredModel model)
    {
        (categories, units) = (model.Categories, model.Count);
        kindOf = [.. model.Kinds.SelectMany((kind, index) => Enumerable.Repeat(index, kind.Count))];
        (digits, totals, cells) = (new int[units], new int[categories], new int[model.Kinds.Length * categories]);
        (logWeights, below, atLeast) = (new double[units + 1], new double[units + 1], new double[categories * units]);
        categorySteps = [.. model.Prior.Select((weight, i) => Steps(k => (weight + k) / (model.Ignorable ? 1 : model.ReportTotals[i] + k)))];
        cellSteps = [.. model.Kinds.SelectMany(kind => Enumerable.Range(0, categories).Select(i => Array.BinarySearch(kind.Members, i))
            .Select(member => Steps(k => member < 0 ? 0 : model.Ignorable ? 1 : kind.Weights[member] + k)))];

        double[] Steps(Func<int, double> factor) => [.. Enumerable.Range(0, units).Select(k => Math.Log(factor(k)))];
    }

    public static double Assignments(CensoredModel model) => Math.Pow(model.Categories, model.Count);

    /// <summary>For each category, the weights of its taking 0, 1, … of the ambiguous units.</summary>
    public static double[][] Weights(CensoredModel model, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var sum = new Enumeration(model);
        sum.Run((long)Math.Round(Assignments(model)), progress, cancellation);
        return [.. Enumerable.Range(0, model.Categories).Select(i => Enumerable.Range(model.Certain[i], model.Possible[i] + 1)
            .Select(k => Math.Max(0, sum.AtLeast(i, k) - sum.AtLeast(i, k + 1))).ToArray())];
    }

    private double AtLeast(int category, int count) => count == 0 ? below[0] : count > units ? 0 : atLeast[(category * units) + count - 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(long assignments, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        double reference = double.MinValue;
        for (int index = 0, unit = 0; index < assignments; index++)
        {
            if (index % (1 << 18) == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(new((double)index / assignments));
            }

            for (; unit < units; unit++)
            {
                int category = digits[unit], cell = (kindOf[unit] * categories) + category;
                logWeights[unit + 1] = logWeights[unit] + categorySteps[category][totals[category]++] + cellSteps[cell][cells[cell]++];
            }

            if (logWeights[units] > reference + 100)
            {
                Rescale(Math.Exp(reference - logWeights[units]));
                reference = logWeights[units];
            }

            below[units] = Math.Exp(logWeights[units] - reference);
            while (unit > 0 && Turn(--unit))
            {
            }
        }
    }

    /// <summary>Credits the assignments that ended under this digit, and moves it on. True if it wrapped round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Turn(int unit)
    {
        int category = digits[unit];
        cells[(kindOf[unit] * categories) + category]--;
        atLeast[(category * units) + --totals[category]] += below[unit + 1];
        below[unit] += below[unit + 1];
        below[unit + 1] = 0;
        digits[unit] = category + 1 == categories ? 0 : category + 1;
        return digits[unit] == 0;
    }

    private void Rescale(double factor)
    {
        System.Numerics.Tensors.TensorPrimitives.Multiply(below, factor, below);
        System.Numerics.Tensors.TensorPrimitives.Multiply(atLeast, factor, atLeast);
    }
}
