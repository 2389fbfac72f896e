using System;
using System.Linq;
using System.Numerics;

/// <summary>Exact answers for Lin's experiments. It shares no code with the module.</summary>
public sealed class LinExact
{
    /// <summary>Sums over every partition, by recursion on the cluster of a set's first member: 3ⁿ steps.</summary>
    public LinExact(double[][] points, double kappa, double alpha, double[] baseDirection, double baseKappa)
    {
        int n = points.Length, all = (1 << n) - 1;
        double[] prior = Scale(baseKappa / Length(baseDirection), baseDirection);
        double[][] naturals = new double[all + 1][];
        double[] weights = new double[all + 1], totals = new double[all + 1];
        (naturals[0], totals[0]) = (prior, 1);
        for (int set = 1; set <= all; set++)
        {
            int first = set & -set, others = set ^ first;
            naturals[set] = Add(naturals[others], Scale(kappa, points[BitOperations.TrailingZeroCount(set)]));
            weights[set] = alpha * Enumerable.Range(1, BitOperations.PopCount((uint)others))
                .Aggregate(1.0, (product, i) => product * i) * C(baseKappa) / C(Length(naturals[set]));
            for (int companions = others;
                companions >= 0;
                companions = companions == 0 ? -1 : (companions - 1) & others)
            {
                totals[set] += weights[first | companions] * totals[others ^ companions];
            }
        }

        double[][] means = points.Select(_ => new double[3]).ToArray();
        for (int set = 1; set <= all; set++)
        {
            double probability = weights[set] * totals[all ^ set] / totals[all];
            Clusters += probability;
            double[] share = Scale(probability, Mean(naturals[set]));
            foreach (int i in Enumerable.Range(0, n).Where(i => (set >> i & 1) == 1))
            {
                means[i] = Add(means[i], share);
            }
        }

        Means = means.Select(Unit).ToArray();
        PredictiveMean = Unit(means.Aggregate(Scale(alpha, Mean(prior)), Add));
    }

    public double Clusters { get; }

    /// <summary>Each observation's unit posterior mean direction.</summary>
    public double[][] Means { get; }

    public double[] PredictiveMean { get; }

    public static double Distance(double[] a, double[] b) => Length(Add(a, Scale(-1, b)));

    /// <summary>The expected distance from a point to a vMF draw, on a lattice of equal areas.</summary>
    public static double ExpectedDistance(double[] from, double[] mean, double kappa)
    {
        const int Nodes = 20000;
        return 4 * Math.PI * Enumerable.Range(0, Nodes).Average(i =>
        {
            double z = (2.0 * i + 1 - Nodes) / Nodes, radius = Math.Sqrt(1 - z * z),
                turn = i * Math.PI * (3 - Math.Sqrt(5));
            double[] y = { radius * Math.Cos(turn), radius * Math.Sin(turn), z };
            return Distance(from, y) * C(kappa) * Math.Exp(kappa * y.Zip(mean, (a, b) => a * b).Sum());
        });
    }

    /// <summary>The density of a direction whose mean comes straight from the base.</summary>
    public static double BaseMarginal(double[] at, double kappa, double[] baseDirection, double baseKappa) =>
        C(kappa) * C(baseKappa) / C(Length(Add(Scale(baseKappa, Unit(baseDirection)), Scale(kappa, at))));

    /// <summary>The Bayes factor for a common mean, given each sample's κ times its sum.</summary>
    public static double BayesFactor(double[] a, double[] b, double[] baseDirection, double baseKappa)
    {
        double[] prior = Scale(baseKappa, Unit(baseDirection));
        return C(Length(Add(prior, a))) * C(Length(Add(prior, b))) / (C(Length(Add(Add(prior, a), b))) * C(baseKappa));
    }

    private static double C(double kappa) => kappa / (4 * Math.PI * Math.Sinh(kappa));

    private static double[] Mean(double[] natural) =>
        Scale(1 / Math.Tanh(Length(natural)) - 1 / Length(natural), Unit(natural));

    private static double[] Unit(double[] a) => Scale(1 / Length(a), a);

    private static double Length(double[] a) => Math.Sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);

    private static double[] Add(double[] a, double[] b) => new[] { a[0] + b[0], a[1] + b[1], a[2] + b[2] };

    private static double[] Scale(double scale, double[] a) => new[] { scale * a[0], scale * a[1], scale * a[2] };
}
