using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>General and triangular products on pinned matrices, shared out among threads.</summary>
internal static unsafe class Products
{
    /// <summary>C += alpha · A · B; with <paramref name="lowerOnly"/>, just where row ≥ column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double alpha, Panel a, Panel b, Panel c, bool lowerOnly, ParallelContext parallelism)
    {
        if (c.RowStep != 1)
        {
            (a, b, c) = (b.Transposed, a.Transposed, c.Transposed);
        }

        int shares = parallelism.Shares(Area(c.Rows, c.Columns, lowerOnly) * a.Columns);
        if (shares == 1)
        {
            Kernel.For(parallelism).AddProduct(alpha, a, b, c, lowerOnly, parallelism.Cancellation);
        }
        else
        {
            AddInShares(alpha, a, b, c, lowerOnly, shares, parallelism);
        }
    }

    /// <summary>B ← B · T, or B · T⁻¹ when <paramref name="solve"/> is set. B's rows are independent, so threads share them.</summary>
    public static void ApplyTriangle(Panel triangle, bool upper, bool solve, Panel b, ParallelContext parallelism)
    {
        if (b.Rows == 0 || b.Columns == 0)
        {
            return;
        }

        int shares = parallelism.Shares(0.5 * b.Rows * b.Columns * b.Columns);
        if (shares == 1)
        {
            ApplyByHalves(triangle, upper, solve, b, parallelism.Serial);
        }
        else
        {
            ApplyInShares(triangle, upper, solve, b, shares, parallelism);
        }
    }

    /// <summary>C ← beta · C. A beta of zero overwrites, so that C may start as anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double beta, Panel c, bool lowerOnly)
    {
        for (int column = 0; beta != 1 && column < c.Columns; column++)
        {
            int first = lowerOnly ? Math.Min(column, c.Rows) : 0;
            DenseVector.Scale(beta, new Span<double>(c.At(first, column), c.Rows - first));
        }
    }

    private static double Area(int rows, int columns, bool lowerOnly) =>
        lowerOnly ? Math.Min(rows, columns) * (rows - (0.5 * Math.Min(rows, columns))) : (double)rows * columns;

    private static void AddInShares(double alpha, Panel a, Panel b, Panel c, bool lowerOnly, int shares, ParallelContext parallelism)
    {
        bool byRows = !lowerOnly && c.Rows > c.Columns;
        Workers.For(shares, shares, AddShare, parallelism.Cancellation);

        void AddShare(int share)
        {
            int from = Boundary(share), count = Boundary(share + 1) - from;
            int row = byRows || lowerOnly ? from : 0, rows = byRows ? count : c.Rows - row;
            int column = byRows ? 0 : from, columns = byRows ? c.Columns : count;
            Kernel.For(parallelism).AddProduct(alpha, a.Block(row, 0, rows, a.Columns), b.Block(0, column, b.Rows, columns), c.Block(row, column, rows, columns), lowerOnly, parallelism.Cancellation);
        }

        // The first j columns of a lower trapezium hold j (rows − j/2) elements; shares are of equal area.
        int Boundary(int share) => !lowerOnly ? EvenBoundary(byRows ? c.Rows : c.Columns, share, shares)
            : share == shares ? Math.Min(c.Rows, c.Columns)
            : (int)(c.Rows - Math.Sqrt(((double)c.Rows * c.Rows) - (2 * Area(c.Rows, c.Columns, true) * share / shares))) / 6 * 6;
    }

    private static int EvenBoundary(int length, int share, int shares) => share == shares ? length : (int)((long)length * share / shares) / 8 * 8;

    private static void ApplyInShares(Panel triangle, bool upper, bool solve, Panel b, int shares, ParallelContext parallelism)
    {
        Workers.For(shares, shares, ApplyShare, parallelism.Cancellation);

        void ApplyShare(int share)
        {
            int from = EvenBoundary(b.Rows, share, shares);
            ApplyByHalves(triangle, upper, solve, b.Block(from, 0, EvenBoundary(b.Rows, share + 1, shares) - from, b.Columns), parallelism.Serial);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyByHalves(Panel triangle, bool upper, bool solve, Panel b, ParallelContext parallelism)
    {
        int order = triangle.Rows;
        if (order <= Kernel.SmallOrder)
        {
            Kernel.For(parallelism).ApplySmallTriangle(triangle, upper, solve, b);
            return;
        }

        // One half of B's columns feeds the other through the triangle's off-diagonal block.
        int cut = Kernel.Cut(order);
        var (feeder, feeders, fed, feds) = upper ? (0, cut, cut, order - cut) : (cut, order - cut, 0, cut);
        var (first, firsts, second, seconds) = solve ? (feeder, feeders, fed, feds) : (fed, feds, feeder, feeders);
        ApplyByHalves(triangle.Block(first, first, firsts, firsts), upper, solve, b.Block(0, first, b.Rows, firsts), parallelism);
        Add(solve ? -1 : 1, b.Block(0, feeder, b.Rows, feeders), triangle.Block(feeder, fed, feeders, feds), b.Block(0, fed, b.Rows, feds), false, parallelism);
        ApplyByHalves(triangle.Block(second, second, seconds, seconds), upper, solve, b.Block(0, second, b.Rows, seconds), parallelism);
    }
}
