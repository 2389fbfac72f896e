using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Visits all Iⁿ assignments of categories to units in one flat loop, the index's base-I digits being the assignment.
/// The index counts up by one, so only the weights after the last changed digit are worked out again.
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
        categories = model.Categories;
        units = model.Count;
        kindOf = [.. model.Kinds.SelectMany((kind, index) => Enumerable.Repeat(index, kind.Count))];
        digits = new int[units];
        totals = new int[categories];
        cells = new int[model.Kinds.Length * categories];
        logWeights = new double[units + 1];
        below = new double[units + 1];
        atLeast = new double[categories * units];

        var allCategories = Enumerable.Range(0, categories);
        categorySteps = [.. allCategories.Select(CategorySteps)];
        cellSteps = [.. model.Kinds.SelectMany(kind => allCategories.Select(category => CellSteps(kind, category)))];

        double[] CategorySteps(int i) =>
            LogSteps(k => (model.Prior[i] + k) / (model.Ignorable ? 1 : model.ReportTotals[i] + k));

        double[] CellSteps(ReportKind kind, int category)
        {
            int member = Array.BinarySearch(kind.Members, category);
            if (member < 0)
            {
                return LogSteps(_ => 0);
            }

            return LogSteps(k => model.Ignorable ? 1 : kind.Weights[member] + k);
        }

        // The log of the factor by which a unit multiplies the weight, when k units are there before it.
        double[] LogSteps(Func<int, double> factor) => [.. Enumerable.Range(0, units).Select(k => Math.Log(factor(k)))];
    }

    public static double Assignments(CensoredModel model) => Math.Pow(model.Categories, model.Count);

    /// <summary>For each category, the weights of its taking 0, 1, … of the ambiguous units.</summary>
    public static double[][] Weights(
        CensoredModel model, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var sum = new Enumeration(model);
        sum.Run((long)Math.Round(Assignments(model)), progress, cancellation);
        return [.. Enumerable.Range(0, model.Categories).Select(WeightsOf)];

        double[] WeightsOf(int category)
        {
            var counts = Enumerable.Range(model.Certain[category], model.Possible[category] + 1);
            return [.. counts.Select(k => Math.Max(0, sum.AtLeast(category, k) - sum.AtLeast(category, k + 1)))];
        }
    }

    private double AtLeast(int category, int count)
    {
        if (count == 0)
        {
            return below[0];
        }

        return count > units ? 0 : atLeast[(category * units) + count - 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(long assignments, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        double reference = double.MinValue;
        int unit = 0;
        for (int index = 0; index < assignments; index++)
        {
            if (index % (1 << 18) == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(new((double)index / assignments));
            }

            for (; unit < units; unit++)
            {
                int category = digits[unit];
                int cell = (kindOf[unit] * categories) + category;
                int inCategory = totals[category]++;
                int inCell = cells[cell]++;
                logWeights[unit + 1] = logWeights[unit] + categorySteps[category][inCategory] + cellSteps[cell][inCell];
            }

            if (logWeights[units] > reference + 100)
            {
                Rescale(Math.Exp(reference - logWeights[units]));
                reference = logWeights[units];
            }

            below[units] = Math.Exp(logWeights[units] - reference);
            bool carry = true;
            while (unit > 0 && carry)
            {
                unit--;
                carry = Increment(unit);
            }
        }
    }

    /// <summary>
    /// Credits the assignments that ended under this digit, and moves it on. True if it wrapped round.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Increment(int unit)
    {
        int category = digits[unit];
        cells[(kindOf[unit] * categories) + category]--;
        totals[category]--;
        atLeast[(category * units) + totals[category]] += below[unit + 1];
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
