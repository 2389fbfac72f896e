using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>The entries of A⁻¹ for every pair of vertices that share a clique, kept for looking up.</summary>
internal sealed class InverseEntries
{
    // A pair is kept by the vertex that is in fewer cliques, so that no list is long.
    private readonly int[][] partners;
    private readonly double[][] values;

    public InverseEntries(SparseCholesky factor, CancellationToken cancellation)
    {
        EliminationTree tree = factor.Tree;
        int[] degrees = new int[tree.Cliques.Vertices];
        Array.ForEach(tree.Cliques.Members, vertex => degrees[vertex]++);
        int[][] later = FindLaterPartners(tree, [.. degrees], cancellation);
        int[] counts = new int[later.Length];
        for (int vertex = 0; vertex < later.Length; vertex++)
        {
            Array.ForEach(later[vertex], other => counts[Owner(vertex, other)]++);
        }

        partners = Array.ConvertAll(counts, count => new int[count]);
        values = Array.ConvertAll(counts, count => new double[count]);
        SelectedInverse.Visit(factor, Record, cancellation);

        int Owner(int vertex, int other) => degrees[vertex] <= degrees[other] ? vertex : other;

        // The front of a pair's earlier vertex holds both. The order within a list is left to the threads, and changes
        // nothing.
        void Record(Front front, MatrixView inverse)
        {
            var places = front.Pivots.Concat(front.Below).Index().ToDictionary(row => row.Item, row => row.Index);
            foreach (var (column, vertex) in front.Pivots.Index())
            {
                foreach (int other in later[vertex])
                {
                    int owner = Owner(vertex, other);
                    int slot = Interlocked.Decrement(ref counts[owner]);
                    partners[owner][slot] = vertex + other - owner;
                    values[owner][slot] = inverse[places[other], column];
                }
            }
        }
    }

    /// <summary>
    /// Fills a square with the entries among some vertices, and with zero for a pair that is not kept.
    /// </summary>
    /// <param name="vertices">Distinct vertices.</param>
    /// <param name="block">As many rows and columns as there are vertices.</param>
    /// <param name="marks">A zero for every vertex of the matrix; it is left so.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<int> vertices, MatrixView block, int[] marks)
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            marks[vertices[i]] = i + 1;
        }

        // Partners that are not wanted all land in a spare first slot, which saves a branch that cannot be predicted.
        Span<double> slots = stackalloc double[vertices.Length + 1];
        for (int i = 0; i < vertices.Length; i++)
        {
            Scatter(partners[vertices[i]], values[vertices[i]], marks, slots);
            Span<double> column = block.Column(i);
            slots[1..].CopyTo(column);
            for (int j = 0; j < i; j++)
            {
                ref double mirror = ref block[i, j];
                double entry = column[j] + mirror;
                column[j] = entry;
                mirror = entry;
            }
        }

        foreach (int vertex in vertices)
        {
            marks[vertex] = 0;
        }
    }

    // Four loads go before their stores, as a load may have to wait until the address of every earlier store is known.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<int> others, ReadOnlySpan<double> entries, int[] marks, Span<double> slots)
    {
        slots.Clear();
        for (; others.Length >= 4 && entries.Length >= 4; others = others[4..], entries = entries[4..])
        {
            var (a, b, c, d) = (marks[others[0]], marks[others[1]], marks[others[2]], marks[others[3]]);
            (slots[a], slots[b], slots[c], slots[d]) = (entries[0], entries[1], entries[2], entries[3]);
        }

        for (int k = 0; k < others.Length; k++)
        {
            slots[marks[others[k]]] = entries[k];
        }
    }

    // For each vertex, itself and those eliminated after it that share a clique with it. The counts of its cliques are
    // used up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] FindLaterPartners(EliminationTree tree, int[] counts, CancellationToken cancellation)
    {
        Cliques cliques = tree.Cliques;
        int[] turns = tree.Turns;
        int[] seenBy = new int[cliques.Vertices];
        int[][] cliquesOf = Array.ConvertAll(counts, count => new int[count]);
        for (int clique = 0; clique < cliques.Count; clique++)
        {
            foreach (int vertex in cliques[clique])
            {
                cliquesOf[vertex][--counts[vertex]] = clique;
            }
        }

        int[][] partners = new int[cliques.Vertices][];
        List<int> found = [];
        for (int vertex = 0; vertex < partners.Length; vertex++)
        {
            cancellation.ThrowIfCancellationRequested();
            found.Clear();
            foreach (int clique in cliquesOf[vertex])
            {
                foreach (int other in cliques[clique])
                {
                    if (seenBy[other] != vertex + 1)
                    {
                        seenBy[other] = vertex + 1;
                        found.Add(other);
                    }
                }
            }

            int turn = turns[vertex];
            found.RemoveAll(other => turns[other] < turn);
            partners[vertex] = [.. found];
        }

        return partners;
    }
}
