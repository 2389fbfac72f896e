using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Predicts from a fit, about the posterior mean of its field. A Bayesian fit averages over its parameters. For the
/// others a single prediction takes them as known, and draws and totals add the error of the coefficients. Building one
/// factors the fit's covariance, so keep it for many calls.
/// </summary>
public sealed class SglmmPredictor
{
    private readonly SglmmResult fit;
    private readonly SpatialData data;
    private readonly ResponseFamily family;
    private readonly ISurface surface;

    /// <param name="fit">The fit.</param>
    /// <param name="threads">The most threads to use (0: every core).</param>
    /// <param name="cancellation">Stops this and every later call.</param>
    public SglmmPredictor(SglmmResult fit, int threads = 0, CancellationToken cancellation = default)
    {
        this.fit = fit;
        family = new ResponseFamily(fit.Options.Family);
        data = new SpatialData(fit.Data, fit.Options.Family);
        surface = SurfaceOf(fit, data, new ParallelContext(threads, cancellation));
    }

    /// <summary>What is doubtful about every prediction from this fit.</summary>
    internal IEnumerable<string> Warnings => fit.Converged
        ? surface.Warnings
        : surface.Warnings.Prepend(
            $"The fit did not converge, so its predictions are doubtful. {fit.Warnings.ElementAtOrDefault(0)}");

    /// <summary>
    /// The prediction at each point, in the fit's coordinates. Points without covariates have each at its mean.
    /// </summary>
    public SglmmPrediction[] Predict(SglmmPoints points, SglmmPredictionOptions options)
    {
        Validate(points, options);
        return surface.Predict(points, options);
    }

    /// <summary>
    /// Joint draws of the latent values at the points, made as they are asked for. <see cref="ToResponse"/> takes one
    /// to the response scale.
    /// </summary>
    public IEnumerable<double[]> Draw(SglmmPoints points, SglmmPredictionOptions options, int count, int seed)
    {
        Validate(points, options);
        SglmmOptions.Require(count > 0, $"-Count must be positive, not {count}.");
        return points.Count == 0
            ? Enumerable.Repeat<double[]>([], count)
            : surface.Draw(points, options.IncludeNugget, count, seed)
                .Select(draw => Array.ConvertAll(draw.Latent, data.LatentToUser));
    }

    /// <summary>
    /// The sum over the points of weight × response-scale value, with an interval from joint draws. The threshold
    /// applies to the sum. A nugget raises the mean of a count, so a total of counts or proportions always includes it.
    /// </summary>
    public SglmmSum Sum(SglmmPoints points, double[] weights, SglmmPredictionOptions options, int count, int seed)
    {
        SglmmOptions.Require(
            weights.Length == points.Count && Array.TrueForAll(weights, double.IsFinite),
            "A total needs one finite weight a row.");
        SglmmOptions.Require(count > 1, "A total needs -Count of at least 2, and its interval some thousands.");
        var ofRows = options with
        {
            Threshold = null,
            IncludeNugget = options.IncludeNugget || data.Family != SglmmFamily.Gaussian,
        };
        double mean = Vectors.Dot(Array.ConvertAll(Predict(points, ofRows), prediction => prediction.Mean), weights);
        double[] sums =
        [
            .. Draw(points, ofRows, count, seed)
                .Select(draw => Vectors.Dot(Array.ConvertAll(draw, ToResponse), weights)),
        ];
        Array.Sort(sums);
        double deviation = ArrayStatistics.StandardDeviation(sums);
        if (!double.IsFinite(deviation) || !double.IsFinite(mean))
        {
            throw new BayesException(
                "TotalNotFinite",
                "The total is too large to compute. Check that the rows' covariates are in the units of "
                + "the fitted ones.");
        }

        double tail = (1 - options.Level) / 2;
        double? exceedance = options.Threshold is { } threshold ? DrawInterval.ShareAbove(sums, threshold) : null;
        return new(
            mean,
            deviation,
            SortedArrayStatistics.Quantile(sums, tail),
            SortedArrayStatistics.Quantile(sums, 1 - tail),
            exceedance);
    }

    /// <summary>The probability, rate per unit of exposure or measurement at a latent value.</summary>
    public double ToResponse(double latent) => Math.Min(family.InverseLink(latent), double.MaxValue);

    /// <summary>
    /// The field at the sites with its correlation removed: one value a site, standard normal when the model holds.
    /// </summary>
    public double[] WhitenedField() => surface.Whiten();

    internal static ISurface SurfaceOf(SglmmResult fit, SpatialData data, ParallelContext parallelism) =>
        fit.Field is null ? new EpSurface(fit, data, parallelism) : new SampledSurface(fit, data, parallelism);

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
            throw new BayesException(
                "InvalidThreshold", $"-Threshold is {threshold}, but for this fit it must be {scale}.");
        }
    }
}
