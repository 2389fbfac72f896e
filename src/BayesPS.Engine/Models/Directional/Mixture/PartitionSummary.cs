using System.Runtime.CompilerServices;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>The summary partition: its members' probabilities, and its clusters' means and cones.</summary>
internal sealed class PartitionSummary(
    Vector3D[] points, Vector3D prior, IReadOnlyList<SampledPartition> sample, SamplerOptions options)
{
    /// <summary>A mean of unit vectors no longer than this is rounding error.</summary>
    private const double ZeroLength = 1e-12;

    public (VmfMember[] Members, VmfCluster[] Clusters) Describe(
        Direction[] directions, Vector3D[] means, CancellationToken cancellation)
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
                double probability = matching.Probability(i, cluster);
                double length = Math.Min(1, means[i].Length);
                members[i] = new(directions[i], cluster + 1, probability, means[i].ToDirection(ZeroLength), length);
            }

            var naturals = posteriors[cluster].Count > 0 ? posteriors[cluster] : [OwnPosterior(own)];
            var mean = Vector3D.Sum(naturals.Select(VonMisesFisher.Mean)).ToDirection(naturals.Count * ZeroLength);
            int draws = Math.Clamp(1_000_000 / clusters.Length, 500, 20_000);
            double? cone = mean is { } axis ? Cone(axis, naturals, draws, cluster) : null;
            clusters[cluster] = new(cluster + 1, own.Length, own.Average(i => members[i].Probability), mean, cone);
        }
    }

    /// <summary>The natural parameter of the mean of a cluster that no sampled one matches.</summary>
    private Vector3D OwnPosterior(int[] members)
    {
        double kappa = sample.Average(partition => partition.Kappa);
        return prior + (kappa * Vector3D.Sum(members.Select(i => points[i])));
    }

    /// <summary>For each summary cluster, its mean's natural parameter in each partition that has it.</summary>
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
                int cluster = matching.Matches[s][label];
                if (cluster >= 0)
                {
                    posteriors[cluster].Add(prior + (kappa * sums[label]));
                }
            }
        }

        return posteriors;
    }

    /// <summary>The quantile of the angle between the axis and draws of the cluster's direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cone(Direction axis, List<Vector3D> naturals, int draws, int cluster)
    {
        var random = new RandomStream(options.Seed, options.Stream, -1 - cluster);
        double[] versines = new double[draws];
        for (int i = 0; i < draws; i++)
        {
            var natural = naturals[(int)((long)i * naturals.Count / draws)];
            Vector3D drawn = VonMisesFisher.Draw(natural, random);
            versines[i] = (drawn - axis).SquaredLength / 2;
        }

        return VonMisesFisher.AngleOfDrop(ArrayStatistics.QuantileInplace(versines, options.Level));
    }
}
