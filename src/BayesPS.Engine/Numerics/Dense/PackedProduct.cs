using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Matrix multiplication in cache-sized blocks. Operands are copied into the order in which a tile reads them, and a
/// tile of two vectors by six columns keeps its twelve sums in registers.
/// </summary>
[SkipLocalsInit]
internal static unsafe class PackedProduct<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private const int TileColumns = 6;

    private static int TileRows => 2 * TLanes.Count;

    // Inlined into its small caller, it would run with the profiler's counters in its loops for a session's first
    // seconds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Add(double alpha, Panel a, Panel b, Panel c, bool lowerOnly, CancellationToken cancellation)
    {
        double* packedA = PackingSpace.Get();
        double* packedB = packedA + (PackingSpace.Height * PackingSpace.Depth);
        for (int column = 0; column < c.Columns; column += PackingSpace.Width)
        {
            int width = Math.Min(PackingSpace.Width, c.Columns - column);
            for (int inner = 0; inner < a.Columns; inner += PackingSpace.Depth)
            {
                cancellation.ThrowIfCancellationRequested();
                int depth = Math.Min(PackingSpace.Depth, a.Columns - inner);
                PackColumns(alpha, b.Block(inner, column, depth, width), packedB);
                for (int row = lowerOnly ? column : 0; row < c.Rows; row += PackingSpace.Height)
                {
                    int height = Math.Min(PackingSpace.Height, c.Rows - row);
                    PackRows(a.Block(row, inner, height, depth), packedA);
                    AddBlock(
                        packedA, packedB, depth, c.Block(row, column, height, width), lowerOnly ? row - column : width);
                }
            }
        }
    }

    // Element (i, j) of the block is wanted when j ≤ i + reach.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(double* packedA, double* packedB, int depth, Panel c, int reach)
    {
        double* edge = stackalloc double[16 * TileColumns];
        for (int column = 0; column < Math.Min(c.Columns, c.Rows + reach); column += TileColumns)
        {
            int width = Math.Min(TileColumns, c.Columns - column);
            for (int row = Math.Max(0, column - reach) / TileRows * TileRows; row < c.Rows; row += TileRows)
            {
                int height = Math.Min(TileRows, c.Rows - row);
                double* target = c.Start + row + (column * c.ColumnStep);
                if (height == TileRows && width == TileColumns && column + TileColumns - 1 <= row + reach)
                {
                    AddTile(packedA + (row * depth), packedB + (column * depth), depth, target, c.ColumnStep);
                    continue;
                }

                for (int i = 0; i < TileRows * TileColumns; i += TLanes.Count)
                {
                    TLanes.Store(default, edge + i);
                }

                AddTile(packedA + (row * depth), packedB + (column * depth), depth, edge, TileRows);
                for (int j = 0; j < width; j++)
                {
                    for (int i = Math.Max(0, column + j - reach - row); i < height; i++)
                    {
                        target[i + (j * c.ColumnStep)] += edge[i + (j * TileRows)];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(double* a, double* b, int depth, double* c, nint step)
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
        for (double* end = b + (depth * TileColumns); b < end; a += TileRows, b += TileColumns)
        {
            TVector top = TLanes.Load(a);
            TVector low = TLanes.Load(a + TLanes.Count);
            Accumulate(top, low, b, ref top0, ref low0);
            Accumulate(top, low, b + 1, ref top1, ref low1);
            Accumulate(top, low, b + 2, ref top2, ref low2);
            Accumulate(top, low, b + 3, ref top3, ref low3);
            Accumulate(top, low, b + 4, ref top4, ref low4);
            Accumulate(top, low, b + 5, ref top5, ref low5);
        }

        AddColumn(top0, low0, c);
        AddColumn(top1, low1, c += step);
        AddColumn(top2, low2, c += step);
        AddColumn(top3, low3, c += step);
        AddColumn(top4, low4, c += step);
        AddColumn(top5, low5, c + step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(TVector top, TVector low, double* factor, ref TVector topSum, ref TVector lowSum)
    {
        TVector spread = TLanes.Broadcast(factor);
        topSum = TLanes.MultiplyAdd(top, spread, topSum);
        lowSum = TLanes.MultiplyAdd(low, spread, lowSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(TVector top, TVector low, double* column)
    {
        TLanes.Store(TLanes.Add(TLanes.Load(column), top), column);
        TLanes.Store(TLanes.Add(TLanes.Load(column + TLanes.Count), low), column + TLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackRows(Panel a, double* packed)
    {
        int whole = a.Rows / TileRows * TileRows;
        int depth = a.Columns;
        if (a.RowStep == 1)
        {
            for (int k = 0; k < depth; k++)
            {
                double* source = a.Start + (k * a.ColumnStep);
                double* target = packed + (k * TileRows);
                for (double* end = source + whole; source < end; source += TileRows, target += TileRows * depth)
                {
                    TLanes.Store(TLanes.Load(source), target);
                    TLanes.Store(TLanes.Load(source + TLanes.Count), target + TLanes.Count);
                }
            }
        }
        else
        {
            nint step = a.RowStep;
            for (int row = 0; row < whole; row += 4)
            {
                double* source = a.At(row, 0);
                double* target = packed + (row / TileRows * TileRows * depth) + (row % TileRows);
                for (double* end = source + depth; source < end; source++, target += TileRows)
                {
                    (target[0], target[1], target[2], target[3]) =
                        (source[0], source[step], source[2 * step], source[3 * step]);
                }
            }
        }

        PackRemainder(1, a.Block(whole, 0, a.Rows - whole, depth), TileRows, packed + (whole * depth));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackColumns(double alpha, Panel b, double* packed)
    {
        int whole = b.Columns / TileColumns * TileColumns;
        nint step = b.ColumnStep;
        nint down = b.RowStep;
        for (int column = 0; column < whole; column += TileColumns)
        {
            double* first = b.At(0, column);
            double* second = first + (3 * step);
            double* end = packed + (b.Rows * TileColumns);
            for (; packed < end; packed += TileColumns, first += down, second += down)
            {
                (packed[0], packed[1], packed[2]) = (alpha * first[0], alpha * first[step], alpha * first[2 * step]);
                (packed[3], packed[4], packed[5]) = (alpha * second[0], alpha * second[step], alpha * second[2 * step]);
            }
        }

        PackRemainder(alpha, b.Block(0, whole, b.Rows, b.Columns - whole).Transposed, TileColumns, packed);
    }

    // The last, short sliver is filled out with zeros, so that a tile never needs to know.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackRemainder(double alpha, Panel sliver, int fullRows, double* packed)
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
                *target = alpha * *source;
            }
        }
    }
}
