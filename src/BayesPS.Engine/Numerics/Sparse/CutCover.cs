using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// The fewest vertices whose removal leaves no clique on both sides of a cut: by König's theorem, what an alternating
/// search from a maximum matching reaches on the right and fails to reach on the left.
/// </summary>
internal sealed class CutCover
{
    private const int None = -1;

    private readonly List<int> vertices = [];
    private readonly List<bool> isLeft = [];
    private readonly List<List<int>?> cliquesOf = [];
    private readonly List<int[]> rightMembers = [];
    private readonly Dictionary<int, int> numbers = [];

    /// <summary>Adds a clique that crosses the cut.</summary>
    public void Add(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        foreach (int vertex in left)
        {
            cliquesOf[Number(vertex, onLeft: true)]!.Add(rightMembers.Count);
        }

        int[] members = new int[right.Length];
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = Number(right[i], onLeft: false);
        }

        rightMembers.Add(members);
    }

    public int[] Find()
    {
        int[] mate = new int[vertices.Count];
        int[] reachedFrom = new int[vertices.Count];
        Array.Fill(mate, None);
        while (Augment(mate, reachedFrom))
        {
        }

        return [.. vertices.Where((_, v) => isLeft[v] == (reachedFrom[v] == None))];
    }

    private int Number(int vertex, bool onLeft)
    {
        if (!numbers.TryGetValue(vertex, out int number))
        {
            number = vertices.Count;
            numbers[vertex] = number;
            vertices.Add(vertex);
            isLeft.Add(onLeft);
            cliquesOf.Add(onLeft ? [] : null);
        }

        return number;
    }

    // Searches breadth first from each unmatched left vertex in turn, through vertices that no earlier search reached.
    // When no search finds an unmatched right vertex the matching is maximal, and reachedFrom marks all that was
    // reached.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Augment(int[] mate, int[] reachedFrom)
    {
        Array.Fill(reachedFrom, None);
        bool[] exhausted = new bool[rightMembers.Count];
        var queue = new Queue<int>();
        bool grew = false;
        for (int root = 0; root < mate.Length; root++)
        {
            if (!isLeft[root] || mate[root] != None)
            {
                continue;
            }

            queue.Clear();
            reachedFrom[root] = root;
            queue.Enqueue(root);
            int end = None;
            while (end == None && queue.TryDequeue(out int left))
            {
                end = Expand(left, mate, reachedFrom, exhausted, queue);
            }

            grew |= end != None;
            while (end != None)
            {
                int left = reachedFrom[end];
                int released = mate[left];
                mate[end] = left;
                mate[left] = end;
                end = released;
            }
        }

        return grew;
    }

    // Queues the mates of one left vertex's new neighbours, or gives a neighbour that has no mate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Expand(int left, int[] mate, int[] reachedFrom, bool[] exhausted, Queue<int> queue)
    {
        foreach (int clique in cliquesOf[left]!)
        {
            if (exhausted[clique])
            {
                continue;
            }

            foreach (int right in rightMembers[clique])
            {
                if (reachedFrom[right] != None)
                {
                    continue;
                }

                reachedFrom[right] = left;
                if (mate[right] == None)
                {
                    return right;
                }

                reachedFrom[mate[right]] = right;
                queue.Enqueue(mate[right]);
            }

            exhausted[clique] = true;
        }

        return None;
    }
}
