using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// The shape of a sparse Cholesky factor, and what it will cost, found without any arithmetic on the matrix.
/// </summary>
internal sealed class EliminationTree
{
    private readonly List<Front> fronts = [];

    /// <param name="cliques">The matrix's pattern.</param>
    /// <param name="coordinates">The vertices' places in space: an array for each of two or three axes.</param>
    /// <param name="parallelism">The tree does not depend on the number of threads.</param>
    public EliminationTree(Cliques cliques, double[][] coordinates, ParallelContext parallelism)
    {
        Cliques = cliques;
        Places = new int[cliques.Members.Length];
        Members = [.. Enumerable.Range(0, Places.Length)];
        Root = NestedDissection.Dissect(cliques, coordinates, parallelism);
        Number(Root);

        int[] order = [.. fronts.SelectMany(front => front.Pivots)];
        Turns = new int[order.Length];
        for (int turn = 0; turn < order.Length; turn++)
        {
            Turns[order[turn]] = turn;
        }

        AssignCliques();
        int[] seenBy = new int[order.Length];
        int[] placeOf = new int[order.Length];
        Array.Fill(seenBy, -1);
        foreach (Front front in fronts)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            FindRows(front, seenBy);
            FindPlaces(front, placeOf);
        }
    }

    public Cliques Cliques { get; }

    public Front Root { get; }

    /// <summary>Children before parents.</summary>
    public IReadOnlyList<Front> Fronts => fronts;

    /// <summary>Each vertex's position in the order of elimination.</summary>
    public int[] Turns { get; }

    /// <summary>For each clique, the places that it takes in its front, in rising order.</summary>
    public int[] Places { get; }

    /// <summary>
    /// Beside <see cref="Places"/>: where the vertex at that place stands in the cliques' own list of members.
    /// </summary>
    public int[] Members { get; }

    /// <summary>The numbers that the factor stores.</summary>
    public long Entries => fronts.Sum(front => (long)front.Order * front.Pivots.Length);

    /// <summary>
    /// The floating-point operations of one factorisation: k³/3 + k²r + kr² for k pivots above r rows.
    /// </summary>
    public double Operations => fronts.Sum(front =>
        (Math.Pow(front.Pivots.Length, 3) / 3) + ((double)front.Pivots.Length * front.Below.Length * front.Order));

    private static int[] FindRunEnds(int[] places)
    {
        return [.. Enumerable.Range(1, places.Length).Where(EndsRun)];

        bool EndsRun(int end) => end == places.Length || places[end] != places[end - 1] + 1;
    }

    private void Number(Front front)
    {
        Array.ForEach(front.Children, Number);
        front.Index = fronts.Count;
        fronts.Add(front);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssignCliques()
    {
        int[] frontOf = new int[Cliques.Vertices];
        foreach (Front front in fronts)
        {
            foreach (int vertex in front.Pivots)
            {
                frontOf[vertex] = front.Index;
            }
        }

        for (int clique = 0; clique < Cliques.Count; clique++)
        {
            int first = int.MaxValue;
            foreach (int vertex in Cliques[clique])
            {
                first = Math.Min(first, frontOf[vertex]);
            }

            fronts[first].Cliques.Add(clique);
        }
    }

    // A front's rows are those of its cliques and those that its children leave.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRows(Front front, int[] seenBy)
    {
        List<int> rows = [];
        Include(front.Pivots);
        foreach (Front child in front.Children)
        {
            Include(child.Below);
        }

        foreach (int clique in front.Cliques)
        {
            Include(Cliques[clique]);
        }

        front.Below = [.. rows.Skip(front.Pivots.Length)];
        Array.Sort(Array.ConvertAll(front.Below, vertex => Turns[vertex]), front.Below);

        void Include(ReadOnlySpan<int> vertices)
        {
            foreach (int vertex in vertices)
            {
                if (seenBy[vertex] != front.Index)
                {
                    seenBy[vertex] = front.Index;
                    rows.Add(vertex);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlaces(Front front, int[] placeOf)
    {
        int place = 0;
        foreach (int vertex in front.Pivots.Concat(front.Below))
        {
            placeOf[vertex] = place;
            place++;
        }

        foreach (Front child in front.Children)
        {
            child.PlacesInParent = Array.ConvertAll(child.Below, vertex => placeOf[vertex]);
            child.RunEnds = FindRunEnds(child.PlacesInParent);
        }

        foreach (int clique in front.Cliques)
        {
            for (int i = Cliques.Starts[clique]; i < Cliques.Starts[clique + 1]; i++)
            {
                Places[i] = placeOf[Cliques.Members[i]];
            }

            Cliques.Part(Places, clique).Sort(Cliques.Part(Members, clique));
        }
    }
}
