using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Matrix multiplication in cache-sized blocks. A tile of two vectors by six columns keeps its twelve sums in
/// registers. An operand that many tiles will read is first copied into the order in which they read it; packed or not,
/// each sum is the same to the last bit.
/// </summary>
[SkipLocalsInit]
internal static unsafe class PackedProduct<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private const int TileColumns = 6;

    // Up to these sizes of C, an operand is read too few times to repay its packing. Columns of B that are contiguous
    // are never packed.
    private const int MaxUnpackedColumns = 96;
    private const int MaxUnpackedRows = 128;

    private static int TileRows => 2 * TLanes.Count;

    // Inlined into its small caller, it would run with the profiler's counters in its loops for a session's first
    // seconds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Add(double alpha, Panel a, Panel b, Panel c, bool lowerOnly, CancellationToken cancellation)
    {
        using var space = PackingSpace.Rent();
        bool packA = a.RowStep != 1 || c.Columns > MaxUnpackedColumns;
        bool packB = b.RowStep != 1 && c.Rows > MaxUnpackedRows;
        for (int column = 0; column < c.Columns; column += PackingSpace.Width)
        {
            int width = Math.Min(PackingSpace.Width, c.Columns - column);
            for (int inner = 0; inner < a.Columns; inner += PackingSpace.Depth)
            {
                cancellation.ThrowIfCancellationRequested();
                int depth = Math.Min(PackingSpace.Depth, a.Columns - inner);
                Slivers right = CutColumns(b.Block(inner, column, depth, width), packB, space.Right);
                for (int row = lowerOnly ? column : 0; row < c.Rows; row += PackingSpace.Height)
                {
                    int height = Math.Min(PackingSpace.Height, c.Rows - row);
                    Slivers left = CutRows(a.Block(row, inner, height, depth), packA, space.Left);
                    Panel target = c.Block(row, column, height, width);
                    AddBlock(alpha, left, right, depth, target, lowerOnly ? row - column : width);
                }
            }
        }
    }

    // Element (i, j) of the block is wanted when j ≤ i + diagonal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(double alpha, in Slivers a, in Slivers b, int depth, in Panel c, int diagonal)
    {
        double* edge = stackalloc double[16 * TileColumns];
        for (int column = 0; column < Math.Min(c.Columns, c.Rows + diagonal); column += TileColumns)
        {
            int width = Math.Min(TileColumns, c.Columns - column);
            bool wholeWidth = width == TileColumns;
            double* right = wholeWidth ? b.Start + (column * b.Step) : b.Remainder;
            nint rightDown = wholeWidth ? b.DepthStep : TileColumns;
            nint rightAcross = wholeWidth ? b.LaneStep : 1;
            for (int row = Math.Max(0, column - diagonal) / TileRows * TileRows; row < c.Rows; row += TileRows)
            {
                int height = Math.Min(TileRows, c.Rows - row);
                bool wholeHeight = height == TileRows;
                double* left = wholeHeight ? a.Start + (row * a.Step) : a.Remainder;
                nint leftAcross = wholeHeight ? a.DepthStep : TileRows;
                double* target = c.Start + row + (column * c.ColumnStep);
                if (wholeHeight && wholeWidth && column + TileColumns - 1 <= row + diagonal)
                {
                    AddTile(alpha, left, leftAcross, right, rightDown, rightAcross, depth, target, c.ColumnStep);
                    continue;
                }

                for (int i = 0; i < TileRows * TileColumns; i += TLanes.Count)
                {
                    TLanes.Store(default, edge + i);
                }

                AddTile(alpha, left, leftAcross, right, rightDown, rightAcross, depth, edge, TileRows);
                for (int j = 0; j < width; j++)
                {
                    AddPart(edge + (j * TileRows), target + (j * c.ColumnStep), column + j - diagonal - row, height);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(
        double alpha, double* a, nint aAcross, double* b, nint bDown, nint bAcross, int depth, double* c, nint cAcross)
    {
        TVector top0 = default;
        TVector top1 = default;
        TVector top2 = default;
        TVector top3 = default;
        TVector top4 = default;
        TVector top5 = default;
        TVector low0 = default;
        TVector low1 = default;
        TVector low2 = default;
        TVector low3 = default;
        TVector low4 = default;
        TVector low5 = default;
        double* fourth = b + (3 * bAcross);
        nint twice = 2 * bAcross;
        for (; depth > 0; depth--, a += aAcross, b += bDown, fourth += bDown)
        {
            TVector top = TLanes.Load(a);
            TVector low = TLanes.Load(a + TLanes.Count);
            Accumulate(top, low, b, ref top0, ref low0);
            Accumulate(top, low, b + bAcross, ref top1, ref low1);
            Accumulate(top, low, b + twice, ref top2, ref low2);
            Accumulate(top, low, fourth, ref top3, ref low3);
            Accumulate(top, low, fourth + bAcross, ref top4, ref low4);
            Accumulate(top, low, fourth + twice, ref top5, ref low5);
        }

        TVector scale = TLanes.Broadcast(&alpha);
        AddColumn(scale, top0, low0, c);
        AddColumn(scale, top1, low1, c + cAcross);
        AddColumn(scale, top2, low2, c + (2 * cAcross));
        AddColumn(scale, top3, low3, c + (3 * cAcross));
        AddColumn(scale, top4, low4, c + (4 * cAcross));
        AddColumn(scale, top5, low5, c + (5 * cAcross));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(TVector top, TVector low, double* factor, ref TVector topSum, ref TVector lowSum)
    {
        TVector spread = TLanes.Broadcast(factor);
        topSum = TLanes.MultiplyAdd(top, spread, topSum);
        lowSum = TLanes.MultiplyAdd(low, spread, lowSum);
    }

    // Not fused, so that a tile at an edge, which is added in two steps, rounds as any other does.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(TVector scale, TVector top, TVector low, double* column)
    {
        double* second = column + TLanes.Count;
        TVector topSum = TLanes.Add(TLanes.Load(column), TLanes.Multiply(scale, top));
        TVector lowSum = TLanes.Add(TLanes.Load(second), TLanes.Multiply(scale, low));
        TLanes.Store(topSum, column);
        TLanes.Store(lowSum, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPart(double* source, double* target, int from, int to)
    {
        for (int i = 0; i < to; i += TLanes.Count)
        {
            TVector sum = TLanes.Add(TLanes.Load(target + i, from - i, to - i), TLanes.Load(source + i));
            TLanes.Store(sum, target + i, from - i, to - i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Slivers CutRows(in Panel a, bool pack, double* space)
    {
        int whole = a.Rows / TileRows * TileRows;
        int depth = a.Columns;
        double* remainder = space + (whole * depth);
        if (a.RowStep != 1)
        {
            PackTransposedRows(a.Block(0, 0, whole, depth), space);
            PackRemainder(a.Block(whole, 0, a.Rows - whole, depth), TileRows, remainder);
            return new(space, depth, TileRows, 1, remainder);
        }

        for (int k = 0; pack && k < depth; k++)
        {
            double* source = a.Start + (k * a.ColumnStep);
            double* target = space + (k * TileRows);
            for (double* end = source + whole; source < end; source += TileRows, target += TileRows * depth)
            {
                TLanes.Store(TLanes.Load(source), target);
                TLanes.Store(TLanes.Load(source + TLanes.Count), target + TLanes.Count);
            }
        }

        int rest = a.Rows - whole;
        for (int k = 0; rest > 0 && k < depth; k++)
        {
            double* source = a.Start + whole + (k * a.ColumnStep);
            double* target = remainder + (k * TileRows);
            TLanes.Store(TLanes.Load(source, 0, rest), target);
            TLanes.Store(TLanes.Load(source + TLanes.Count, 0, rest - TLanes.Count), target + TLanes.Count);
        }

        return pack ? new(space, depth, TileRows, 1, remainder) : new(a.Start, 1, a.ColumnStep, 1, remainder);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackTransposedRows(Panel a, double* packed)
    {
        nint step = a.RowStep;
        for (int row = 0; row < a.Rows; row += 4)
        {
            double* source = a.At(row, 0);
            double* target = packed + (row / TileRows * TileRows * a.Columns) + (row % TileRows);
            for (double* end = source + a.Columns; source < end; source++, target += TileRows)
            {
                target[0] = source[0];
                target[1] = source[step];
                target[2] = source[2 * step];
                target[3] = source[3 * step];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Slivers CutColumns(in Panel b, bool pack, double* space)
    {
        int whole = b.Columns / TileColumns * TileColumns;
        int depth = b.Rows;
        double* remainder = space + (pack ? whole * depth : 0);
        PackRemainder(b.Block(0, whole, depth, b.Columns - whole).Transposed, TileColumns, remainder);
        if (!pack)
        {
            return new(b.Start, b.ColumnStep, b.RowStep, b.ColumnStep, remainder);
        }

        PackTransposedColumns(b.Block(0, 0, depth, whole), space);
        return new(space, depth, TileColumns, 1, remainder);
    }

    // Eight rows at a time, so that both the reads and the writes use whole cache lines.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackTransposedColumns(Panel b, double* packed)
    {
        for (int first = 0; first < b.Rows; first += 8)
        {
            int count = Math.Min(8, b.Rows - first);
            for (int column = 0; column < b.Columns; column += TileColumns)
            {
                double* source = b.Start + (first * b.RowStep) + column;
                double* target = packed + (column * b.Rows) + (first * TileColumns);
                for (int k = 0; k < count; k++, source += b.RowStep, target += TileColumns)
                {
                    Unsafe.CopyBlockUnaligned(target, source, TileColumns * sizeof(double));
                }
            }
        }
    }

    // The last, short sliver is filled out with zeros, so that a tile never needs to know.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackRemainder(Panel sliver, int fullRows, double* packed)
    {
        if (sliver.Rows == 0)
        {
            return;
        }

        new Span<double>(packed, fullRows * sliver.Columns).Clear();
        for (int row = 0; row < sliver.Rows; row++)
        {
            double* source = sliver.At(row, 0);
            double* target = packed + row;
            for (int k = 0; k < sliver.Columns; k++, source += sliver.ColumnStep, target += fullRows)
            {
                *target = *source;
            }
        }
    }

    // The rows of A, or the columns of B, that one tile reads. The sliver from row or column i on begins at
    // Start + i · Step; within it, DepthStep runs along the sum and LaneStep across it. A short last one is packed.
    private readonly struct Slivers(double* start, nint step, nint depthStep, nint laneStep, double* remainder)
    {
        public readonly double* Start = start;
        public readonly nint Step = step;
        public readonly nint DepthStep = depthStep;
        public readonly nint LaneStep = laneStep;
        public readonly double* Remainder = remainder;
    }
}
