using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Lays out every vector of totals of a block. Axis 0 is implied by the number of units, axis 1 runs along a row, and
/// the other axes pick the row. Rows stand in order of their sum, so a row's predecessors come before it.
/// </summary>
internal sealed class TotalsLattice
{
    private readonly int axes;
    private readonly List<int> coordinates = [], predecessors = [], sums = [], starts = [];

    public TotalsLattice(ExactPlan plan, CancellationToken cancellation)
    {
        axes = plan.Categories.Length;

        // The storage opens with a row that stays empty, for the neighbours that do not exist.
        Size = 1 + Padded(axes > 2 ? plan.RowLength(0, plan.Units) : 0);
        var level = new Dictionary<int[], int>(new SameTotals()) { [new int[axes]] = 0 };
        Add(new int[axes], 0, plan);
        for (int sum = 1; sum <= plan.Units && level.Count > 0; sum++)
        {
            var next = new Dictionary<int[], int>(level.Comparer);
            foreach (var (totals, row) in level)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int axis = 2; axis < axes; axis++)
                {
                    if (totals[axis] < plan.Caps[axis])
                    {
                        int[] successor = [.. totals];
                        successor[axis]++;
                        if (next.TryAdd(successor, Rows))
                        {
                            Add(successor, sum, plan);
                        }

                        predecessors[(next[successor] * axes) + axis] = row;
                    }
                }
            }

            level = next;
        }
    }

    public int Rows => sums.Count;

    /// <summary>The length of an array that holds one number a state.</summary>
    public int Size { get; private set; }

    public int Start(int row) => starts[row];

    public int Sum(int row) => sums[row];

    public int Total(int row, int axis) => coordinates[(row * axes) + axis];

    /// <summary>The sum of the log factors of the axes that pick the row; −∞ past the end of a factor.</summary>
    public double SharedFactor(int row, double[][] factors)
    {
        double sum = 0;
        for (int axis = 2; axis < axes; axis++)
        {
            int total = Total(row, axis);
            sum += total < factors[axis].Length ? factors[axis][total] : double.NegativeInfinity;
        }

        return sum;
    }

    /// <summary>Where the states with one unit fewer on an axis begin, in step with the row's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Source(int row, int axis)
    {
        if (axis < 2)
        {
            return starts[row] - axis;
        }

        int before = predecessors[(row * axes) + axis];
        return before >= 0 ? starts[before] : 0;
    }

    /// <summary>
    /// Splits the rows, keeping their order, into sets that never exchange units when only the given axes grow.
    /// </summary>
    public List<List<int>> Slices(int[] growing)
    {
        var slices = new List<List<int>>();
        var sliceOf = new List<int>[Rows];
        for (int row = 0; row < Rows; row++)
        {
            int before = -1;
            foreach (int axis in growing)
            {
                before = Math.Max(before, predecessors[(row * axes) + axis]);
            }

            if (before < 0)
            {
                slices.Add([]);
            }

            sliceOf[row] = before < 0 ? slices[^1] : sliceOf[before];
            sliceOf[row].Add(row);
        }

        return slices;
    }

    // Whole vectors can be read and written from any row's start, and an empty place follows to serve as the next row's
    // −1.
    private static int Padded(int length) =>
        ((length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count) + 1;

    private void Add(int[] totals, int sum, ExactPlan plan)
    {
        coordinates.AddRange(totals);
        predecessors.AddRange(Enumerable.Repeat(-1, axes));
        sums.Add(sum);
        starts.Add(Size);
        Size += Padded(plan.RowLength(sum, plan.Units));
    }

    private sealed class SameTotals : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] totals)
        {
            var hash = default(HashCode);
            hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(totals.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
