using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// The entries of Z = A⁻¹ that lie within a front, by Takahashi's recursion from the root down. Only the fronts on the
/// path to the current one are held, so the factor survives and no memory is added to it.
/// </summary>
internal sealed class SelectedInverse
{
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
        Gather(parent, front, inverse.Block(k, k, r, r));
        factor.Panel(front).CopyTo(inverse.Block(0, 0, front.Order, k));
        Dense.ExtendInverse(inverse, k, new ParallelContext(factor.Schedule.Threads(front), cancellation));
        visit(front, inverse);
        int threads = factor.Schedule.Forks(front) ? 2 : 1;
        Workers.For(front.Children.Length, threads, i => Descend(front.Children[i], inverse), cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void Gather(MatrixView parent, Front front, MatrixView target)
    {
        int[] places = front.PlacesInParent;
        int[] runEnds = front.RunEnds;
        for (int j = 0; j < places.Length; j++)
        {
            fixed (double* source = parent.Column(places[j]), column = target.Column(j))
            {
                int start = 0;
                foreach (int end in runEnds)
                {
                    Copy(source + places[start], column + start, end - start);
                    start = end;
                }
            }
        }
    }

    // Most runs are too short to be worth a call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Copy(double* source, double* target, nint length)
    {
        nint i = 0;
        for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.Load(source + i).Store(target + i);
        }

        for (; i < length; i++)
        {
            target[i] = source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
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
