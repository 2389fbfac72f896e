using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>What is predicted at one place or for one region. A value that is not there is NaN.</summary>
internal readonly record struct MapValue(double Estimate, double Lower, double Upper, double Exceedance, double Latent)
{
    public static MapValue Of(SglmmPrediction prediction) => new(
        prediction.Mean, prediction.Lower, prediction.Upper, prediction.Exceedance ?? double.NaN, prediction.Latent);
}

/// <summary>The maps of one set of predictions, whether of a fit or of rows.</summary>
internal sealed class PredictionCharts(ThematicMap map, MapValue[] values, MappedQuantity quantity)
{
    /// <summary>The probability from which a place counts as above the threshold.</summary>
    public const double Likely = 0.9;

    // A field that varies less than this on the scale of the link is drawn as nearly flat.
    private const double MinLogRatio = 0.1;

    /// <summary>Follows the quantity in a caption: " in each region".</summary>
    public string Where { get; init; } = "";

    /// <summary>The values that the colours span: its own, or those of all the maps that are to be compared.</summary>
    public IEnumerable<MapValue> Scale { get; init; } = values;

    public Chart Estimate(string title) => DrawInUnits(
        title, new(quantity.Name, Theme.Level), value => value.Estimate, $"The predicted {quantity.Name}{Where}.");

    public Chart Uncertainty() => DrawInUnits(
        "Uncertainty",
        new($"Width of the {quantity.Interval}", Theme.Doubt) { Fades = false },
        value => value.Upper - value.Lower,
        $"The width of the interval for the predicted {quantity.Name}{Where}.");

    public Chart Exceedance() => map.Draw(
        $"Chance of exceeding {quantity.ThresholdText}",
        new("Probability", Theme.Chance) { Limits = (0, 1), Contour = Likely },
        Array.ConvertAll(values, value => value.Exceedance),
        $"The probability that the underlying {quantity.Name} is above the threshold{Where}.");

    /// <summary>
    /// The latent values less their mean. On a grid the covariates are the same everywhere, so only the field is left.
    /// </summary>
    public Chart Field(SglmmResult fit)
    {
        double[] latent = Array.ConvertAll(values, value => value.Latent);
        double mean = latent.Where(Colouring.IsDrawable).DefaultIfEmpty().Average();
        double[] field = Array.ConvertAll(latent, value => value - mean);
        bool isRatio = fit.Options.Family != SglmmFamily.Gaussian;
        double floor = isRatio ? MinLogRatio : 0.01 * (fit.Data.Response.Max() - fit.Data.Response.Min());
        double reach = field.Where(Colouring.IsDrawable).Select(Math.Abs).Append(floor).Max();
        string measure = fit.Options.Family switch
        {
            SglmmFamily.Gaussian => "Difference",
            SglmmFamily.Binomial => "Odds ratio",
            _ => "Rate ratio",
        };
        string[] covariates = GridPoints.HeldCovariates(fit.Data);
        string caption = $"The {measure.ToLowerInvariant()} due to place alone, against the map's average.";
        if (covariates.Length > 0)
        {
            caption += $" It leaves out {Wording.List(covariates)}, so it is not the predicted {quantity.Name}.";
        }

        var colouring = new Colouring(measure, Theme.Chance) { Limits = (-reach, reach), LogRatios = isRatio };
        return map.Draw("Spatial field", colouring, field, caption);
    }

    private Chart DrawInUnits(string title, Colouring colouring, Func<MapValue, double> read, string caption)
    {
        double highest = Scale.Select(value => value.Estimate).Where(Colouring.IsDrawable).DefaultIfEmpty().Max();
        var scaled = quantity.InUsualUnits(colouring.Spanning(Scale.Select(read)), highest);
        return map.Draw(title, scaled, [.. values.Select(read)], caption);
    }
}
