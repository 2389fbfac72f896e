using System.Runtime.CompilerServices;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>The summary partition: its members with their probabilities, and its clusters with their means and cones.</summary>
internal sealed class PartitionSummary(Vector3D[] points, Vector3D prior, IReadOnlyList<SampledPartition> sample, SamplerOptions options)
{
    /// <summary>A mean of unit vectors no longer than this is rounding error.</summary>
    private const double ZeroLength = 1e-12;

    public (VmfMember[] Members, VmfCluster[] Clusters) Describe(Direction[] directions, Vector3D[] means, CancellationToken cancellation)
    {
        var nearest = new ClusterMatching(sample, PartitionSearch.Find(sample, cancellation), cancellation);
        var matching = new ClusterMatching(sample, nearest.MostProbable(), cancellation);
        var posteriors = Posteriors(matching);
        var members = new VmfMember[points.Length];
        var clusters = new VmfCluster[matching.Members.Length];
        Workers.For(clusters.Length, options.Threads, DescribeCluster, cancellation);
        return (members, clusters);

        void DescribeCluster(int cluster)
        {
            int[] own = matching.Members[cluster];
            foreach (int i in own)
            {
                members[i] = new(directions[i], cluster + 1, matching.Probability(i, cluster), means[i].ToDirection(ZeroLength), Math.Min(1, means[i].Length));
            }

            // A cluster that no sampled one matches is judged by its own members.
            var naturals = posteriors[cluster].Count > 0
                ? posteriors[cluster]
                : [prior + (sample.Average(partition => partition.Kappa) * own.Aggregate(default(Vector3D), (sum, i) => sum + points[i]))];
            var mean = naturals.Aggregate(default(Vector3D), (sum, natural) => sum + VonMisesFisher.Mean(natural)).ToDirection(naturals.Count * ZeroLength);
            double? cone = mean is { } axis ? Cone(axis, naturals, Math.Clamp(1_000_000 / clusters.Length, 500, 20_000), cluster) : null;
            clusters[cluster] = new(cluster + 1, own.Length, own.Average(i => members[i].Probability), mean, cone);
        }
    }

    /// <summary>For each summary cluster, the natural parameters of its mean in the sampled partitions that have it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Vector3D>[] Posteriors(ClusterMatching matching)
    {
        List<Vector3D>[] posteriors = [.. matching.Members.Select(_ => new List<Vector3D>())];
        for (int s = 0; s < sample.Count; s++)
        {
            var (labels, count, kappa) = sample[s];
            var sums = new Vector3D[count];
            for (int i = 0; i < points.Length; i++)
            {
                sums[labels[i]] += points[i];
            }

            for (int label = 0; label < count; label++)
            {
                if (matching.Matches[s][label] is >= 0 and var cluster)
                {
                    posteriors[cluster].Add(prior + (kappa * sums[label]));
                }
            }
        }

        return posteriors;
    }

    /// <summary>The quantile of the angle between <paramref name="axis"/> and draws of the cluster's direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cone(Direction axis, List<Vector3D> naturals, int draws, int cluster)
    {
        var random = new RandomStream(options.Seed, options.Stream, -1 - cluster);
        double[] drops = new double[draws];
        for (int i = 0; i < draws; i++)
        {
            drops[i] = ((Vector3D)VonMisesFisher.Draw(naturals[(int)((long)i * naturals.Count / draws)], random) - axis).SquaredLength / 2;
        }

        return VonMisesFisher.AngleOfDrop(ArrayStatistics.QuantileInplace(drops, options.Level));
    }
}
