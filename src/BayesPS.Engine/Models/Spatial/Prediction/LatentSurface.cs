using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>The distribution of the surface at one point, in scaled units and without the nugget.</summary>
/// <param name="Mean">The trend plus the field's posterior mean.</param>
/// <param name="FieldVariance">The variance when the parameters are known.</param>
/// <param name="CoefficientVariance">What the error of the coefficients adds; zero unless it was asked for.</param>
/// <param name="Shape">The departure from a normal distribution.</param>
internal readonly record struct LatentMarginal(double Mean, double FieldVariance, double CoefficientVariance, SkewedMarginal Shape);

/// <summary>The posterior of the latent surface under one set of parameters, in scaled units: at single points, and jointly.</summary>
internal sealed class LatentSurface
{
    private const int BlockSize = 4096;
    private const int PointsPerTask = 256;

    private readonly SpatialData data;
    private readonly SitePosterior posterior;
    private readonly SiteMarginals siteMarginals;
    private readonly ILatentField field;
    private readonly ParallelContext parallelism;

    // The coefficients and the field's mean, then each of the coefficients' independent errors with the field's answer to it.
    private readonly (double[] Coefficients, SiteField Field)[] components;

    public LatentSurface(SglmmResult fit, SpatialData data, SpatialParameters parameters, ParallelContext parallelism)
    {
        this.data = data;
        this.parallelism = parallelism;
        (posterior, field) = SitePosterior.Find(data, parameters, LatentSystems.Neighbors(fit, data.SiteCount), parallelism);
        siteMarginals = new SiteMarginals(data, parameters, posterior, parallelism.Cancellation);
        components = [(parameters.Coefficients, posterior.Mean), .. fit.IsSeparated ? [] : posterior.CoefficientErrors];
    }

    public FittedTotal Total => FittedTotal.Of(posterior.Terms);

    public LatentMarginal[] Marginals(SglmmPoints points, bool withCoefficientError)
    {
        var used = withCoefficientError ? components : components[..1];
        SiteField[] fields = Array.ConvertAll(used, component => component.Field);
        double[][] trends = Array.ConvertAll(used, component => data.Basis.Trend(points, component.Coefficients));
        Locations places = data.Frame.Place(points);
        var marginals = new LatentMarginal[points.Count];
        for (int first = 0; first < points.Count; first += BlockSize)
        {
            Locations block = places.Take([.. Enumerable.Range(first, Math.Min(BlockSize, points.Count - first))]);
            double[][] means = Array.ConvertAll(fields, _ => new double[block.Count]);
            var variances = new double[block.Count];
            field.Predict(block, fields, means, variances, parallelism);
            foreach (var (trend, mean) in trends.Zip(means))
            {
                Vectors.AddScaled(1, trend.AsSpan(first, block.Count), mean);
            }

            Describe(Point.From(block), means, variances, marginals.AsMemory(first, block.Count));
        }

        return marginals;
    }

    /// <summary>Joint draws at the points, with the error of the coefficients: normal draws, each given its point's shape.</summary>
    /// <param name="points">The points.</param>
    /// <param name="marginals">Their marginals, with the error of the coefficients.</param>
    /// <param name="count">The number of draws.</param>
    /// <param name="streams">The random numbers for an index; a draw takes two.</param>
    public IEnumerable<double[]> Draw(SglmmPoints points, LatentMarginal[] marginals, int count, Func<long, RandomStream> streams)
    {
        double[][] trends = Array.ConvertAll(components, component => data.Basis.Trend(points, component.Coefficients));
        SiteField[] fields = Array.ConvertAll(components, component => component.Field);
        double[] deviations = Array.ConvertAll(marginals, marginal => Math.Sqrt(marginal.FieldVariance + marginal.CoefficientVariance));
        Locations places = data.Frame.Place(points).Distinct(out int[] placeOf);
        return field.Draw(places, fields, Mix, count, draw => streams(2L * draw), parallelism).Select(Complete);

        double[] Mix(int draw)
        {
            RandomStream random = streams((2L * draw) + 1);
            return [1, .. components.Skip(1).Select(_ => random.NextNormal())];
        }

        double[] Complete(double[] surface, int draw)
        {
            double[] latent = SglmmPoints.Pick(surface, placeOf);
            foreach (var (weight, trend) in Mix(draw).Zip(trends))
            {
                Vectors.AddScaled(weight, trend, latent);
            }

            for (int i = 0; i < latent.Length; i++)
            {
                if (deviations[i] > 0)
                {
                    double z = (latent[i] - marginals[i].Mean) / deviations[i];
                    latent[i] = marginals[i].Mean + (deviations[i] * marginals[i].Shape.Transform(z));
                }
            }

            return latent;
        }
    }

    /// <summary>The field at the sites with its correlation removed.</summary>
    public double[] Whiten() => field.Whiten(posterior.Mean, parallelism);

    private void Describe(Point[] places, double[][] means, double[] variances, Memory<LatentMarginal> marginals)
    {
        Workers.For((places.Length + PointsPerTask - 1) / PointsPerTask, parallelism.Threads, DescribeBlock, parallelism.Cancellation);

        void DescribeBlock(int task)
        {
            for (int i = task * PointsPerTask; i < Math.Min(places.Length, (task + 1) * PointsPerTask); i++)
            {
                double coefficientVariance = 0;
                for (int k = 1; k < means.Length; k++)
                {
                    coefficientVariance += means[k][i] * means[k][i];
                }

                marginals.Span[i] = new(means[0][i], variances[i], coefficientVariance, siteMarginals.At(places[i], variances[i]));
            }
        }
    }
}
