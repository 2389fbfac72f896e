using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>The entries of A⁻¹ for every pair of vertices that share a clique, kept for looking up.</summary>
internal sealed class InverseEntries
{
    // A pair is kept by whichever of its vertices is eliminated first, as that one's front holds both.
    private readonly int[][] partners;
    private readonly double[][] values;

    public InverseEntries(SparseCholesky factor, CancellationToken cancellation)
    {
        partners = FindPartners(factor.Tree, cancellation);
        values = new double[partners.Length][];
        SelectedInverse.Visit(factor, Record, cancellation);
    }

    /// <summary>Fills a square with the entries among some vertices, and with zero for a pair that is not kept.</summary>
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
            ReadOnlySpan<int> others = partners[vertices[i]];
            ReadOnlySpan<double> entries = values[vertices[i]].AsSpan(0, others.Length);
            slots.Clear();
            for (int k = 0; k < others.Length; k++)
            {
                slots[marks[others[k]]] = entries[k];
            }

            Span<double> column = block.Column(i);
            slots[1..].CopyTo(column);
            for (int j = 0; j < i; j++)
            {
                ref double mirror = ref block[i, j];
                mirror = column[j] += mirror;
            }
        }

        foreach (int vertex in vertices)
        {
            marks[vertex] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] FindPartners(EliminationTree tree, CancellationToken cancellation)
    {
        Cliques cliques = tree.Cliques;
        int[] turns = tree.Turns, seenBy = new int[cliques.Vertices], counts = new int[cliques.Vertices];
        Array.ForEach(cliques.Members, vertex => counts[vertex]++);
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

    private void Record(Front front, MatrixView inverse)
    {
        var places = front.Pivots.Concat(front.Below).Index().ToDictionary(row => row.Item, row => row.Index);
        foreach (var (column, vertex) in front.Pivots.Index())
        {
            values[vertex] = Array.ConvertAll(partners[vertex], other => inverse[places[other], column]);
        }
    }
}
