using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>
/// Undoes label switching: pairs each sampled cluster with a summary cluster, if each is the other's largest overlap.
/// </summary>
internal sealed class ClusterMatching
{
    private readonly IReadOnlyList<SampledPartition> sample;

    public ClusterMatching(IReadOnlyList<SampledPartition> sample, int[] labels, CancellationToken cancellation)
    {
        this.sample = sample;

        // Largest first; of equal sizes, the first seen.
        var clusters = Enumerable.Range(0, labels.Length).GroupBy(i => labels[i]).Select(cluster => cluster.ToArray());
        Members = [.. clusters.OrderByDescending(cluster => cluster.Length)];
        Matches = [.. sample.Select(partition => Match(partition, cancellation))];
    }

    /// <summary>Each summary cluster's observations, largest cluster first.</summary>
    public int[][] Members { get; }

    /// <summary>For each sampled partition, the summary cluster of each of its clusters, or −1.</summary>
    public int[][] Matches { get; }

    /// <summary>The share of sampled partitions that pair an observation's cluster with this one.</summary>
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
    /// <remarks>The search puts a direction between two clusters on its own, where it passes for an outlier.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] MostProbable()
    {
        int[] labels = new int[sample[0].Labels.Length];
        int[] votes = new int[Members.Length];
        int[] chosen = new int[Matches.Length];
        for (int cluster = 0; cluster < Members.Length; cluster++)
        {
            foreach (int observation in Members[cluster])
            {
                int best = cluster;
                for (int s = 0; s < Matches.Length; s++)
                {
                    int match = Matches[s][sample[s].Labels[observation]];
                    chosen[s] = Math.Max(0, match);
                    if (match >= 0)
                    {
                        votes[match]++;
                        best = votes[match] > votes[best] ? match : best;
                    }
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
        int[] matches = new int[partition.Count];
        int[] largest = new int[partition.Count];
        int[] overlaps = new int[partition.Count];
        for (int cluster = 0; cluster < Members.Length; cluster++)
        {
            int bestLabel = partition.Labels[Members[cluster][0]];
            foreach (int observation in Members[cluster])
            {
                int label = partition.Labels[observation];
                overlaps[label]++;
                bestLabel = overlaps[label] > overlaps[bestLabel] ? label : bestLabel;
            }

            foreach (int observation in Members[cluster])
            {
                int label = partition.Labels[observation];
                if (overlaps[label] > largest[label])
                {
                    largest[label] = overlaps[label];
                    matches[label] = label == bestLabel ? cluster : -1;
                }

                overlaps[label] = 0;
            }
        }

        return matches;
    }
}
