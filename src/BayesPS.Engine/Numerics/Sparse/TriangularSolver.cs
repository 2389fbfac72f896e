using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// Solves with a sparse factor or its transpose, sibling subtrees side by side. A front adds its children's updates in
/// one order, so no result depends on the number of threads.
/// </summary>
internal sealed class TriangularSolver(SparseCholesky factor, int threadLimit)
{
    /// <summary>A smaller factor is read in less time than a thread takes to wake.</summary>
    public const long MinSharedEntries = 300_000;

    private readonly int threads = factor.Tree.Entries < MinSharedEntries ? 1 : Workers.Limit(threadLimit);

    // Room for the rows of every front on a path from the root.
    private readonly int spaceLength = PathOrder(factor.Tree.Root);

    /// <summary>x ← L⁻¹x.</summary>
    public void SolveLower(double[] x) => Ascend(factor.Tree.Root, x, new double[spaceLength], threads);

    /// <summary>x ← L⁻ᵀx.</summary>
    public void SolveUpper(double[] x) => Descend(factor.Tree.Root, x, new double[spaceLength], threads);

    private static int PathOrder(Front front) => front.Order + front.Children.Select(PathOrder).DefaultIfEmpty().Max();

    private static bool Forks(Front front, int threads) => threads > 1 && front.Children.Length == 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUpdate(Front child, ReadOnlySpan<double> childRows, Span<double> rows)
    {
        ReadOnlySpan<double> update = childRows[child.Pivots.Length..];
        int[] places = child.PlacesInParent;
        for (int i = 0; i < places.Length; i++)
        {
            rows[places[i]] += update[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> values, int[] vertices, double[] x)
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            x[vertices[i]] = values[i];
        }
    }

    // Solves for the subtree's pivots, and leaves the front's rows at the start of the space: after the pivots, what
    // the subtree adds to the rows below.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ascend(Front front, double[] x, Span<double> space, int share)
    {
        Span<double> pivots = Vectors.Gather(x, front.Pivots, space);
        Span<double> below = space[pivots.Length..front.Order];
        below.Clear();
        double[][]? forked = Forks(front, share) ? AscendSideBySide(front.Children, x, share) : null;
        for (int i = 0; i < front.Children.Length; i++)
        {
            Span<double> childSpace = forked is null ? space[front.Order..] : forked[i];
            if (forked is null)
            {
                Ascend(front.Children[i], x, childSpace, share);
            }

            AddUpdate(front.Children[i], childSpace, space);
        }

        MatrixView panel = factor.Panel(front);
        DenseVector.Solve(panel.Block(0, 0, pivots.Length, pivots.Length), transpose: false, pivots);
        DenseVector.Multiply(-1, panel.Block(pivots.Length, 0, below.Length, pivots.Length), false, pivots, 1, below);
        Scatter(pivots, front.Pivots, x);
    }

    private double[][] AscendSideBySide(Front[] children, double[] x, int share)
    {
        double[][] spaces = [new double[spaceLength], new double[spaceLength]];
        Workers.For(2, 2, i => Ascend(children[i], x, spaces[i], (share + i) / 2), CancellationToken.None);
        return spaces;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(Front front, double[] x, Span<double> space, int share)
    {
        Span<double> pivots = Vectors.Gather(x, front.Pivots, space);
        Span<double> below = Vectors.Gather(x, front.Below, space[pivots.Length..]);
        MatrixView panel = factor.Panel(front);
        DenseVector.Multiply(-1, panel.Block(pivots.Length, 0, below.Length, pivots.Length), true, below, 1, pivots);
        DenseVector.Solve(panel.Block(0, 0, pivots.Length, pivots.Length), transpose: true, pivots);
        Scatter(pivots, front.Pivots, x);
        if (Forks(front, share))
        {
            DescendSideBySide(front.Children, x, share);
            return;
        }

        foreach (Front child in front.Children)
        {
            Descend(child, x, space, share);
        }
    }

    private void DescendSideBySide(Front[] children, double[] x, int share)
    {
        Workers.For(2, 2, DescendChild, CancellationToken.None);

        void DescendChild(int i) => Descend(children[i], x, new double[spaceLength], (share + i) / 2);
    }
}
