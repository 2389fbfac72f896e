using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>A kept draw of the posterior, in scaled units.</summary>
internal sealed record KeptDraw(SpatialParameters Parameters, double[] Field);

/// <summary>
/// Kept draws whose correlations are alike, and which are therefore kriged with one factor: that of their mean range,
/// smoothness and ratios of variances. Each draw keeps its own field, coefficients and variance, so nothing is lost at
/// the sites, and elsewhere the errors of the draws in a stratum cancel to first order.
/// </summary>
internal sealed class DrawStratum
{
    private const int Halvings = 4;

    private readonly SpatialParameters central;

    private DrawStratum(KeptDraw[] draws, SpatialData data, ParallelContext parallelism)
    {
        Draws = draws;
        double[] mean =
        [
            .. Enumerable.Range(0, Shape(draws[0]).Length).Select(i => Math.Exp(draws.Average(draw => Shape(draw)[i]))),
        ];
        central = new SpatialParameters(
            [], 1, mean[0], draws.All(HasFirstSmoothness) ? draws[0].Parameters.Smoothness : mean[1])
        {
            GroupVariances = mean[2..],
        };

        // The sampler's jitter acts as noise through which the sites are seen.
        double[] weights =
            [.. Enumerable.Repeat(1 / (GaussianConditional.Jitter * central.SiteVariance), data.SiteCount)];
        var system = new DenseSystem(data.Sites, parallelism);
        system.SetPrior(central, new Matern(central.Smoothness));
        Kriging = new DenseField(data.Sites, central, system, weights);
        Fields = Array.ConvertAll(draws, draw => new SiteField(draw.Field, Kriging.DualOf(draw.Field)));

        bool HasFirstSmoothness(KeptDraw draw) => draw.Parameters.Smoothness == draws[0].Parameters.Smoothness;
    }

    public KeptDraw[] Draws { get; }

    /// <summary>Kriging for a field of variance 1.</summary>
    public DenseField Kriging { get; }

    public SiteField[] Fields { get; }

    public static DrawStratum[] Divide(KeptDraw[] draws, SpatialData data, ParallelContext parallelism)
    {
        KeptDraw[][] parts = [draws];
        for (int halving = 0; halving < Halvings; halving++)
        {
            parts = [.. parts.SelectMany(Halve)];
        }

        MemoryBudget.Reserve((parts.Length + 1.0) * sizeof(double) * data.SiteCount * data.SiteCount);
        return Array.ConvertAll(parts, part => new DrawStratum(part, data, parallelism));
    }

    /// <summary>The factor by which a draw's variance exceeds that of <see cref="Kriging"/>.</summary>
    public double VarianceScale(int draw) => Draws[draw].Parameters.SiteVariance / central.SiteVariance;

    // The logarithms on which the correlations depend.
    private static double[] Shape(KeptDraw draw)
    {
        SpatialParameters parameters = draw.Parameters;
        var ratios =
            parameters.GroupVariances.Select(variance => Math.Clamp(Math.Log(variance / parameters.Variance), -7, 7));
        return [Math.Log(parameters.Range), Math.Log(parameters.Smoothness), .. ratios];
    }

    // Splits at the median of the logarithm that varies most.
    private static IEnumerable<KeptDraw[]> Halve(KeptDraw[] draws)
    {
        double[][] shapes = Array.ConvertAll(draws, Shape);
        int widest = Enumerable.Range(0, shapes[0].Length).MaxBy(Spread);
        KeptDraw[] sorted = [.. draws.Zip(shapes).OrderBy(pair => pair.Second[widest]).Select(pair => pair.First)];
        return sorted.Chunk((sorted.Length + 1) / 2);

        double Spread(int index)
        {
            double mean = shapes.Average(shape => shape[index]);
            return shapes.Average(shape => Math.Abs(shape[index] - mean));
        }
    }
}
