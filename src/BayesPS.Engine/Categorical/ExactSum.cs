using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Sums a block's weights by dynamic programming over the totals. A kind given n times multiplies their generating function
/// F by the coefficient of tⁿ in Πᵢ (1 − t xᵢ)^(−bᵢ). Differentiating in t adds one unit at a time, with positive terms only:
///     (k + 1) Fₖ₊₁ = Σᵢ bᵢ xᵢ Hᵢₖ,    Hᵢₖ₊₁ = Fₖ₊₁ + xᵢ Hᵢₖ,    Hᵢ₀ = F₀.
/// When reporting is ignorable, Fₖ₊₁ ∝ Σᵢ xᵢ Fₖ. Each state has a binary exponent of its own, because one that is
/// negligible halfway can dominate at the end.
/// </summary>
internal sealed class ExactSum
{
    // The exponent of a state that cannot be reached: far below any other, and safe to subtract from.
    private const long Empty = long.MinValue / 4;
    private const int Bias = 1023;
    private const int MantissaBits = 52;

    private readonly CensoredModel model;
    private readonly ExactPlan plan;
    private readonly TotalsLattice lattice;
    private readonly CancellationToken cancellation;
    private readonly double[] mantissas;
    private readonly long[] exponents;
    private readonly double[][] carried;

    private ExactSum(CensoredModel model, ExactPlan plan, CancellationToken cancellation)
    {
        (this.model, this.plan, this.cancellation, lattice) = (model, plan, cancellation, new(plan, cancellation));
        (mantissas, exponents) = (new double[lattice.Size], GC.AllocateUninitializedArray<long>(lattice.Size));
        Array.Fill(exponents, Empty);
        carried = [.. Enumerable.Range(0, plan.MostMembers).Select(_ => model.Ignorable ? mantissas : new double[lattice.Size])];
    }

    /// <summary>For each of the plan's categories, the weights of its taking 0, 1, … of the ambiguous units.</summary>
    public static double[][] Weights(CensoredModel model, ExactPlan plan, Action<double> report, CancellationToken cancellation)
    {
        var sum = new ExactSum(model, plan, cancellation);
        sum.Begin(plan.Kinds[0]);
        int placed = plan.Kinds[0].Count;
        foreach (var kind in plan.Kinds.Skip(1))
        {
            int[] axes = [.. kind.Members.Select(member => Array.IndexOf(plan.Categories, member))];
            double[] weights = new double[axes.Length];
            for (int member = 0; member < axes.Length; member++)
            {
                sum.mantissas.CopyTo(sum.carried[member], 0);
            }

            for (int k = 0; k < kind.Count; k++)
            {
                for (int member = 0; member < axes.Length; member++)
                {
                    weights[member] = model.Ignorable ? 1 : kind.Weights[member] / (k + 1);
                }

                sum.AddUnit(++placed, axes, weights);
                report(Math.Pow((double)placed / plan.Units, plan.Categories.Length));
            }
        }

        return sum.Margins();
    }

    /// <summary>The first kind alone, in closed form: a state is then a single table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(ReportKind kind)
    {
        // A category that cannot give this report takes none of it.
        double[][] factors = [.. plan.Categories.Select(category => Array.IndexOf(kind.Members, category) is >= 0 and var member ? model.CellFactor(kind, member, kind.Count).Table : [0])];
        for (int row = 0; row < lattice.Rows && lattice.Sum(row) <= kind.Count; row++)
        {
            double shared = SharedFactor(row, factors);
            int left = kind.Count - lattice.Sum(row), last = double.IsFinite(shared) ? Math.Min(left, factors[1].Length - 1) : -1;
            for (int along = Math.Max(0, left - factors[0].Length + 1); along <= last; along++)
            {
                double power = (shared + factors[1][along] + factors[0][left - along]) / Math.Log(2), whole = Math.Floor(power);
                (mantissas[lattice.Start(row) + along], exponents[lattice.Start(row) + along]) = (Math.Exp((power - whole) * Math.Log(2)), (long)whole);
            }
        }
    }

    private double SharedFactor(int row, double[][] factors)
    {
        cancellation.ThrowIfCancellationRequested();
        double sum = 0;
        for (int axis = 2; axis < factors.Length; axis++)
        {
            int total = lattice.Total(row, axis);
            sum += total < factors[axis].Length ? factors[axis][total] : double.NegativeInfinity;
        }

        return sum;
    }

