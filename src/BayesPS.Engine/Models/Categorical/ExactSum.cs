using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Sums a block's weights by dynamic programming over the totals. A kind given n times multiplies their generating
/// function F by the coefficient of tⁿ in Πᵢ (1 − t xᵢ)^(−bᵢ). Differentiating in t adds one unit at a time, with
/// positive terms only:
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
        this.model = model;
        this.plan = plan;
        this.cancellation = cancellation;
        lattice = new(plan, cancellation);
        mantissas = GC.AllocateArray<double>(lattice.Size, pinned: true);
        exponents = GC.AllocateUninitializedArray<long>(lattice.Size);
        Array.Fill(exponents, Empty);
        carried = new double[plan.MaxMembers][];
        for (int member = 0; member < carried.Length; member++)
        {
            carried[member] = model.Ignorable
                ? mantissas
                : GC.AllocateUninitializedArray<double>(lattice.Size, pinned: true);
        }
    }

    public static LatticeDistribution Run(
        CensoredModel model, ExactPlan plan, int threads, Action<double> report, CancellationToken cancellation)
    {
        var sum = new ExactSum(model, plan, cancellation);
        sum.Begin(plan.Kinds[0]);
        int placed = plan.Kinds[0].Count;
        double rowSteps = (double)sum.lattice.Rows * (plan.Units - placed);
        long done = 0;
        foreach (var kind in plan.Kinds.Skip(1))
        {
            int[] axes = [.. kind.Members.Select(member => Array.IndexOf(plan.Categories, member))];
            for (int member = 0; member < axes.Length && !model.Ignorable; member++)
            {
                sum.mantissas.CopyTo(sum.carried[member], 0);
            }

            // A slice takes all of the kind's units while it is in the cache.
            var slices = sum.lattice.Slices(axes);
            void AddToSlice(int slice) => sum.AddKind(kind, axes, placed, slices[slice], ReportRows);
            Workers.For(slices.Count, threads, AddToSlice, cancellation);
            placed += kind.Count;
        }

        return new(model, plan, sum.lattice, sum.mantissas, sum.exponents, cancellation);

        void ReportRows(long rows) => report(Interlocked.Add(ref done, rows) / rowSteps);
    }

    /// <summary>The first kind alone, in closed form: a state is then a single table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(ReportKind kind)
    {
        double[][] factors = [.. plan.Categories.Select(FactorsOf)];
        for (int row = 0; row < lattice.Rows && lattice.Sum(row) <= kind.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            double shared = lattice.SharedFactor(row, factors);
            int left = kind.Count - lattice.Sum(row);
            int last = double.IsFinite(shared) ? Math.Min(left, factors[1].Length - 1) : -1;
            for (int along = Math.Max(0, left - factors[0].Length + 1); along <= last; along++)
            {
                double power = (shared + factors[1][along] + factors[0][left - along]) / Math.Log(2);
                double whole = Math.Floor(power);
                mantissas[lattice.Start(row) + along] = Math.Exp((power - whole) * Math.Log(2));
                exponents[lattice.Start(row) + along] = (long)whole;
            }
        }

        // A category that cannot give this report takes none of it.
        double[] FactorsOf(int category)
        {
            int member = Array.IndexOf(kind.Members, category);
            return member >= 0 ? model.CellFactor(kind, member, kind.Count).Table : [0];
        }
    }

    /// <summary>Each step works in place: going backwards, every state is read before it is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void AddKind(ReportKind kind, int[] axes, int placed, List<int> rows, Action<long> report)
    {
        const int RowsPerReport = 1024;
        Span<Member> members = new Member[axes.Length];
        long unreported = 0;
        for (int k = 0; k < kind.Count && lattice.Sum(rows[0]) <= placed; k++, unreported += rows.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (unreported >= RowsPerReport)
            {
                report(unreported);
                unreported = 0;
            }

            for (int member = 0; member < members.Length; member++)
            {
                members[member].Sums = (double*)Unsafe.AsPointer(ref carried[member][0]);
                members[member].Weight = model.Ignorable ? 1 : kind.Weights[member] / (k + 1);
            }

            int units = placed + k + 1;
            for (int index = rows.Count - 1; index >= 0; index--)
            {
                int row = rows[index];
                for (int member = 0; member < members.Length; member++)
                {
                    members[member].Source = lattice.Source(row, axes[member]);
                }

                UpdateRow(lattice.Start(row), plan.RowLength(lattice.Sum(row), units), members);
            }
        }

        report(unreported);
    }

    // The lattice pads its rows, so these unchecked loads and stores stay inside the arrays.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void UpdateRow(int start, int length, Span<Member> members)
    {
        ref long exponent = ref exponents[0];
        ref double mantissa = ref mantissas[0];
        int lastVector = length > 0 ? (length - 1) & -Vector<double>.Count : -1;
        for (int along = lastVector; along >= 0; along -= Vector<double>.Count)
        {
            var top = new Vector<long>(Empty);
            foreach (ref var member in members)
            {
                top = Vector.Max(top, Vector.LoadUnsafe(ref exponent, (nuint)(member.Source + along)));
            }

            var sum = Vector<double>.Zero;
            foreach (ref var member in members)
            {
                nuint from = (nuint)(member.Source + along);
                var term = Vector.Load(member.Sums + from) * PowerOfTwo(Vector.LoadUnsafe(ref exponent, from) - top);
                member.Term = term;
                sum += term * member.Weight;
            }

            var shift = (Vector.AsVectorInt64(sum) >>> MantissaBits) - new Vector<long>(Bias);
            var rescale = PowerOfTwo(-shift);
            nuint to = (nuint)(start + along);
            foreach (ref var member in members)
            {
                ((sum + member.Term) * rescale).Store(member.Sums + to);
            }

            // When reporting is ignorable every H is F itself, and this store overwrites those above.
            (sum * rescale).StoreUnsafe(ref mantissa, to);
            Vector.Max(top + shift, new Vector<long>(Empty)).StoreUnsafe(ref exponent, to);
        }
    }

    /// <summary>2^power, and 0 well before products with it could become subnormal, which is slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<long> power)
    {
        var bits = (power + new Vector<long>(Bias)) << MantissaBits;
        return Vector.AsVectorDouble(bits & Vector.GreaterThan(power, new Vector<long>(-600)));
    }

    /// <summary>
    /// A category's part in one step: its H, which is pinned, where its predecessors begin, and bᵢ/(k + 1).
    /// </summary>
    private unsafe struct Member
    {
        public Vector<double> Term;
        public double* Sums;
        public double Weight;
        public int Source;
    }
}
