using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>The largest eigenvalue of the orientation tensor against the percentage of unfolding.</summary>
/// <remarks>
/// A site's tensor is a trigonometric function of the percentage, so its values at a few Chebyshev points give it
/// everywhere to about 10⁻¹². A resample then costs one weighted sum of those values, and no rotation.
/// </remarks>
internal sealed class UnfoldingCurves
{
    public const double MinPercent = -50;
    public const double MaxPercent = 150;

    private const int Nodes = 25;
    private const int BytesPerTensor = 6 * sizeof(double);

    private static readonly double[] Percents = [.. Enumerable.Range(0, Nodes).Select(NodePercent)];

    private readonly int sites;

    // The tensor of a site at a node is tensors[site × Nodes + node].
    private readonly OrientationTensor[] tensors;

    public UnfoldingCurves(IReadOnlyList<Direction> directions, IReadOnlyList<Bedding> beddings)
    {
        sites = directions.Count;
        MemoryBudget.Reserve((double)sites * Nodes * BytesPerTensor);
        tensors = new OrientationTensor[sites * Nodes];
        for (int site = 0; site < sites; site++)
        {
            for (int node = 0; node < Nodes; node++)
            {
                var untilted = beddings[site].Untilt(directions[site], Percents[node] / 100);
                tensors[(site * Nodes) + node] = OrientationTensor.Of(untilted);
            }
        }
    }

    /// <summary>The curve of the sites as they are.</summary>
    public Func<double, double> Observed() => Curve([.. Enumerable.Repeat(1, sites)]);

    /// <summary>The curve of as many sites, drawn with replacement.</summary>
    public Func<double, double> Resample(RandomStream random)
    {
        int[] counts = new int[sites];
        for (int i = 0; i < sites; i++)
        {
            counts[random.Next(sites)]++;
        }

        return Curve(counts);
    }

    private static double NodePercent(int node) =>
        ((MinPercent + MaxPercent) + ((MinPercent - MaxPercent) * double.CosPi((double)node / (Nodes - 1)))) / 2;

    /// <summary>Barycentric interpolation. These nodes' weights alternate in sign and halve at the ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static OrientationTensor Interpolate(OrientationTensor[] atNodes, double percent)
    {
        OrientationTensor sum = default;
        double totalWeight = 0;
        for (int node = 0; node < Nodes; node++)
        {
            if (percent == Percents[node])
            {
                return atNodes[node];
            }

            double sign = node % 2 == 0 ? 1 : -1;
            double size = node is 0 or Nodes - 1 ? 0.5 : 1;
            double weight = sign * size / (percent - Percents[node]);
            sum += weight * atNodes[node];
            totalWeight += weight;
        }

        return 1 / totalWeight * sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Func<double, double> Curve(int[] counts)
    {
        var atNodes = new OrientationTensor[Nodes];
        for (int site = 0; site < sites; site++)
        {
            double share = (double)counts[site] / sites;
            for (int node = 0; node < Nodes && share > 0; node++)
            {
                atNodes[node] += share * tensors[(site * Nodes) + node];
            }
        }

        return percent => Interpolate(atNodes, percent).LargestEigenvalue();
    }
}