    /// <summary>One step, in place: going backwards, every state is read before it is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUnit(int units, int[] axes, double[] weights)
    {
        cancellation.ThrowIfCancellationRequested();
        Span<int> sources = new int[axes.Length];
        Span<Vector<double>> terms = new Vector<double>[axes.Length];
        for (int row = lattice.Rows - 1; row >= 0; row--)
        {
            if (lattice.Sum(row) <= units)
            {
                for (int member = 0; member < axes.Length; member++)
                {
                    sources[member] = lattice.Predecessor(row, axes[member]);
                }

                UpdateRow(lattice.Start(row), plan.RowLength(lattice.Sum(row), units), sources, weights, terms);
            }
        }
    }

    // The lattice pads its rows, so these unchecked loads and stores stay inside the arrays.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateRow(int start, int length, ReadOnlySpan<int> sources, ReadOnlySpan<double> weights, Span<Vector<double>> terms)
    {
        ref long exponent = ref exponents[0];
        ref double mantissa = ref mantissas[0];
        var (sums, carries) = (carried, !model.Ignorable);
        for (int along = (length - 1) / Vector<double>.Count * Vector<double>.Count; along >= 0; along -= Vector<double>.Count)
        {
            var top = new Vector<long>(Empty);
            foreach (int source in sources)
            {
                top = Vector.Max(top, Vector.LoadUnsafe(ref exponent, (nuint)(source + along)));
            }

            var sum = Vector<double>.Zero;
            for (int member = 0; member < sources.Length; member++)
            {
                nuint from = (nuint)(sources[member] + along);
                terms[member] = Vector.LoadUnsafe(ref sums[member][0], from) * PowerOfTwo(Vector.LoadUnsafe(ref exponent, from) - top);
                sum += terms[member] * weights[member];
            }

            var shift = (Vector.AsVectorInt64(sum) >>> MantissaBits) - new Vector<long>(Bias);
            var rescale = PowerOfTwo(-shift);
            nuint to = (nuint)(start + along);
            for (int member = 0; carries && member < sources.Length; member++)
            {
                ((sum + terms[member]) * rescale).StoreUnsafe(ref sums[member][0], to);
            }

            (sum * rescale).StoreUnsafe(ref mantissa, to);
            Vector.Max(top + shift, new Vector<long>(Empty)).StoreUnsafe(ref exponent, to);
        }
    }

    /// <summary>2^power, and 0 well before products with it could become subnormal, which is slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<long> power) =>
        Vector.AsVectorDouble(((power + new Vector<long>(Bias)) << MantissaBits) & Vector.GreaterThan(power, new Vector<long>(-600)));

    /// <summary>Multiplies in the categories' own factors, and sums the states by each category's total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] Margins()
    {
        double[][] factors = [.. plan.Categories.Select(category => model.CategoryFactor(category, int.MaxValue).Table)];
        double[][] margins = [.. plan.Caps.Select(cap => new double[cap + 1])];
        double reference = double.MinValue;
        for (int row = 0; row < lattice.Rows; row++)
        {
            double shared = SharedFactor(row, factors), rowWeight = 0;
            int left = plan.Units - lattice.Sum(row), start = lattice.Start(row), first = Math.Max(0, left - plan.Caps[0]), end = plan.RowLength(lattice.Sum(row), plan.Units);
            double highest = reference;
            for (int along = first; along < end; along++)
            {
                highest = double.MaxNative(highest, LogScale(along));
            }

            if (highest > reference + 100)
            {
                Array.ForEach(margins, Rescaler(Math.Exp(reference - highest)));
                reference = highest;
            }

            for (int along = first; along < end; along++)
            {
                double relative = LogScale(along) - reference, weight = relative > -200 ? mantissas[start + along] * Math.Exp(relative) : 0;
                margins[0][left - along] += weight;
                margins[1][along] += weight;
                rowWeight += weight;
            }

            for (int axis = 2; axis < margins.Length; axis++)
            {
                margins[axis][lattice.Total(row, axis)] += rowWeight;
            }

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            double LogScale(int along) => (exponents[start + along] * Math.Log(2)) + shared + factors[1][along] + factors[0][left - along];
        }

        return margins;

        static Action<double[]> Rescaler(double factor) => margin => System.Numerics.Tensors.TensorPrimitives.Multiply(margin, factor, margin);
    }
}
