using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>Rows of Get-SglmmPrediction: a surface if they form a grid, and otherwise dots and a table.</summary>
internal sealed class PlaceRowsReport(IReadOnlyList<CollectedResult> results) : MappedRowsReport<PlaceRows>(results)
{
    private readonly Dictionary<PlaceRows, (MapPlaces Places, GridLayout? Layout)> arranged = [];

    protected override string What => "spatial predictions";

    protected override Section DescribeResults(PictureOptions options)
    {
        var maps = EachOf(options, item => item.Result.Places.Count == 0 ? [] : SectionCharts(item, options));
        var tables = Items.Where(item => item.Result.Places.Count == 0 || Arrange(item.Result).Layout is null)
            .SelectMany(item => item.Result.Table.ToSection().Tables);
        return new("Predictions")
        {
            Finding = Caution + (IsSingle ? Finding(Items[0]) : $"The maps of the {Tally} share their colours."),
            Charts = maps.Charts,
            ChartNote = maps.Omission,
            Tables = [.. tables],
        };
    }

    protected override PredictionCharts ChartsOf(Analysis<PlaceRows> item, PictureOptions options)
    {
        var rows = item.Result;
        if (rows.Places.Count == 0)
        {
            throw new BayesException("NoRows", "None of the rows has a prediction, so there is nothing to map.");
        }

        var (places, layout) = Arrange(rows);
        var fit = rows.Source?.Fit;
        var outline = MapOptions.OutlineAround(options, fit is null ? places : MapPlaces.Of(fit.Data))
            ?? rows.Source?.Outline;
        var frame = MapFrame.For(item.Context, layout?.Extent ?? places.Extent, places.Geographic, outline);
        ThematicMap map = layout is null
            ? new DotMap(frame, places)
            : new SurfaceMap(frame, layout, fit is null ? null : new SiteCoverage(fit, places, options.Cancellation));
        return new(map, [.. rows.Values], QuantityOf(item, options)) { Scale = ValuesLike(item) };
    }

    protected override Chart MainChart(PredictionCharts charts, Analysis<PlaceRows> item) =>
        item.Result.Source is { HeldCovariates: [_, ..] } source
            ? charts.Field(source.Fit)
            : base.MainChart(charts, item);

    protected override void RequirePredictions(PlaceRows rows)
    {
        if (rows.Source is { HeldCovariates: [_, ..] } source)
        {
            throw new BayesException("CovariatesNeeded", HeldSentence(source));
        }
    }

    private static string HeldSentence(PredictionSource source) =>
        $"This grid holds {Wording.List(source.HeldCovariates)} at the mean, so it shows the spatial field and not the "
            + "prediction at any place. For that, give Get-SglmmPrediction rows that have the covariates.";

    private static MappedQuantity QuantityOf(Analysis<PlaceRows> item, PictureOptions options) =>
        item.Result.Source is { } source
            ? MappedQuantity.Of(source.Fit, item.Context, source.Options.Level, source.Options.Threshold)
            : new("Mean", Level: null, options.Get<double>(MapOptions.Threshold));

    private string Finding(Analysis<PlaceRows> item)
    {
        var rows = item.Result;
        if (rows.Source is { HeldCovariates: [_, ..] } source)
        {
            return HeldSentence(source);
        }

        if (rows.Places.Count == 0)
        {
            return "None of the rows has a prediction.";
        }

        var quantity = QuantityOf(item, new());
        string counted = Wording.Count(rows.Values.Count, Arrange(rows).Layout is null ? "row" : "cell");
        string lowest = Wording.Number(rows.Values.Min(value => value.Estimate), 2);
        string highest = Wording.Number(rows.Values.Max(value => value.Estimate), 2);
        string range = lowest == highest ? $"is {lowest}" : $"runs from {lowest} to {highest}";
        return $"Over {counted}, the predicted {quantity.Name} {range}."
            + ExceedanceSentence(rows, quantity, likely => $"in {Wording.Whole(likely.Length)} of them");
    }

    /// <summary>A grid needs one row a cell: several, such as one for each age, would be averaged unseen.</summary>
    private (MapPlaces Places, GridLayout? Layout) Arrange(PlaceRows rows)
    {
        if (!arranged.TryGetValue(rows, out var arrangement))
        {
            double[] x = [.. rows.Places.Select(place => place.X)];
            double[] y = [.. rows.Places.Select(place => place.Y)];
            var places = rows.Source is { } source
                ? MapPlaces.Of(source.Fit.Data).Beside(x, y)
                : MapPlaces.Of(x, y, rows.Geographic);
            var layout = GridLayout.Find(places, rows.Source?.Grid?.CellSize);
            arrangement = (places, layout is not null && layout.HasOnePlaceEach() ? layout : null);
            arranged[rows] = arrangement;
        }

        return arrangement;
    }
}
