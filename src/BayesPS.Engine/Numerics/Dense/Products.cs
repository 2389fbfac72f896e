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

    /// <summary>
    /// B ← B · T, or B · T⁻¹ when <paramref name="solve"/> is set. B's rows are independent, so threads share them.
    /// </summary>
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

    private static void AddInShares(
        double alpha, Panel a, Panel b, Panel c, bool lowerOnly, int shares, ParallelContext parallelism)
    {
        bool byRows = !lowerOnly && c.Rows > c.Columns;
        Workers.For(shares, shares, AddShare, parallelism.Cancellation);

        void AddShare(int share)
        {
            int from = Boundary(share);
            int count = Boundary(share + 1) - from;
            int row = byRows || lowerOnly ? from : 0;
            int rows = byRows ? count : c.Rows - row;
            int column = byRows ? 0 : from;
            int columns = byRows ? c.Columns : count;
            var left = a.Block(row, 0, rows, a.Columns);
            var right = b.Block(0, column, b.Rows, columns);
            var target = c.Block(row, column, rows, columns);
            Kernel.For(parallelism).AddProduct(alpha, left, right, target, lowerOnly, parallelism.Cancellation);
        }

        // The first j columns of a lower trapezium hold j (rows − j/2) elements; shares are of equal area.
        int Boundary(int share)
        {
            if (!lowerOnly)
            {
                return EvenBoundary(byRows ? c.Rows : c.Columns, share, shares);
            }

            if (share == shares)
            {
                return Math.Min(c.Rows, c.Columns);
            }

            double doubledArea = 2 * Area(c.Rows, c.Columns, true) * share / shares;
            return (int)(c.Rows - Math.Sqrt(((double)c.Rows * c.Rows) - doubledArea)) / 6 * 6;
        }
    }

    private static int EvenBoundary(int length, int share, int shares) =>
        share == shares ? length : (int)((long)length * share / shares) / 8 * 8;

    private static void ApplyInShares(
        Panel triangle, bool upper, bool solve, Panel b, int shares, ParallelContext parallelism)
    {
        Workers.For(shares, shares, ApplyShare, parallelism.Cancellation);

        void ApplyShare(int share)
        {
            int from = EvenBoundary(b.Rows, share, shares);
            int count = EvenBoundary(b.Rows, share + 1, shares) - from;
            ApplyByHalves(triangle, upper, solve, b.Block(from, 0, count, b.Columns), parallelism.Serial);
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

        // One half of B's columns, the source, enters the other through the triangle's off-diagonal block.
        int cut = Kernel.Cut(order);
        (int Start, int Count) leading = (0, cut);
        (int Start, int Count) trailing = (cut, order - cut);
        var source = upper ? leading : trailing;
        var target = upper ? trailing : leading;
        var first = solve ? source : target;
        var second = solve ? target : source;

        var firstTriangle = triangle.Block(first.Start, first.Start, first.Count, first.Count);
        ApplyByHalves(firstTriangle, upper, solve, b.Block(0, first.Start, b.Rows, first.Count), parallelism);

        var sourceColumns = b.Block(0, source.Start, b.Rows, source.Count);
        var offDiagonal = triangle.Block(source.Start, target.Start, source.Count, target.Count);
        var targetColumns = b.Block(0, target.Start, b.Rows, target.Count);
        Add(solve ? -1 : 1, sourceColumns, offDiagonal, targetColumns, false, parallelism);

        var secondTriangle = triangle.Block(second.Start, second.Start, second.Count, second.Count);
        ApplyByHalves(secondTriangle, upper, solve, b.Block(0, second.Start, b.Rows, second.Count), parallelism);
    }
}
