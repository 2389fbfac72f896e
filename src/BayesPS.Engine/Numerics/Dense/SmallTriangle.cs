using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// B ← B · T or B · T⁻¹ for a small triangle, a strip of three vectors of rows at a time. A lower triangle is an upper
/// one with its rows and columns in reverse.
/// </summary>
/// <remarks>
/// Either way, column j becomes own[j] · column j + others[j] · Σ_{k &lt; j} T[k, j] · column k. A solve runs forwards
/// over new columns, and a product backwards over old ones.
/// </remarks>
[SkipLocalsInit]
internal static unsafe class SmallTriangle<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private const int MaxStripRows = 24;

    private static int StripRows => 3 * TLanes.Count;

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

        // own[j] and others[j], interleaved.
        double* factors = stackalloc double[2 * Kernel.SmallOrder];
        for (int j = 0; j < order; j++)
        {
            double diagonal = *triangle.At(j, j);
            factors[2 * j] = solve ? 1 / diagonal : diagonal;
            factors[(2 * j) + 1] = solve ? -factors[2 * j] : 1;
        }

        // The strip starts on a cache line.
        double* room = stackalloc double[(MaxStripRows * Kernel.SmallOrder) + 8];
        double* strip = (double*)(((nint)room + 63) & -64);
        for (int row = 0; row < b.Rows; row += StripRows)
        {
            var rows = b.Block(row, 0, Math.Min(StripRows, b.Rows - row), order);
            Pack(rows, strip);
            ApplyToStrip(triangle, solve, factors, strip);
            Unpack(strip, rows);
        }
    }

    // Columns go in pairs, which share their reads of the earlier ones. An odd first column goes alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyToStrip(in Panel triangle, bool solve, double* factors, double* strip)
    {
        int single = triangle.Rows % 2;
        int pairs = triangle.Rows / 2;
        if (single == 1 && solve)
        {
            ScaleColumn(factors, strip);
        }

        for (int step = 0; step < pairs; step++)
        {
            int column = single + (2 * (solve ? step : pairs - 1 - step));
            CombinePair(triangle, solve, factors + (2 * column), strip, column);
        }

        if (single == 1 && !solve)
        {
            ScaleColumn(factors, strip);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ScaleColumn(double* factor, double* column)
    {
        for (int row = 0; row < StripRows; row += TLanes.Count)
        {
            TLanes.Store(TLanes.Multiply(TLanes.Broadcast(factor), TLanes.Load(column + row)), column + row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CombinePair(in Panel triangle, bool solve, double* factors, double* strip, int column)
    {
        TVector first0 = default;
        TVector first1 = default;
        TVector first2 = default;
        TVector second0 = default;
        TVector second1 = default;
        TVector second2 = default;
        double* entry = triangle.At(0, column);
        nint down = triangle.RowStep;
        nint across = triangle.ColumnStep;
        for (int k = 0; k < column; k++, entry += down, strip += StripRows)
        {
            TVector first = TLanes.Broadcast(entry);
            TVector second = TLanes.Broadcast(entry + across);
            Accumulate(first, second, strip, ref first0, ref second0);
            Accumulate(first, second, strip + TLanes.Count, ref first1, ref second1);
            Accumulate(first, second, strip + (2 * TLanes.Count), ref first2, ref second2);
        }

        TVector between = TLanes.Broadcast(entry + across);
        FinishPair(first0, second0, between, solve, factors, strip);
        FinishPair(first1, second1, between, solve, factors, strip + TLanes.Count);
        FinishPair(first2, second2, between, solve, factors, strip + (2 * TLanes.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        TVector first, TVector second, double* source, ref TVector firstSum, ref TVector secondSum)
    {
        TVector values = TLanes.Load(source);
        firstSum = TLanes.MultiplyAdd(first, values, firstSum);
        secondSum = TLanes.MultiplyAdd(second, values, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishPair(
        TVector firstSum, TVector secondSum, TVector between, bool solve, double* factors, double* first)
    {
        double* second = first + StripRows;
        TVector before = TLanes.Load(first);
        TVector after = Combine(before, firstSum, factors);
        secondSum = TLanes.MultiplyAdd(between, solve ? after : before, secondSum);
        TLanes.Store(after, first);
        TLanes.Store(Combine(TLanes.Load(second), secondSum, factors + 2), second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Combine(TVector own, TVector others, double* factors) =>
        TLanes.MultiplyAdd(TLanes.Broadcast(factors + 1), others, TLanes.Multiply(TLanes.Broadcast(factors), own));

    // A short strip is filled out with zeros.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(in Panel rows, double* strip)
    {
        int count = rows.Rows;
        nint down = rows.RowStep;
        nint across = rows.ColumnStep;
        double* source = rows.Start;
        for (double* end = strip + (rows.Columns * StripRows); strip < end; strip += StripRows, source += across)
        {
            if (down != 1)
            {
                for (int row = 0; row < StripRows; row++)
                {
                    strip[row] = row < count ? source[row * down] : 0;
                }

                continue;
            }

            for (int row = 0; row < StripRows; row += TLanes.Count)
            {
                TVector values = count == StripRows
                    ? TLanes.Load(source + row)
                    : TLanes.Load(source + row, 0, count - row);
                TLanes.Store(values, strip + row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(double* strip, in Panel rows)
    {
        int count = rows.Rows;
        nint down = rows.RowStep;
        nint across = rows.ColumnStep;
        double* target = rows.Start;
        for (double* end = strip + (rows.Columns * StripRows); strip < end; strip += StripRows, target += across)
        {
            if (down != 1)
            {
                for (int row = 0; row < count; row++)
                {
                    target[row * down] = strip[row];
                }

                continue;
            }

            for (int row = 0; row < StripRows; row += TLanes.Count)
            {
                if (count == StripRows)
                {
                    TLanes.Store(TLanes.Load(strip + row), target + row);
                }
                else
                {
                    TLanes.Store(TLanes.Load(strip + row), target + row, 0, count - row);
                }
            }
        }
    }
}
