using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>Totals or averages of regions: a table with intervals, and choropleths.</summary>
internal sealed class RegionRowsReport(IReadOnlyList<CollectedResult> results) : MappedRowsReport<RegionRows>(results)
{
    protected override string What => "regional predictions";

    protected override string MainKind => "Prediction";

    protected override Section DescribeResults(PictureOptions options)
    {
        var maps = EachOf(options, item => SectionCharts(item, options));
        string kind = Shared(item => SourceOf(item).IsAverage ? "Averages" : "Totals") ?? "Predictions";
        return new($"{kind} by region")
        {
            Finding = Caution + (IsSingle ? Finding(Items[0]) : $"The maps of the {Tally} share their colours."),
            Tables = [.. Items.Select(Table)],
            Charts = maps.Charts,
            ChartNote = maps.Omission,
            Method = "Each interval comes from joint draws of the surface, so it allows for the correlation "
                + "between the places of a region.",
        };
    }

    protected override PredictionCharts ChartsOf(Analysis<RegionRows> item, PictureOptions options)
    {
        var source = SourceOf(item);
        var frame = MapFrame.For(item.Context, source.Outline!.Extent, source.Fit.Data.Geographic, source.Outline);
        var map = new Choropleth(frame, [.. item.Result.Regions.Select(row => row.Region)]);
        return new(map, [.. item.Result.Values], QuantityOf(item))
        {
            Where = " in each region",
            Scale = ValuesLike(item),
        };
    }

    protected override Chart MainChart(PredictionCharts charts, Analysis<RegionRows> item) =>
        charts.Estimate("Predicted by region");

    private static PredictionSource SourceOf(Analysis<RegionRows> item) => item.Result.Source!;

    /// <summary>A rate times its own exposure, or a proportion times its own trials, is the response itself.</summary>
    private static MappedQuantity QuantityOf(Analysis<RegionRows> item)
    {
        var source = SourceOf(item);
        var quantity = MappedQuantity.Of(source.Fit, item.Context, source.Options.Level, source.Options.Threshold);
        if (source.IsAverage)
        {
            return quantity;
        }

        string? size = item.Context.Column("Exposure") ?? item.Context.Column("Trials");
        bool isResponse = string.Equals(source.Weight, size, StringComparison.OrdinalIgnoreCase);
        string name = source.Weight switch
        {
            null => $"sum of {quantity.Name}",
            _ when isResponse => item.Context.Measured ?? quantity.Name,
            { } weight => $"{quantity.Name} × {weight}",
        };
        return new(name, quantity.Level, quantity.Threshold);
    }

    private static string NameOf(Analysis<RegionRows> item, int row) =>
        SourceOf(item).Outline!.Regions[item.Result.Regions[row].Region].Name;

    private static Interval IntervalOf(Analysis<RegionRows> item, int row)
    {
        var value = item.Result.Values[row];
        return double.IsNaN(value.Estimate) ? default : new(value.Estimate, value.Lower, value.Upper);
    }

    private static IEnumerable<int> Rows(Analysis<RegionRows> item) => Enumerable.Range(0, item.Result.Values.Count);

    private static string Finding(Analysis<RegionRows> item)
    {
        var values = item.Result.Values;
        int[] known = [.. Rows(item).Where(row => !double.IsNaN(values[row].Estimate))];
        if (known.Length == 0)
        {
            return "None of the regions has a prediction.";
        }

        var quantity = QuantityOf(item);
        string lowest = Describe(known.MinBy(row => values[row].Estimate));
        string highest = Describe(known.MaxBy(row => values[row].Estimate));
        string range = known.Length == 1 ? $"is {lowest}" : $"runs from {lowest} to {highest}";
        return $"Over {Wording.Count(known.Length, "region")}, the predicted {quantity.Name} {range}, "
            + $"with {quantity.Interval}s in brackets.{ExceedanceSentence(item.Result, quantity, SurestFirst)}";

        string Describe(int row) => $"{IntervalOf(item, row)} in {NameOf(item, row)}";

        string SurestFirst(int[] rows) => "in " + Wording.List(
            rows.OrderByDescending(row => values[row].Exceedance).Select(row => NameOf(item, row)), most: 8);
    }

    private TextTable Table(Analysis<RegionRows> item)
    {
        var source = SourceOf(item);
        var quantity = QuantityOf(item);
        string unit = source.Grid is null ? "Rows" : "Cells";
        string over = $"over the {unit.ToLowerInvariant()} in each region";
        string weighted = source.Weight is null ? "" : $", weighted by {source.Weight}";
        string caption = source.IsAverage
            ? $"The mean of {quantity.Name} {over}{weighted}."
            : $"The predicted {quantity.Name}, added up {over}.";
        var values = item.Result.Values;
        var sites = CountSites(source);
        int unsurveyed = item.Result.Regions.Count(row => sites?.ContainsKey(row.Region) == false);
        if (unsurveyed > 0)
        {
            caption += $" There is no site in {Wording.Whole(unsurveyed)} of them, "
                + "so those figures rest on other places.";
        }

        return TextTable.Of(
            IsSingle ? caption : $"{item.Name}: {caption}",
            Rows(item),
            (TextColumn.Words("Region"), row => NameOf(item, row)),
            (TextColumn.Numbers(source.IsAverage ? "Mean" : "Total"), row => IntervalOf(item, row).Centre),
            (TextColumn.Numbers(quantity.Interval), row => IntervalOf(item, row).Bounds),
            (TextColumn.Numbers($"Chance above {quantity.ThresholdText}"), row =>
                double.IsNaN(values[row].Exceedance) ? Wording.Absent : Wording.Chance(values[row].Exceedance)),
            (TextColumn.Numbers(unit), row => Wording.Whole(item.Result.Regions[row].Rows)),
            (sites is null ? null : TextColumn.Numbers("Sites"), row =>
                Wording.Whole(sites?.GetValueOrDefault(item.Result.Regions[row].Region))));
    }

    /// <summary>
    /// The fit's sites by the region that holds them; null if coordinates did not decide the regions.
    /// </summary>
    private static Dictionary<int, int>? CountSites(PredictionSource source)
    {
        var points = source.Fit.Data.Points;
        var regions = points.X.Zip(points.Y).Distinct()
            .SelectMany(site => source.Outline!.RegionsAt(site.First, site.Second));
        return source.RowsNameRegions ? null : regions.CountBy(region => region).ToDictionary();
    }

    [Picture("Interval")]
    private Picture DrawIntervals(PictureOptions options) => EachOf(options, item =>
    {
        var quantity = QuantityOf(item);
        var intervals = Rows(item).Select(row => (NameOf(item, row), IntervalOf(item, row)));
        string caption = $"Each region's prediction, with its {quantity.Interval}.";
        return [IntervalChart.Draw("Regions", quantity.Name, "Region", intervals, caption, quantity.Threshold)];
    });
}
