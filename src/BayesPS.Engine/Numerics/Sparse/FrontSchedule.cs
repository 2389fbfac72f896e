namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// Shares threads and scratch space among the fronts. Large fronts go one at a time with every thread in the dense
/// kernels; below them, sibling subtrees run side by side. The fronts at one depth of one thread's walk share a buffer.
/// </summary>
internal sealed class FrontSchedule
{
    // Side by side is the more efficient, but doubles the scratch space, which grows as the square of this.
    private const int MaxForkedOrder = 1600;

    private readonly (int Lane, int Depth)[] slots;
    private readonly int[] threads;
    private readonly Dictionary<(int Lane, int Depth), long> sizes = [];
    private readonly Lazy<Dictionary<(int Lane, int Depth), double[]>> buffers;

    public FrontSchedule(EliminationTree tree, int threadLimit)
    {
        slots = new (int, int)[tree.Fronts.Count];
        threads = new int[tree.Fronts.Count];
        Assign(tree.Root, 0, 0, Workers.Limit(threadLimit));
        buffers = new(
            () => sizes.ToDictionary(
                slot => slot.Key, slot => GC.AllocateUninitializedArray<double>(checked((int)slot.Value))));
    }

    /// <summary>The numbers of scratch space, which is not taken until it is first used.</summary>
    public long Entries => sizes.Values.Sum();

    /// <summary>The size of the largest single buffer.</summary>
    public long LargestBuffer => sizes.Values.Max();

    public int Threads(Front front) => threads[front.Index];

    /// <summary>Whether the front's children run side by side, in buffers of their own.</summary>
    public bool Forks(Front front) =>
        threads[front.Index] > 1 && front.Children.Length == 2
            && front.Children.All(child => child.Order <= MaxForkedOrder);

    /// <summary>A square of at most the front's order, which its descendants leave alone.</summary>
    public MatrixView Scratch(Front front, int order) => new(buffers.Value[slots[front.Index]], 0, order, order, order);

    private void Assign(Front front, int lane, int depth, int share)
    {
        slots[front.Index] = (lane, depth);
        threads[front.Index] = share;
        sizes[(lane, depth)] = Math.Max(sizes.GetValueOrDefault((lane, depth)), (long)front.Order * front.Order);
        if (Forks(front))
        {
            Assign(front.Children[0], lane, depth + 1, share / 2);
            Assign(front.Children[1], lane + (share / 2), depth + 1, share - (share / 2));
            return;
        }

        foreach (Front child in front.Children)
        {
            Assign(child, lane, depth + 1, share);
        }
    }
}
