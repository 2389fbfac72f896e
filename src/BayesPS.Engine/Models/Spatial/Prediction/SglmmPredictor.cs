using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Predicts from a fit, about the posterior mean of its field. A single prediction takes the parameters as known, unless
/// the fit's field is too weak to carry the uncertainty; draws and totals always add the error of the coefficients.
/// Building one factors the fit's covariance, so keep it for many calls.
/// </summary>
public sealed class SglmmPredictor
{
    private readonly SglmmResult fit;
    private readonly SpatialData data;
    private readonly SpatialParameters parameters;
    private readonly ResponseFamily family;
    private readonly LatentSurface surface;

    /// <param name="fit">The fit.</param>
    /// <param name="threads">The most threads to use (0: every core).</param>
    /// <param name="cancellation">Stops this and every later call.</param>
    public SglmmPredictor(SglmmResult fit, int threads = 0, CancellationToken cancellation = default)
    {
        this.fit = fit;
        family = new ResponseFamily(fit.Options.Family);
        data = new SpatialData(fit.Data, fit.Options.Family);
        parameters = SpatialParameters.FromUser(fit.Parameters, data);
        surface = new LatentSurface(fit, data, parameters, new ParallelContext(threads, cancellation));
    }

    /// <summary>What is doubtful about every prediction from this fit.</summary>
    internal IEnumerable<string> Warnings
    {
        get
        {
            if (!fit.Converged)
            {
                yield return $"The fit did not converge, so its predictions are doubtful. {fit.Warnings.ElementAtOrDefault(0)}";
            }
            else if (fit.HasWeakField)
            {
                yield return "The data cannot tell this fit's field from noise. Its surface may be flatter than the true one, "
                    + "and the intervals of single places too narrow. Totals over many rows are more reliable.";
            }

            if (data.Family != SglmmFamily.Gaussian && surface.Total.Warning is { } warning)
            {
                yield return warning;
            }
        }
    }

    /// <summary>The prediction at each point, in the fit's coordinates. Points without covariates have each at its mean.</summary>
    public SglmmPrediction[] Predict(SglmmPoints points, SglmmPredictionOptions options)
    {
        Validate(points, options);
        double quantile = Math.Sqrt(2) * SpecialFunctions.ErfInv(options.Level);
        double nugget = options.IncludeNugget ? parameters.Nugget : 0;
        double? threshold = options.Threshold is { } value ? family.Link(value) : null;
        LatentMarginal[] marginals = surface.Marginals(points, withCoefficientError: fit.HasWeakField);
        return Array.ConvertAll(marginals, marginal => Summarise(marginal, nugget, quantile, threshold));
    }

    /// <summary>
    /// Joint draws of the latent values at the points, made as they are asked for. <see cref="ToResponse"/> takes one to
    /// the response scale.
    /// </summary>
    public IEnumerable<double[]> Draw(SglmmPoints points, SglmmPredictionOptions options, int count, int seed)
    {
        Validate(points, options);
        SglmmOptions.Require(count > 0, $"-Count must be positive, not {count}.");
        double nugget = options.IncludeNugget ? parameters.Nugget : 0;
        return Draw(points, surface.Marginals(points, withCoefficientError: true), nugget, count, seed);
    }

    /// <summary>
    /// The sum over the points of weight × response-scale value, with an interval from joint draws. The threshold applies
    /// to the sum. A nugget raises the mean of a count, so a total of counts or proportions always includes it.
    /// </summary>
    public SglmmSum Sum(SglmmPoints points, double[] weights, SglmmPredictionOptions options, int count, int seed)
    {
        SglmmOptions.Require(weights.Length == points.Count && Array.TrueForAll(weights, double.IsFinite), "A total needs one finite weight a row.");
        SglmmOptions.Require(count > 1, "A total needs -Count of at least 2, and its interval some thousands.");
        Validate(points, options with { Threshold = null });
        double nugget = options.IncludeNugget || data.Family != SglmmFamily.Gaussian ? parameters.Nugget : 0;
        LatentMarginal[] marginals = surface.Marginals(points, withCoefficientError: true);
        double mean = Vectors.Dot(Array.ConvertAll(marginals, marginal => Mean(marginal, nugget)), weights);
        double[] sums = [.. Draw(points, marginals, nugget, count, seed).Select(draw => Vectors.Dot(Array.ConvertAll(draw, ToResponse), weights))];
        Array.Sort(sums);
        double deviation = ArrayStatistics.StandardDeviation(sums);
        if (!double.IsFinite(deviation) || !double.IsFinite(mean))
        {
            throw new BayesException(
                "TotalNotFinite", "The total is too large to compute. Check that the rows' covariates are in the units of the fitted ones.");
        }

        double tail = (1 - options.Level) / 2;
        double? exceedance = options.Threshold is { } threshold ? sums.Count(sum => sum > threshold) / (double)count : null;
        return new(mean, deviation, SortedArrayStatistics.Quantile(sums, tail), SortedArrayStatistics.Quantile(sums, 1 - tail), exceedance);
    }

    /// <summary>The probability, rate per unit of exposure or measurement at a latent value.</summary>
    public double ToResponse(double latent) => Math.Min(family.InverseLink(latent), double.MaxValue);

    /// <summary>The field at the sites with its correlation removed: one value a site, standard normal when the model holds.</summary>
    public double[] WhitenedField() => surface.Whiten();

    private IEnumerable<double[]> Draw(SglmmPoints points, LatentMarginal[] marginals, double nugget, int count, int seed)
    {
        if (points.Count == 0)
        {
            return Enumerable.Repeat<double[]>([], count);
        }

        double noise = Math.Sqrt(nugget);
        return surface.Draw(points, marginals, count, index => new RandomStream(seed, $"draws:{fit.Options.Stream}", index)).Select(AddNugget);

        double[] AddNugget(double[] latent, int draw)
        {
            var random = new RandomStream(seed, $"nugget:{fit.Options.Stream}", draw);
            foreach (ref double value in latent.AsSpan())
            {
                value = ToUser(noise > 0 ? value + (noise * random.NextNormal()) : value);
            }

            return latent;
        }
    }

    private double ToUser(double latent) => data.ResponseCentre + (data.ResponseScale * latent);

    // The error of the coefficients is left out of a mean: it would raise the fitted total above the observed one.
    private double Mean(LatentMarginal marginal, double nugget) =>
        marginal.Shape.Mean(family, ToUser(marginal.Mean), Math.Sqrt(marginal.FieldVariance), Math.Sqrt(nugget));

    private SglmmPrediction Summarise(LatentMarginal marginal, double nugget, double quantile, double? threshold)
    {
        double variance = marginal.FieldVariance + marginal.CoefficientVariance;
        double latent = ToUser(marginal.Mean);
        double deviation = data.ResponseScale * Math.Sqrt(variance + nugget);
        SkewedMarginal shape = nugget > 0 ? marginal.Shape.Diluted(variance / (variance + nugget)) : marginal.Shape;
        double? exceedance = null;
        if (threshold is { } level)
        {
            exceedance = deviation > 0 ? shape.Above((level - latent) / deviation) : Convert.ToDouble(latent > level);
        }

        double lower = ToResponse(latent + (deviation * shape.Transform(-quantile)));
        double upper = ToResponse(latent + (deviation * shape.Transform(quantile)));
        return new(latent, deviation, Mean(marginal, nugget), lower, upper, exceedance);
    }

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
