using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>
/// Seeks the partition nearest, in mean variation of information, to a sample of them (Wade and Ghahramani 2018).
/// </summary>
/// <remarks>
/// With f(m) = m log m, the loss is Σ f(size) − 2 mean Σ f(overlap) plus a constant, the overlaps being those of the
/// candidate's clusters with a sampled partition's. Observations move one at a time while that falls. Only the
/// overlaps that are not zero are stored, so neither memory nor time grows as the square of the number of clusters.
/// </remarks>
internal sealed class PartitionSearch
{
    private const int MaxPasses = 30;
    private const int MaxSamples = 200;
    private const int SampledStarts = 3;

    private readonly int observations, samples;

    // cells[observation × samples + sample] names a sampled cluster.
    // Its overlaps are the used[cell] entries from starts[cell].
    private readonly int[] cells, starts, used, sizes;
    private readonly (int Cluster, int Count)[] overlaps;

    // increments[m] = f(m + 1) − f(m).
    private readonly double[] increments;
    private readonly double[] gains;
    private readonly List<int> touched = [];
    private readonly Stack<int> vacant = new();

    private PartitionSearch(IReadOnlyList<SampledPartition> sample)
    {
        observations = sample[0].Labels.Length;
        samples = sample.Count;
        cells = new int[observations * samples];
        starts = new int[sample.Sum(partition => partition.Count) + 1];
        int firstCell = 0;
        for (int s = 0; s < samples; s++)
        {
            for (int i = 0; i < observations; i++)
            {
                int cell = firstCell + sample[s].Labels[i];
                cells[(i * samples) + s] = cell;
                starts[cell + 1]++;
            }

            firstCell += sample[s].Count;
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        used = new int[starts.Length];
        overlaps = new (int, int)[cells.Length];
        sizes = new int[observations];
        gains = new double[observations];
        increments = [.. Enumerable.Range(0, observations).Select(size => F(size + 1) - F(size))];
    }

    /// <summary>The best partition found from a few sampled ones and from all together, as labels below n.</summary>
    public static int[] Find(IReadOnlyList<SampledPartition> sample, CancellationToken cancellation)
    {
        var search = new PartitionSearch([.. Spaced(sample, MaxSamples)]);
        int[] together = new int[search.observations];
        var sampled = Spaced(sample, SampledStarts).Select(partition => partition.Labels.ToArray());
        return sampled.Prepend(together).MinBy(labels => search.Minimise(labels, cancellation))!;
    }

    private static IEnumerable<SampledPartition> Spaced(IReadOnlyList<SampledPartition> sample, int maxCount)
    {
        int count = Math.Min(maxCount, sample.Count);
        return Enumerable.Range(0, count).Select(i => sample[((2 * i) + 1) * sample.Count / (2 * count)]);
    }

    private static double F(int size) => size > 1 ? size * Math.Log(size) : 0;

    /// <summary>Improves <paramref name="labels"/> in place, and returns their loss.</summary>
    private double Minimise(int[] labels, CancellationToken cancellation)
    {
        Array.Clear(used);
        Array.Clear(sizes);
        for (int i = 0; i < observations; i++)
        {
            Count(i, labels[i], 1);
        }

        vacant.Clear();
        foreach (int cluster in Enumerable.Range(0, observations).Where(cluster => sizes[cluster] == 0))
        {
            vacant.Push(cluster);
        }

        bool moved = true;
        for (int pass = 0; pass < MaxPasses && moved; pass++)
        {
            moved = false;
            for (int i = 0; i < observations; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                moved |= Improve(i, ref labels[i]);
            }
        }

        double shared = Enumerable.Range(0, used.Length).Sum(SumOverOverlaps);
        return sizes.Sum(F) - (2 * shared / samples);
    }

    private double SumOverOverlaps(int cell) =>
        overlaps.Skip(starts[cell]).Take(used[cell]).Sum(overlap => F(overlap.Count));

    /// <summary>Moves an observation to the cluster that lowers the loss most. A cluster of its own gains 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Improve(int observation, ref int label)
    {
        foreach (int cell in cells.AsSpan(observation * samples, samples))
        {
            foreach (var (cluster, count) in overlaps.AsSpan(starts[cell], used[cell]))
            {
                double gain = increments[cluster == label ? count - 1 : count];
                if (gains[cluster] == 0 && gain > 0)
                {
                    touched.Add(cluster);
                }

                gains[cluster] += gain;
            }
        }

        double staying = (2 * gains[label] / samples) - increments[sizes[label] - 1];
        int best = staying >= 0 ? label : vacant.Peek();
        double bestGain = staying >= 0 ? staying + 1e-9 : 0;
        foreach (int cluster in touched)
        {
            if (cluster != label)
            {
                double gain = (2 * gains[cluster] / samples) - increments[sizes[cluster]];
                if (gain > bestGain)
                {
                    best = cluster;
                    bestGain = gain;
                }
            }

            gains[cluster] = 0;
        }

        touched.Clear();
        if (best == label)
        {
            return false;
        }

        Move(observation, label, best);
        label = best;
        return true;
    }

    private void Move(int observation, int from, int to)
    {
        if (sizes[to] == 0)
        {
            vacant.Pop();
        }

        Count(observation, from, -1);
        Count(observation, to, 1);
        if (sizes[from] == 0)
        {
            vacant.Push(from);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int observation, int cluster, int change)
    {
        sizes[cluster] += change;
        foreach (int cell in cells.AsSpan(observation * samples, samples))
        {
            int at = starts[cell];
            int end = at + used[cell];
            while (at < end && overlaps[at].Cluster != cluster)
            {
                at++;
            }

            if (at == end)
            {
                overlaps[at] = (cluster, 1);
                used[cell]++;
                continue;
            }

            overlaps[at].Count += change;
            if (overlaps[at].Count == 0)
            {
                overlaps[at] = overlaps[end - 1];
                used[cell]--;
            }
        }
    }
}
