using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The surface under one set of covariance parameters, by expectation propagation. A single prediction takes the
/// coefficients as known, unless the field is too weak to carry the uncertainty; draws always include their error.
/// </summary>
internal sealed class EpSurface : ISurface
{
    private const int BlockSize = 4096;
    private const int PointsPerTask = 256;

    // A parameter whose standard error is a larger share of it than this cannot be taken as known.
    private const double MaxRelativeError = 0.35;

    private readonly SglmmResult fit;
    private readonly SpatialData data;
    private readonly SpatialParameters parameters;
    private readonly ResponseFamily family;
    private readonly SitePosterior posterior;
    private readonly SiteMarginals siteMarginals;
    private readonly ILatentField field;
    private readonly ParallelContext parallelism;

    // The coefficients and the field's mean, then each of the coefficients' independent errors with the field's answer
    // to it.
    private readonly (double[] Coefficients, SiteField Field)[] components;

    public EpSurface(SglmmResult fit, SpatialData data, ParallelContext parallelism)
    {
        this.fit = fit;
        this.data = data;
        this.parallelism = parallelism;
        parameters = SpatialParameters.FromUser(fit.Parameters, data);
        family = new ResponseFamily(data.Family);
        (posterior, field) = SitePosterior.Find(data, parameters, LatentSystems.Neighbors(fit, data), parallelism);
        siteMarginals = new SiteMarginals(data, parameters, posterior, parallelism.Cancellation);
        components = [(parameters.Coefficients, posterior.Mean), .. fit.IsSeparated ? [] : posterior.CoefficientErrors];
    }

    public IEnumerable<string> Warnings
    {
        get
        {
            if (fit.Converged && fit.HasWeakField)
            {
                yield return "The data cannot tell this fit's field from noise. Its surface may be flatter than the "
                    + "true one, and the intervals of single places too narrow. -Method Bayes allows for that; totals "
                    + "over many rows are more reliable.";
            }

            // A site worth less than one event borrows its value through the field's parameters.
            if (fit.Converged && !fit.HasWeakField && posterior.Terms.AreWeak && IsUncertain("Variance"))
            {
                yield return "With so few events a site the field's variance is uncertain, and the intervals of single "
                    + "places, which take it as known, are too narrow. -Method Bayes allows for that.";
            }

            if (fit.Converged && data.Family == SglmmFamily.NegativeBinomial && IsUncertain("Dispersion"))
            {
                yield return "The data barely determine the dispersion, so intervals that take it as known may be too "
                    + "narrow, those of totals above all. -Method Bayes allows for that.";
            }

            if (data.Family != SglmmFamily.Gaussian && FittedTotal.Of(posterior.Terms).Warning is { } warning)
            {
                yield return warning;
            }
        }
    }

    public SglmmPrediction[] Predict(SglmmPoints points, SglmmPredictionOptions options)
    {
        double quantile = CriticalValue.OfNormal(options.Level);
        double nugget = options.IncludeNugget ? parameters.Nugget : 0;
        double? threshold = options.Threshold is { } value ? family.Link(value) : null;
        Marginal[] marginals =
            Marginals(points, withCoefficientError: fit.HasWeakField || fit.Method == SglmmMethod.Bayes);
        return Array.ConvertAll(marginals, marginal => Summarise(marginal, nugget, quantile, threshold));
    }

