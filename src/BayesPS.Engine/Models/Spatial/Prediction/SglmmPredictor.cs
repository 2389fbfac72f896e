using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Spatial;

/// <summary>Predicts from a fit, taking its parameters as known. Building one factors the fit's covariance, so keep it for many calls.</summary>
public sealed class SglmmPredictor
{
    private const int BlockSize = 4096;

    private readonly SglmmResult fit;
    private readonly SpatialData data;
    private readonly SpatialParameters parameters;
    private readonly ResponseFamily family;
    private readonly ILatentField field;
    private readonly ParallelContext parallelism;

    /// <param name="fit">The fit.</param>
    /// <param name="threads">The most threads to use (0: every core).</param>
    /// <param name="cancellation">Stops this and every later call.</param>
    public SglmmPredictor(SglmmResult fit, int threads = 0, CancellationToken cancellation = default)
    {
        this.fit = fit;
        parallelism = new ParallelContext(threads, cancellation);
        family = new ResponseFamily(fit.Options.Family);
        data = new SpatialData(fit.Data, fit.Options.Family);
        parameters = SpatialParameters.FromUser(fit.Parameters, data);
        field = SglmmMethods.Field(fit, data, parameters, parallelism);
    }

    /// <summary>The prediction at each point, in the fit's coordinates. Points without covariates have each at its mean.</summary>
    public SglmmPrediction[] Predict(SglmmPoints points, SglmmPredictionOptions options)
    {
        Validate(points, options);
        double[] trend = data.Basis.Trend(points, parameters.Coefficients);
        double quantile = Math.Sqrt(2) * SpecialFunctions.ErfInv(options.Level), nugget = options.IncludeNugget ? parameters.Nugget : 0;
        double? threshold = options.Threshold is { } value ? family.Link(value) : null;
        var locations = data.Frame.Place(points);
        var predictions = new SglmmPrediction[points.Count];
        for (int first = 0; first < points.Count; first += BlockSize)
        {
            var block = locations.Take([.. Enumerable.Range(first, Math.Min(BlockSize, points.Count - first))]);
            double[] means = new double[block.Count], variances = new double[block.Count];
            field.Predict(block, means, variances, parallelism);
            for (int i = 0; i < block.Count; i++)
            {
                predictions[first + i] = Summarise(ToUser(trend[first + i] + means[i]), data.ResponseScale * Math.Sqrt(variances[i] + nugget), quantile, threshold);
            }
        }

        return predictions;
    }

    /// <summary>Joint draws of the latent values at the points, made as they are asked for. <see cref="ToResponse"/> takes one to the response scale.</summary>
    public IEnumerable<double[]> Draw(SglmmPoints points, SglmmPredictionOptions options, int count, int seed)
    {
        Validate(points, options);
        SglmmOptions.Require(count > 0, $"-Count must be positive, not {count}.");
        double[] trend = data.Basis.Trend(points, parameters.Coefficients);
        double noise = options.IncludeNugget ? Math.Sqrt(parameters.Nugget) : 0;
        var places = data.Frame.Place(points).Distinct(out int[] placeOf);
        var surfaces = points.Count == 0 ? Enumerable.Repeat<double[]>([], count) : field.Draw(places, count, draw => new RandomStream(seed, fit.Options.Stream, 2L * draw), parallelism);
        return surfaces.Select((surface, draw) =>
        {
            var random = new RandomStream(seed, fit.Options.Stream, (2L * draw) + 1);
            return trend.Select((value, i) => ToUser(value + surface[placeOf[i]] + (noise > 0 ? noise * random.NextNormal() : 0))).ToArray();
        });
    }

    /// <summary>The sum over the points of weight × response-scale value, from joint draws. The threshold applies to the sum.</summary>
    public SglmmSum Sum(SglmmPoints points, double[] weights, SglmmPredictionOptions options, int count, int seed)
    {
        SglmmOptions.Require(weights.Length == points.Count && Array.TrueForAll(weights, double.IsFinite), "A total needs one finite weight a row.");
        SglmmOptions.Require(count > 1, "A total needs -Count of at least 2, and its interval some thousands.");
        double[] sums = [.. Draw(points, options with { Threshold = null }, count, seed).Select(surface => Vectors.Dot(Array.ConvertAll(surface, ToResponse), weights))];
        Array.Sort(sums);
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(sums);
        double tail = (1 - options.Level) / 2;
        return double.IsFinite(deviation)
            ? new(mean, deviation, SortedArrayStatistics.Quantile(sums, tail), SortedArrayStatistics.Quantile(sums, 1 - tail), options.Threshold is { } threshold ? sums.Average(sum => sum > threshold ? 1.0 : 0) : null)
            : throw new BayesException("TotalNotFinite", "The total is too large to compute. Check that the rows' covariates are in the units of the fitted ones.");
    }

    /// <summary>The probability, rate per unit of exposure or measurement at a latent value.</summary>
    public double ToResponse(double latent) => Math.Min(family.InverseLink(latent), double.MaxValue);

    /// <summary>The field at the sites with its correlation removed: one value a site, standard normal when the model holds.</summary>
    public double[] WhitenedField() => field.Whiten(parallelism);

    // The trapezoid rule converges geometrically, at a rate set by the logistic function's poles at ±iπ.
    private static double LogitNormalMean(double mean, double deviation)
    {
        double step = Math.Min(0.7, 0.7 / deviation), sum = 0;
        int reach = (int)((7 + Math.Min(deviation, 8)) / step);
        for (int node = -reach; node <= reach; node++)
        {
            double z = node * step;
            sum += Math.Exp(-0.5 * z * z) / (1 + Math.Exp(-mean - (deviation * z)));
        }

        return Math.Min(1, sum * step / Math.Sqrt(2 * Math.PI));
    }

    private double ToUser(double latent) => data.ResponseCentre + (data.ResponseScale * latent);

    private SglmmPrediction Summarise(double latent, double deviation, double quantile, double? threshold) => new(
        latent,
        deviation,
        family.Kind switch
        {
            SglmmFamily.Binomial => LogitNormalMean(latent, deviation),
            SglmmFamily.Gaussian => latent,
            _ => ToResponse(latent + (0.5 * deviation * deviation)),
        },
        ToResponse(latent - (quantile * deviation)),
        ToResponse(latent + (quantile * deviation)),
        threshold is not { } level ? null : deviation > 0 ? 0.5 * SpecialFunctions.Erfc((level - latent) / (deviation * Math.Sqrt(2))) : latent > level ? 1 : 0);

    private void Validate(SglmmPoints points, SglmmPredictionOptions options)
    {
        points.Validate(fit.Data.Geographic);
        SglmmOptions.Require(options.Level is > 0 and < 1, $"-Level must lie between 0 and 1, not {options.Level}.");
        if (options.Threshold is { } threshold && double.IsNaN(family.Link(threshold)))
        {
            string scale = family.Kind switch
            {
                SglmmFamily.Binomial => "a probability, between 0 and 1",
                SglmmFamily.Gaussian => "a number",
                _ => "a rate per unit of exposure, from zero",
            };
            throw new BayesException("InvalidThreshold", $"-Threshold is {threshold}, but for this fit it must be {scale}.");
        }
    }
}
