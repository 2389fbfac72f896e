using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>Seeks the partition nearest, in mean variation of information, to a sample of partitions (Wade and Ghahramani 2018).</summary>
/// <remarks>
/// With f(m) = m log m, the loss is Σ f(size) − 2 mean Σ f(overlap) plus a constant, the overlaps being those of the
/// candidate's clusters with a sampled partition's. Observations move one at a time while that falls. Only the overlaps
/// that are not zero are stored, so neither memory nor time grows as the square of the number of clusters.
/// </remarks>
internal sealed class PartitionSearch
{
    private const int MaxPasses = 30;

    private readonly int observations, samples;

    // cells[observation × samples + sample] names a sampled cluster, whose overlaps are used[cell] entries from starts[cell].
    private readonly int[] cells, starts, used, sizes;
    private readonly (int Cluster, int Count)[] overlaps;
    private readonly double[] growth, gains;
    private readonly List<int> touched = [];
    private readonly Stack<int> vacant = new();

    private PartitionSearch(IReadOnlyList<SampledPartition> sample)
    {
        (observations, samples) = (sample[0].Labels.Length, sample.Count);
        cells = new int[observations * samples];
        starts = new int[sample.Sum(partition => partition.Count) + 1];
        for (int s = 0, first = 0; s < samples; first += sample[s++].Count)
        {
            for (int i = 0; i < observations; i++)
            {
                starts[1 + (cells[(i * samples) + s] = first + sample[s].Labels[i])]++;
            }
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        (used, overlaps, sizes, gains) = (new int[starts.Length], new (int, int)[cells.Length], new int[observations], new double[observations]);
        growth = [.. Enumerable.Range(0, observations).Select(size => F(size + 1) - F(size))];
    }

    /// <summary>The best partition found from a few sampled ones and from all together, as labels below n.</summary>
    public static int[] Find(IReadOnlyList<SampledPartition> sample, CancellationToken cancellation)
    {
        const int MaxSamples = 200, Beginnings = 3;
        var search = new PartitionSearch([.. Spaced(sample, MaxSamples)]);
        return Spaced(sample, Beginnings).Select(partition => partition.Labels.ToArray()).Prepend(new int[search.observations])
            .MinBy(labels => search.Descend(labels, cancellation))!;
    }

    private static IEnumerable<SampledPartition> Spaced(IReadOnlyList<SampledPartition> sample, int most)
    {
        int count = Math.Min(most, sample.Count);
        return Enumerable.Range(0, count).Select(i => sample[((2 * i) + 1) * sample.Count / (2 * count)]);
    }

    private static double F(int size) => size > 1 ? size * Math.Log(size) : 0;

    /// <summary>Improves <paramref name="labels"/> in place, and returns their loss.</summary>
    private double Descend(int[] labels, CancellationToken cancellation)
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

        for (int pass = 0, moves = 1; pass < MaxPasses && moves > 0; pass++)
        {
            moves = 0;
            for (int i = 0; i < observations; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                moves += Improve(i, ref labels[i]) ? 1 : 0;
            }
        }

        double shared = Enumerable.Range(0, used.Length).Sum(cell => overlaps.Skip(starts[cell]).Take(used[cell]).Sum(overlap => F(overlap.Count)));
        return sizes.Sum(F) - (2 * shared / samples);
    }

    /// <summary>Moves an observation to the cluster that lowers the loss most. A cluster of its own gains 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Improve(int observation, ref int label)
    {
        foreach (int cell in cells.AsSpan(observation * samples, samples))
        {
            foreach (var (cluster, count) in overlaps.AsSpan(starts[cell], used[cell]))
            {
                double gain = growth[cluster == label ? count - 1 : count];
                if (gains[cluster] == 0 && gain > 0)
                {
                    touched.Add(cluster);
                }

                gains[cluster] += gain;
            }
        }

        double staying = (2 * gains[label] / samples) - growth[sizes[label] - 1];
        var (best, most) = staying >= 0 ? (label, staying + 1e-9) : (vacant.Peek(), 0);
        foreach (int cluster in touched)
        {
            if (cluster != label && (2 * gains[cluster] / samples) - growth[sizes[cluster]] is var gain && gain > most)
            {
                (best, most) = (cluster, gain);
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
            int at = starts[cell], end = at + used[cell];
            while (at < end && overlaps[at].Cluster != cluster)
            {
                at++;
            }

            if (at == end)
            {
                overlaps[at] = (cluster, 1);
                used[cell]++;
            }
            else if ((overlaps[at].Count += change) == 0)
            {
                overlaps[at] = overlaps[end - 1];
                used[cell]--;
            }
        }
    }
}