    /// <remarks>Normal draws, in which each point is then given the shape of its own marginal.</remarks>
    public IEnumerable<SurfaceDraw> Draw(SglmmPoints points, bool withNugget, int count, int seed)
    {
        Marginal[] marginals = Marginals(points, withCoefficientError: true);
        double[][] trends = Trends(points, components);
        SiteField[] fields = Array.ConvertAll(components, component => component.Field);
        double[] deviations =
            Array.ConvertAll(marginals, marginal => Math.Sqrt(marginal.FieldVariance + marginal.CoefficientVariance));
        Locations places = data.Place(points).Distinct(out int[] placeOf);
        double noise = withNugget ? Math.Sqrt(parameters.Nugget) : 0;
        return field.Draw(places, fields, Mix, count, draw => Stream("field", draw), parallelism).Select(Complete);

        RandomStream Stream(string purpose, int draw) => new(seed, $"{purpose}:{fit.Options.Stream}", draw);

        double[] Mix(int draw)
        {
            RandomStream random = Stream("coefficients", draw);
            return [1, .. components.Skip(1).Select(_ => random.NextNormal())];
        }

        SurfaceDraw Complete(double[] surface, int draw)
        {
            double[] latent = SglmmPoints.Pick(surface, placeOf);
            var coefficients = new double[parameters.Coefficients.Length];
            foreach (var (weight, trend, component) in Mix(draw).Zip(trends, components))
            {
                Vectors.AddScaled(weight, trend, latent);
                Vectors.AddScaled(weight, component.Coefficients, coefficients);
            }

            RandomStream random = Stream("nugget", draw);
            for (int i = 0; i < latent.Length; i++)
            {
                double z = deviations[i] > 0 ? (latent[i] - marginals[i].Mean) / deviations[i] : 0;
                latent[i] = marginals[i].Mean + (deviations[i] * marginals[i].Shape.Transform(z));
                latent[i] += noise > 0 ? noise * random.NextNormal() : 0;
            }

            return new(coefficients, latent);
        }
    }

    public double[] Whiten() => field.Whiten(posterior.Mean, parallelism);

    // A parameter on its boundary has no standard error.
    private bool IsUncertain(string parameter)
    {
        var found = fit.Estimates.First(estimate => estimate.Parameter == parameter);
        return fit.Draws is null && !(found.StdDev < MaxRelativeError * found.Estimate);
    }

    private double[][] Trends(SglmmPoints points, (double[] Coefficients, SiteField Field)[] used)
    {
        double[][]? columns = data.Columns(points);
        return Array.ConvertAll(used, component => data.Basis.Trend(points.Count, columns, component.Coefficients));
    }

    private Marginal[] Marginals(SglmmPoints points, bool withCoefficientError)
    {
        var used = withCoefficientError ? components : components[..1];
        SiteField[] fields = Array.ConvertAll(used, component => component.Field);
        double[][] trends = Trends(points, used);
        Locations places = data.Place(points);
        var marginals = new Marginal[points.Count];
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

            Describe(block, means, variances, marginals.AsMemory(first, block.Count));
        }

        return marginals;
    }

    private void Describe(Locations places, double[][] means, double[] variances, Memory<Marginal> marginals)
    {
        Workers.For(
            (places.Count + PointsPerTask - 1) / PointsPerTask,
            parallelism.Threads,
            DescribeBlock,
            parallelism.Cancellation);

        void DescribeBlock(int task)
        {
            for (int i = task * PointsPerTask; i < Math.Min(places.Count, (task + 1) * PointsPerTask); i++)
            {
                double coefficientVariance = 0;
                for (int k = 1; k < means.Length; k++)
                {
                    coefficientVariance += means[k][i] * means[k][i];
                }

                marginals.Span[i] =
                    new(means[0][i], variances[i], coefficientVariance, siteMarginals.At(places, i, variances[i]));
            }
        }
    }

    private SglmmPrediction Summarise(Marginal marginal, double nugget, double quantile, double? threshold)
    {
        double variance = marginal.FieldVariance + marginal.CoefficientVariance;
        double latent = data.LatentToUser(marginal.Mean);
        double deviation = data.ResponseScale * Math.Sqrt(variance + nugget);
        SkewedMarginal shape = nugget > 0 ? marginal.Shape.Diluted(variance / (variance + nugget)) : marginal.Shape;
        double? exceedance = null;
        if (threshold is { } level)
        {
            exceedance = deviation > 0 ? shape.Above((level - latent) / deviation) : Convert.ToDouble(latent > level);
        }

        // The error of the coefficients is left out of the mean: it would raise the fitted total above the observed
        // one.
        double mean = marginal.Shape.Mean(family, latent, Math.Sqrt(marginal.FieldVariance), Math.Sqrt(nugget));
        return new(latent, deviation, mean, At(-quantile), At(quantile), exceedance);

        double At(double z) => Math.Min(family.InverseLink(latent + (deviation * shape.Transform(z))), double.MaxValue);
    }

    // The surface at one point, in scaled units and without the nugget. The coefficients' variance is zero unless it
    // was asked for.
    private readonly record struct Marginal(
        double Mean, double FieldVariance, double CoefficientVariance, SkewedMarginal Shape);
}
