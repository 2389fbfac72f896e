using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>
/// The maps of one spatial fit. Covariates are known only at the sites, so a fit that has any is predicted there, and
/// only its field is a surface. Each prediction is made once, when a map first needs it.
/// </summary>
internal sealed class SpatialMaps
{
    private readonly SglmmResult fit;
    private readonly MapPlaces sites;
    private readonly MapFrame frame;
    private readonly MappedQuantity quantity;
    private readonly CancellationToken cancellation;
    private readonly Lazy<SglmmPredictor> predictor;
    private readonly Lazy<PredictionCharts> onGrid;
    private readonly Lazy<PredictionCharts> atSites;

    public SpatialMaps(SglmmResult fit, FitContext context, PictureOptions options)
    {
        this.fit = fit;
        Context = context;
        cancellation = options.Cancellation;
        sites = MapPlaces.Of(fit.Data);
        frame = MapFrame.For(context, sites.Extent, sites.Geographic, MapOptions.OutlineAround(options, sites));
        double threshold = options.Get<double>(MapOptions.Threshold) ?? OverallLevel(fit);
        quantity = MappedQuantity.Of(fit, context, fit.Options.Level, threshold);
        predictor = new(() => new SglmmPredictor(fit, 0, cancellation));
        onGrid = new(PredictOnGrid);
        atSites = new(PredictAtSites);
    }

    public SglmmResult Fit => fit;

    public FitContext Context { get; }

    public SglmmPredictor Predictor => predictor.Value;

    /// <summary>The distance across the survey, in the units of the range.</summary>
    public double Span => MapFrame.For(Context, sites.Extent, sites.Geographic, outline: null).Diagonal
        * (sites.Geographic ? MapFrame.KilometresPerDegree : 1);

    private bool HasCovariates => GridPoints.HeldCovariates(fit.Data).Length > 0;

    private PredictionCharts Predicted => HasCovariates ? atSites.Value : onGrid.Value;

    /// <summary>What the response scale measures: "Deaths / Births".</summary>
    public static string Quantity(SglmmResult fit, FitContext context) =>
        MappedQuantity.Of(fit, context, fit.Options.Level, threshold: null).Name;

    /// <summary>False when the field's variance was estimated as zero.</summary>
    public static bool HasField(SglmmResult fit) =>
        !fit.Estimates.Any(estimate => estimate is { Parameter: "Variance", Estimate: 0 });

    /// <summary>The pooled proportion, rate or mean, rounded as far as the scatter of the rows allows.</summary>
    public static double OverallLevel(SglmmResult fit)
    {
        double level = fit.Data.Response.Sum() / Enumerable.Range(0, fit.Data.Count).Sum(fit.Data.Size);
        double range = (Rates(fit).Max() - Rates(fit).Min()) / 4;
        double room = fit.Options.Family == SglmmFamily.Binomial ? Math.Min(level, 1 - level) : Math.Abs(level);
        return double.Parse(
            Wording.Beside(level, Math.Min(range, room)), System.Globalization.CultureInfo.InvariantCulture);
    }

    public Chart Data()
    {
        double[] rates = [.. Enumerable.Range(0, sites.Count).Select(row => fit.Data.Rate(row) ?? double.NaN)];
        var colouring = quantity.InUsualUnits(new(quantity.Name, Theme.Level), Rates(fit).Max());
        return SiteDots().Draw("Observed", colouring, rates, $"{quantity.Name} as observed at each site.");
    }

    public Chart[] Prediction()
    {
        if (!HasCovariates)
        {
            return [Predicted.Estimate("Predicted")];
        }

        var predicted = Predicted.Estimate("Predicted at the sites");
        return HasField(fit) ? [predicted, Field()] : [predicted];
    }

    public Chart Uncertainty() => Predicted.Uncertainty();

    public Chart Exceedance() => Predicted.Exceedance();

    public Chart Field() => onGrid.Value.Field(fit);

    private static IEnumerable<double> Rates(SglmmResult fit) =>
        Enumerable.Range(0, fit.Data.Count).Select(fit.Data.Rate).OfType<double>();

    private DotMap SiteDots() => new(frame, sites, [.. Enumerable.Range(0, sites.Count).Select(fit.Data.Size)]);

    private MapValue[] Predict(SglmmPoints points) => Array.ConvertAll(
        Predictor.Predict(points, new() { Level = fit.Options.Level, Threshold = quantity.Threshold }), MapValue.Of);

    private PredictionCharts PredictAtSites()
    {
        string covariates = Wording.List(GridPoints.HeldCovariates(fit.Data));
        return new(SiteDots(), Predict(fit.Data.Points), quantity) { Where = $" at each site, given its {covariates}" };
    }

    private PredictionCharts PredictOnGrid()
    {
        // A dense prediction costs the square of the sites at each node.
        int nodes = fit.Sites > 2000 && fit.Method != SglmmMethod.Vecchia ? 4000 : 14_000;
        var grid = frame.GridOver(sites, nodes);
        var values = Predict(GridPoints.At(fit.Data, grid.Places.X, grid.Places.Y));
        var surface = new SurfaceMap(frame, grid.Layout, new SiteCoverage(fit, grid.Places, cancellation))
        {
            IsSmooth = true,
            Hull = frame.Outline is null ? new SiteHull(sites, frame) : null,
            Note = frame.Outline is null ? "Beyond the outermost sites the map is blank." : "",
        };

        // A flat surface takes the scale of the data, so that its rounding errors do not look like a pattern.
        MapValue[] flatScale =
        [
            new(Rates(fit).Min(), Lower: 0, Upper: 0, Exceedance: 0, Latent: 0),
            new(Rates(fit).Max(), Rates(fit).Min(), Rates(fit).Max(), Exceedance: 0, Latent: 0),
        ];
        return new(surface, values, quantity) { Scale = HasField(fit) ? values : flatScale };
    }
}
