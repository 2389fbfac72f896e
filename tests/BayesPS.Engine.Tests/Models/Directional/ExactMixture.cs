using BayesPS.Engine.Directional;
using MathNet.Numerics;

namespace BayesPS.Engine.Tests.Directional;

/// <summary>The mixture's posterior, summed over every partition, with quadrature over an unknown κ or α.</summary>
internal sealed class ExactMixture
{
    public ExactMixture(Direction[] directions, VmfMixtureOptions options, Direction at)
    {
        int n = directions.Length;
        var prior = options.Base.Natural();
        var kappas = options.Kappa is { } known ? [(known, 1)] : Grid(0.01, 1e6, 240, _ => 1);
        var alphas = options.AlphaPrior is [var shape, var rate]
            ? Grid(1e-6, 200, 400, alpha => Math.Pow(alpha, shape) * Math.Exp(-rate * alpha))
            : [(options.Alpha, 1)];

        // For each number of clusters: the prior weight α^K Γ(α)/Γ(α + n), and its moments.
        double Moment(int clusters, Func<double, double> f) =>
            alphas.Sum(alpha => alpha.Weight * f(alpha.Value) * Math.Exp(
                (clusters * Math.Log(alpha.Value))
                + SpecialFunctions.GammaLn(alpha.Value)
                - SpecialFunctions.GammaLn(alpha.Value + n)));
        var moments = Enumerable.Range(0, n + 1)
            .Select(k => (
                Mass: Moment(k, _ => 1),
                Alpha: Moment(k, alpha => alpha),
                Fresh: Moment(k, alpha => alpha / (alpha + n))))
            .ToArray();

        (ClusterProbabilities, Means, Alone) = (new double[n + 1], new Vector3D[n], new double[n]);
        double total = 0;
        foreach (int[] labels in Partitions(n))
        {
            var clusters = Enumerable.Range(0, n)
                .GroupBy(i => labels[i], i => (Vector3D)directions[i])
                .Select(members => (Size: members.Count(), Sum: Vector3D.Sum(members)))
                .ToArray();
            var (mass, alpha, fresh) = moments[clusters.Length];
            foreach (var (kappa, step) in kappas)
            {
                double logWeight = clusters.Sum(cluster =>
                    SpecialFunctions.GammaLn(cluster.Size) + LogMarginal(prior, kappa, cluster.Size, cluster.Sum));
                double weight = step * mass * Math.Exp(logWeight);
                total += weight;
                ClusterProbabilities[clusters.Length] += weight;
                LogKappa += weight * Math.Log(kappa);
                Alpha += weight * alpha / mass;
                Density += weight * ((fresh / mass * Math.Exp(LogMarginal(prior, kappa, 1, at)))
                    + ((1 - (fresh / mass)) / n * clusters.Sum(
                        cluster => cluster.Size * Math.Exp(LogMarginal(prior + (kappa * cluster.Sum), kappa, 1, at)))));
                for (int i = 0; i < n; i++)
                {
                    Means[i] += weight * VonMisesFisher.Mean(prior + (kappa * clusters[labels[i]].Sum));
                    Alone[i] += clusters[labels[i]].Size == 1 ? weight : 0;
                }
            }
        }

        (LogKappa, Alpha, Density) = (LogKappa / total, Alpha / total, Density / total);
        ClusterProbabilities = [.. ClusterProbabilities.Select(weight => weight / total)];
        Means = [.. Means.Select(sum => 1 / total * sum)];
        Alone = [.. Alone.Select(weight => weight / total)];
    }

    public double[] ClusterProbabilities { get; }

    public double Clusters => ClusterProbabilities.Select((probability, count) => probability * count).Sum();

    public double LogKappa { get; }

    public double Alpha { get; }

    public double Density { get; }

    public Vector3D[] Means { get; }

    /// <summary>Each observation's probability of being in a cluster of its own.</summary>
    public double[] Alone { get; }

    public static double LogMarginal(Vector3D prior, double kappa, int size, Vector3D sum) =>
        (size * LogC(kappa)) + LogC(prior.Length) - LogC((prior + (kappa * sum)).Length);

    /// <summary>The midpoint rule in the logarithm.</summary>
    public static (double Value, double Weight)[] Grid(
        double lower, double upper, int points, Func<double, double> density) =>
        [.. Enumerable.Range(0, points).Select(i => lower * Math.Pow(upper / lower, (i + 0.5) / points))
            .Select(value => (value, density(value) / points))];

    private static double LogC(double kappa) =>
        kappa switch
        {
            0 => -Math.Log(4 * Math.PI),
            < 300 => Math.Log(kappa / (4 * Math.PI * Math.Sinh(kappa))),
            _ => Math.Log(kappa / (2 * Math.PI)) - kappa,
        };

    private static IEnumerable<int[]> Partitions(int n) =>
        n == 1 ? [[0]] : Partitions(n - 1)
            .SelectMany(labels => Enumerable.Range(0, labels.Max() + 2).Select(label => (int[])[.. labels, label]));
}
