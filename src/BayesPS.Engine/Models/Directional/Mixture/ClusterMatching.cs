using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>Undoes label switching: pairs each sampled cluster with a summary cluster, if each is the other's best overlap.</summary>
internal sealed class ClusterMatching
{
    private readonly IReadOnlyList<SampledPartition> sample;

    public ClusterMatching(IReadOnlyList<SampledPartition> sample, int[] labels, CancellationToken cancellation)
    {
        this.sample = sample;

        // Largest first; of equal sizes, the first seen.
        Members = [.. Enumerable.Range(0, labels.Length).GroupBy(i => labels[i]).Select(cluster => cluster.ToArray()).OrderByDescending(cluster => cluster.Length)];
        Matches = [.. sample.Select(partition => Match(partition, cancellation))];
    }

    /// <summary>Each summary cluster's observations, largest cluster first.</summary>
    public int[][] Members { get; }

    /// <summary>For each sampled partition, the summary cluster of each of its clusters, or −1.</summary>
    public int[][] Matches { get; }

    /// <summary>The share of sampled partitions in which an observation's cluster is paired with <paramref name="cluster"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Probability(int observation, int cluster)
    {
        int count = 0;
        for (int s = 0; s < Matches.Length; s++)
        {
            count += Matches[s][sample[s].Labels[observation]] == cluster ? 1 : 0;
        }

        return (double)count / Matches.Length;
    }

    /// <summary>Each observation's most probable summary cluster.</summary>
    /// <remarks>The loss leaves alone a direction that is torn between clusters, where it would pass for an outlier.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] MostProbable()
    {
        int[] labels = new int[sample[0].Labels.Length], votes = new int[Members.Length], chosen = new int[Matches.Length];
        for (int cluster = 0; cluster < Members.Length; cluster++)
        {
            foreach (int observation in Members[cluster])
            {
                int best = cluster;
                for (int s = 0; s < Matches.Length; s++)
                {
                    int match = Matches[s][sample[s].Labels[observation]];
                    chosen[s] = Math.Max(0, match);
                    best = match >= 0 && ++votes[match] > votes[best] ? match : best;
                }

                labels[observation] = best;
                foreach (int match in chosen)
                {
                    votes[match] = 0;
                }
            }
        }

        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Match(SampledPartition partition, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] matches = new int[partition.Count], largest = new int[partition.Count], overlaps = new int[partition.Count];
        for (int cluster = 0; cluster < Members.Length; cluster++)
        {
            int favourite = partition.Labels[Members[cluster][0]];
            foreach (int observation in Members[cluster])
            {
                int label = partition.Labels[observation];
                favourite = ++overlaps[label] > overlaps[favourite] ? label : favourite;
            }

            foreach (int observation in Members[cluster])
            {
                int label = partition.Labels[observation];
                if (overlaps[label] > largest[label])
                {
                    (largest[label], matches[label]) = (overlaps[label], label == favourite ? cluster : -1);
                }

                overlaps[label] = 0;
            }
        }

        return matches;
    }
}
