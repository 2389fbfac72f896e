using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// B ← B · T or B · T⁻¹ for a small triangle, a strip of four vectors of rows at a time. A lower triangle is an upper
/// one with its rows and columns in reverse.
/// </summary>
[SkipLocalsInit]
internal static unsafe class SmallTriangle<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private static int StripRows => 4 * TLanes.Count;

    // Inlined into its small caller, it would run with the profiler's counters in its loops for a session's first
    // seconds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Apply(Panel triangle, bool upper, bool solve, Panel b)
    {
        int order = triangle.Rows;
        int last = order - 1;
        if (!upper)
        {
            triangle = new Panel(triangle.At(last, last), order, order, -triangle.RowStep, -triangle.ColumnStep);
            b = new Panel(b.At(0, last), b.Rows, order, b.RowStep, -b.ColumnStep);
        }

        // Either way, column j becomes Σ_{k ≤ j} weight[k, j] · column k: a solve runs forwards over new columns,
        // a product backwards over old ones.
        double* strip = PackingSpace.Get();
        double* weights = strip + (StripRows * Kernel.SmallOrder);
        for (int j = 0; j < order; j++)
        {
            double diagonal = *triangle.At(j, j);
            double scale = solve ? -1 / diagonal : 1;
            for (int k = 0; k < j; k++)
            {
                weights[k + (j * Kernel.SmallOrder)] = scale * *triangle.At(k, j);
            }

            weights[j + (j * Kernel.SmallOrder)] = solve ? -scale : diagonal;
        }

        for (int row = 0; row < b.Rows; row += StripRows)
        {
            var rows = b.Block(row, 0, Math.Min(StripRows, b.Rows - row), order);
            var packed = new Panel(strip, rows.Rows, order, 1, StripRows);
            if (rows.Rows < StripRows)
            {
                new Span<double>(strip, StripRows * order).Clear();
            }

            Copy(rows, packed);
            for (int step = 0; step < order; step++)
            {
                int j = solve ? step : last - step;
                Combine(strip, weights + (j * Kernel.SmallOrder), j);
            }

            Copy(packed, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(double* strip, double* weights, int column)
    {
        TVector sum0 = default;
        TVector sum1 = default;
        TVector sum2 = default;
        TVector sum3 = default;
        for (double* end = weights + column; weights <= end; weights++, strip += StripRows)
        {
            TVector weight = TLanes.Broadcast(weights);
            sum0 = TLanes.MultiplyAdd(weight, TLanes.Load(strip), sum0);
            sum1 = TLanes.MultiplyAdd(weight, TLanes.Load(strip + TLanes.Count), sum1);
            sum2 = TLanes.MultiplyAdd(weight, TLanes.Load(strip + (2 * TLanes.Count)), sum2);
            sum3 = TLanes.MultiplyAdd(weight, TLanes.Load(strip + (3 * TLanes.Count)), sum3);
        }

        strip -= StripRows;
        TLanes.Store(sum0, strip);
        TLanes.Store(sum1, strip + TLanes.Count);
        TLanes.Store(sum2, strip + (2 * TLanes.Count));
        TLanes.Store(sum3, strip + (3 * TLanes.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy(Panel from, Panel to)
    {
        nint read = from.RowStep;
        nint write = to.RowStep;
        int vectorRows = read == 1 && write == 1 ? from.Rows / TLanes.Count * TLanes.Count : 0;
        for (int column = 0; column < from.Columns; column++)
        {
            double* source = from.At(0, column);
            double* target = to.At(0, column);
            int row = 0;
            for (; row < vectorRows; row += TLanes.Count, source += TLanes.Count, target += TLanes.Count)
            {
                TLanes.Store(TLanes.Load(source), target);
            }

            for (; row < from.Rows; row++, source += read, target += write)
            {
                *target = *source;
            }
        }
    }
}
