using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// The entries of Z = A⁻¹ that lie within a front, by Takahashi's recursion from the root down. Only the fronts on the
/// path to the current one are held, so the factor survives and no memory is added to it.
/// </summary>
internal sealed class SelectedInverse
{
    private const int Tile = 16;

    private readonly SparseCholesky factor;
    private readonly Action<Front, MatrixView> visit;
    private readonly CancellationToken cancellation;

    private SelectedInverse(SparseCholesky factor, Action<Front, MatrixView> visit, CancellationToken cancellation)
    {
        this.factor = factor;
        this.visit = visit;
        this.cancellation = cancellation;
    }

    /// <summary>
    /// Shows each front its square of Z, both triangles filled. Several fronts may be visited at once.
    /// </summary>
    public static void Visit(SparseCholesky factor, Action<Front, MatrixView> visit, CancellationToken cancellation) =>
        new SelectedInverse(factor, visit, cancellation).Descend(factor.Tree.Root, default);

    /// <summary>Finds the diagonal of Z and, for each clique's vector c, the entries of Z c on that clique.</summary>
    public static void Multiply(
        SparseCholesky factor,
        double[] vectors,
        double[] products,
        double[] diagonal,
        CancellationToken cancellation) =>
        Visit(
            factor, (front, inverse) => Record(factor.Tree, front, inverse, vectors, products, diagonal), cancellation);

    private void Descend(Front front, MatrixView parent)
    {
        cancellation.ThrowIfCancellationRequested();
        int k = front.Pivots.Length;
        int r = front.Below.Length;
        MatrixView inverse = factor.Schedule.Scratch(front, front.Order);
        Gather(parent, front.PlacesInParent, inverse.Block(k, k, r, r));
        Extend(factor.Panel(front), inverse, new ParallelContext(factor.Schedule.Threads(front), cancellation));
        visit(front, inverse);
        int threads = factor.Schedule.Forks(front) ? 2 : 1;
        Workers.For(front.Children.Length, threads, i => Descend(front.Children[i], inverse), cancellation);
    }

    // With Y = L₂₁ L₁₁⁻¹: Z₁₂ = −Y′ Z₂₂ and Z₁₁ = (L₁₁ L₁₁′)⁻¹ − Z₁₂ Y. Y borrows the room of Z₂₁.
    private static void Extend(MatrixView panel, MatrixView inverse, ParallelContext parallelism)
    {
        int k = panel.Columns;
        int r = panel.Rows - k;
        MatrixView corner = inverse.Block(0, 0, k, k);
        MatrixView below = inverse.Block(k, 0, r, k);
        MatrixView beside = inverse.Block(0, k, k, r);
        panel.CopyTo(inverse.Block(0, 0, k + r, k));
        Dense.SolveRight(corner, false, below, parallelism);
        Dense.Multiply(-1, below, true, inverse.Block(k, k, r, r), false, 0, beside, parallelism);
        Dense.InvertFromCholesky(corner, parallelism);
        Dense.MultiplyIntoLower(-1, beside, false, below, false, 1, corner, parallelism);
        Transpose(beside, below);
        for (int j = 0; j < k; j++)
        {
            for (int i = j + 1; i < k; i++)
            {
                corner[j, i] = corner[i, j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(MatrixView parent, int[] places, MatrixView target)
    {
        for (int j = 0; j < places.Length; j++)
        {
            ReadOnlySpan<double> source = parent.Column(places[j]);
            Span<double> column = target.Column(j)[..places.Length];
            for (int i = 0; i < places.Length; i++)
            {
                column[i] = source[places[i]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(MatrixView source, MatrixView target)
    {
        for (int first = 0; first < source.Columns; first += Tile)
        {
            int end = Math.Min(first + Tile, source.Columns);
            for (int i = 0; i < source.Rows; i++)
            {
                Span<double> column = target.Column(i);
                for (int j = first; j < end; j++)
                {
                    column[j] = source[i, j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Record(
        EliminationTree tree, Front front, MatrixView inverse, double[] vectors, double[] products, double[] diagonal)
    {
        for (int j = 0; j < front.Pivots.Length; j++)
        {
            diagonal[front.Pivots[j]] = inverse[j, j];
        }

        foreach (int clique in front.Cliques)
        {
            ReadOnlySpan<int> places = tree.Cliques.Part(tree.Places, clique);
            ReadOnlySpan<int> members = tree.Cliques.Part(tree.Members, clique)[..places.Length];
            for (int j = 0; j < places.Length; j++)
            {
                ReadOnlySpan<double> column = inverse.Column(places[j]);
                double sum = 0;
                for (int i = 0; i < places.Length; i++)
                {
                    sum += column[places[i]] * vectors[members[i]];
                }

                products[members[j]] = sum;
            }
        }
    }
}
