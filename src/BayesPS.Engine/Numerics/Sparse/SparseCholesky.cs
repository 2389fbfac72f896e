using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// The multifrontal Cholesky factor of A = Σ c c′ + diag(d). A itself is never formed: each vector c is added straight
/// into the dense front that holds its clique. No result depends on the number of threads.
/// </summary>
internal sealed class SparseCholesky
{
    private readonly Lazy<MatrixView[]> panels;
    private readonly TriangularSolver solver;
    private volatile bool failed;

    /// <summary>
    /// Takes no large memory until the first factorisation, so that <see cref="Bytes"/> can be checked first.
    /// </summary>
    public SparseCholesky(EliminationTree tree, int threads)
    {
        Tree = tree;
        Schedule = new FrontSchedule(tree, threads);
        solver = new TriangularSolver(this, threads);
        panels = new(() => [.. tree.Fronts.Select(front => MatrixView.Allocate(front.Order, front.Pivots.Length))]);
    }

    public EliminationTree Tree { get; }

    public FrontSchedule Schedule { get; }

    /// <summary>
    /// The memory of the factor and of the scratch space, which <see cref="SelectedInverse"/> shares.
    /// </summary>
    public long Bytes => sizeof(double) * (Tree.Entries + Schedule.Entries);

    /// <summary>The columns of the factor for one front's pivots.</summary>
    public MatrixView Panel(Front front) => panels.Value[front.Index];

    /// <summary>
    /// Factors A, or gives false if it is not positive definite. Cliques past the end of <paramref name="vectors"/> add
    /// nothing.
    /// </summary>
    public bool Factor(double[] vectors, double[] diagonal, CancellationToken cancellation)
    {
        failed = false;
        Eliminate(Tree.Root, vectors, diagonal, cancellation);
        return !failed;
    }

    /// <summary>log det A.</summary>
    public double LogDeterminant() => 2 * Tree.Fronts.Sum(front =>
    {
        MatrixView panel = Panel(front);
        double sum = 0;
        for (int j = 0; j < panel.Columns; j++)
        {
            sum += Math.Log(panel[j, j]);
        }

        return sum;
    });

    /// <summary>x ← A⁻¹x. Several threads may solve at once.</summary>
    public void Solve(double[] x)
    {
        solver.SolveLower(x);
        solver.SolveUpper(x);
    }

    /// <summary>x ← L⁻ᵀx, which turns independent standard normals into a draw with covariance A⁻¹.</summary>
    public void SolveUpper(double[] x) => solver.SolveUpper(x);

    // Fills the front's panel, and leaves in its scratch space what the subtree adds to the rows below.
    private void Eliminate(Front front, double[] vectors, double[] diagonal, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int k = front.Pivots.Length;
        int r = front.Below.Length;
        MatrixView panel = Panel(front);
        MatrixView update = Schedule.Scratch(front, r);
        bool forks = Schedule.Forks(front);
        if (forks)
        {
            Workers.For(2, 2, i => Eliminate(front.Children[i], vectors, diagonal, cancellation), cancellation);
        }

        Assemble(front, vectors, diagonal, panel, update);
        foreach (Front child in front.Children)
        {
            if (!forks)
            {
                Eliminate(child, vectors, diagonal, cancellation);
            }

            AddChild(Schedule.Scratch(child, child.Below.Length), child, panel, update);
        }

        var parallelism = new ParallelContext(Schedule.Threads(front), cancellation);
        MatrixView pivots = panel.Block(0, 0, k, k);
        MatrixView below = panel.Block(k, 0, r, k);
        if (failed || !Dense.Cholesky(pivots, parallelism))
        {
            failed = true;
            return;
        }

        Dense.SolveRight(pivots, true, below, parallelism);
        Dense.RankUpdate(-1, below, false, 1, update, parallelism);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Assemble(Front front, double[] vectors, double[] diagonal, MatrixView panel, MatrixView update)
    {
        panel.Clear();
        for (int j = 0; j < update.Columns; j++)
        {
            update.Column(j)[j..].Clear();
        }

        for (int j = 0; j < panel.Columns; j++)
        {
            panel[j, j] = diagonal[front.Pivots[j]];
        }

        double[] sorted = new double[front.Order];
        foreach (int clique in front.Cliques)
        {
            if (Tree.Cliques.Starts[clique] >= vectors.Length)
            {
                break;
            }

            ReadOnlySpan<int> places = Tree.Cliques.Part(Tree.Places, clique);
            Span<double> vector = Vectors.Gather(vectors, Tree.Cliques.Part(Tree.Members, clique), sorted);
            for (int j = 0; j < places.Length; j++)
            {
                Span<double> column = Column(places[j], panel, update, out int first);
                ScatterAdd(places[j..], first, vector[j..], vector[j], column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void AddChild(MatrixView childUpdate, Front child, MatrixView panel, MatrixView update)
    {
        int[] places = child.PlacesInParent;
        ReadOnlySpan<int> runEnds = child.RunEnds;
        for (int j = 0; j < places.Length; j++)
        {
            if (runEnds[0] == j)
            {
                runEnds = runEnds[1..];
            }

            fixed (double* source = childUpdate.Column(j), target = Column(places[j], panel, update, out int first))
            {
                int start = j;
                foreach (int end in runEnds)
                {
                    DenseVector.AddScaled(1, source + start, target + (places[start] - first), end - start);
                    start = end;
                }
            }
        }
    }

    // Four loads go before their stores, as a load may have to wait until the address of every earlier store is known.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ScatterAdd(
        ReadOnlySpan<int> places, int first, ReadOnlySpan<double> source, double scale, Span<double> target)
    {
        for (; places.Length >= 4 && source.Length >= 4; places = places[4..], source = source[4..])
        {
            ref double a = ref target[places[0] - first];
            ref double b = ref target[places[1] - first];
            ref double c = ref target[places[2] - first];
            ref double d = ref target[places[3] - first];
            (a, b, c, d) =
                (a + (scale * source[0]), b + (scale * source[1]), c + (scale * source[2]), d + (scale * source[3]));
        }

        for (int i = 0; i < places.Length; i++)
        {
            target[places[i] - first] += scale * source[i];
        }
    }

    // A column of the whole front, and the place of its first row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Column(int place, MatrixView panel, MatrixView update, out int first)
    {
        first = place < panel.Columns ? 0 : panel.Columns;
        return place < panel.Columns ? panel.Column(place) : update.Column(place - first);
    }
}
