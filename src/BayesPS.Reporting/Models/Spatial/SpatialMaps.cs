using BayesPS.Engine.Spatial;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// The maps of one spatial fit. Its three surfaces share one prediction, made when the first is asked for.
/// </summary>
internal sealed class SpatialMaps
{
    /// <summary>The cmdlet parameter that gives the value whose exceedance is mapped.</summary>
    public const string Threshold = nameof(Threshold);

    private const double KilometresPerDegree = 111.2;

    private readonly SglmmResult fit;
    private readonly Map map;
    private readonly string quantity;
    private readonly double threshold;
    private readonly Lazy<SglmmPredictor> predictor;
    private readonly Lazy<SglmmPrediction?[,]> grid;

    public SpatialMaps(SglmmResult fit, FitContext context, PictureOptions options)
    {
        this.fit = fit;
        Context = context;
        var data = fit.Data;
        map = data.Geographic
            ? new Map(SglmmGrid.MapX(data), data.Points.Y, geographic: true, "Longitude", "Latitude")
            : new Map(
                data.Points.X,
                data.Points.Y,
                geographic: false,
                context.Column("X") ?? "X",
                context.Column("Y") ?? "Y");
        quantity = Quantity(fit, context);
        threshold = options.Get<double>(Threshold) ?? OverallLevel(fit);
        predictor = new(() => new SglmmPredictor(fit, 0, options.Cancellation));
        grid = new(Predict);
    }

    public SglmmResult Fit => fit;

    public FitContext Context { get; }

    public SglmmPredictor Predictor => predictor.Value;

    /// <summary>The distance across the survey, in the units of the range.</summary>
    public double Span => map.Diagonal * (fit.Data.Geographic ? KilometresPerDegree : 1);

    private string HeldCovariates
    {
        get
        {
            string[] names = [.. fit.Data.Points.Covariates.Select(covariate => covariate.Name)];
            return names.Length == 0 ? "" : $", with {Wording.List(names)} held at the mean";
        }
    }

    /// <summary>What the response scale measures: "Deaths / Births".</summary>
    public static string Quantity(SglmmResult fit, FitContext context) => ResponseName(context) + fit.Data switch
    {
        { Trials: not null } => $" / {context.Column("Trials") ?? "trials"}",
        { Exposure: not null } => $" / {context.Column("Exposure") ?? "exposure"}",
        _ => "",
    };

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
        var chart = map.Dots("Observed", new(quantity, Theme.Level), row => fit.Data.Response[row], fit.Data.Size);
        return Captioned(chart, $"{quantity} as observed at each site.");
    }

    /// <summary>
    /// Without a field the surface is flat, and takes the scale of the data so that its rounding errors do not look
    /// like a pattern.
    /// </summary>
    public Chart Prediction()
    {
        var colouring = new Colouring(quantity, Theme.Level);
        if (!HasField(fit))
        {
            colouring = colouring with { Lowest = Rates(fit).Min(), Highest = Rates(fit).Max() };
        }

        return Captioned(
            map.Shade("Predicted", colouring, Surface(point => point.Mean)),
            $"The predicted {quantity}{HeldCovariates}. Beyond the outermost sites the map is blank.");
    }

    public Chart Uncertainty()
    {
        var colouring = new Colouring($"Width of the {Wording.Level(fit.Options.Level)} interval", Theme.Doubt);
        if (!HasField(fit))
        {
            colouring = colouring with { Lowest = 0, Highest = Rates(fit).Max() - Rates(fit).Min() };
        }

        return Captioned(
            map.Shade("Uncertainty", colouring, Surface(point => point.Upper - point.Lower)),
            $"The width of the interval for the predicted {quantity}, taking the fitted parameters as known.");
    }

    public Chart Exceedance() => Captioned(
        map.Shade(
            $"Chance of exceeding {Wording.Exact(threshold)}",
            new("Probability", Theme.Chance, 0, 1),
            Surface(point => point.Exceedance!.Value)),
        $"The probability that the underlying {quantity} is above the threshold{HeldCovariates}.");

    private static string ResponseName(FitContext context) => context.Column("Response") ?? "Response";

    private static IEnumerable<double> Rates(SglmmResult fit) =>
        Enumerable.Range(0, fit.Data.Count).Select(fit.Data.Rate).OfType<double>();

    private static Chart Captioned(Chart chart, string opening)
    {
        chart.Caption = $"{opening} {chart.Caption}".TrimEnd();
        return chart;
    }

    private double[,] Surface(Func<SglmmPrediction, double> read)
    {
        double[,] values = new double[grid.Value.GetLength(0), grid.Value.GetLength(1)];
        foreach (var (column, row) in Map.Cells(values))
        {
            double value = grid.Value[column, row] is { } point ? read(point) : double.NaN;
            values[column, row] = Math.Abs(value) < 1e300 ? value : double.NaN;
        }

        return values;
    }

    private SglmmPrediction?[,] Predict()
    {
        // A dense prediction costs the square of the sites at each node.
        int nodes = fit.Sites > 2000 && fit.Method != SglmmMethod.Vecchia ? 4000 : 14_000;
        int columns = (int)Math.Sqrt(nodes / map.Aspect);
        int rows = (int)Math.Sqrt(nodes * map.Aspect);
        var predictions = new SglmmPrediction?[columns, rows];
        (int Column, int Row, DataPoint At)[] wanted = [.. map.SurveyedCells(predictions)];
        var points = new SglmmPoints
        {
            X = [.. wanted.Select(cell => fit.Data.Geographic ? Math.IEEERemainder(cell.At.X, 360) : cell.At.X)],
            Y = [.. wanted.Select(cell => cell.At.Y)],
        };
        var predicted = Predictor.Predict(points, new() { Level = fit.Options.Level, Threshold = threshold });
        foreach (var (cell, prediction) in wanted.Zip(predicted))
        {
            predictions[cell.Column, cell.Row] = prediction;
        }

        return predictions;
    }
}
