using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Means of inclinations whose declinations are unknown.</summary>
internal sealed class InclinationReport(IReadOnlyList<CollectedResult> results)
    : ModelReport<InclinationSummary>(results)
{
    // Each divides 90, so that no bar straddles the vertical.
    private static readonly double[] BarWidths = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15];

    protected override string What => "a mean inclination";

    [Picture("Histogram")]
    private Picture DrawHistogram(PictureOptions options) => EachOf(options, item => [Histogram(item.Result)]);

    protected override Section DescribeResults(PictureOptions options)
    {
        var histograms = DrawHistogram(options);
        return new("Mean inclination")
        {
            Finding = IsSingle ? Finding(Items[0].Result) : FindingAcross(),
            Tables = [Table()],
            Charts = histograms.Charts,
            ChartNote = histograms.Omission,
            Method = "The directions are taken to follow a Fisher distribution, of which only the inclinations are "
                + "seen. Its mean and concentration are estimated by maximum likelihood, as Arason and Levi do.",
        };
    }

    protected override CommandLine Repeat(Analysis<InclinationSummary> item) => new CommandLine("Measure-VmfDirection")
        .AddSwitch("InclinationOnly", true)
        .AddGiven(item.Context, DirectionLabels.Roles);

    private static string Finding(InclinationSummary sample)
    {
        string inclinations = Wording.Count(sample.Inclinations.Length, "inclination");
        if (sample.Mean is null)
        {
            return $"The {inclinations} are as scattered as random ones, so they have no mean.";
        }

        string interval = sample.Lower is null
            ? ""
            : $", with a 95% interval from {Wording.Degrees(sample.Lower)} to {Wording.Degrees(sample.Upper)}";
        return $"From {inclinations}, the mean direction has an inclination of {Wording.Degrees(sample.Mean)}"
            + $"{interval}. Their plain average is {Wording.Degrees(sample.Inclinations.Average())}.";
    }

    private static Chart Histogram(InclinationSummary sample)
    {
        double[] values = sample.Inclinations;
        double range = values.Max() - values.Min();
        double wanted = range / Math.Min(30, 1.5 * Math.Sqrt(values.Length));
        double width = BarWidths.FirstOrDefault(each => each >= wanted, BarWidths[^1]);
        double margin = Math.Max(2 * width, range / 3);
        double low = Math.Max(-90, Math.Min(values.Min() - margin, sample.Lower ?? 90));
        double high = Math.Min(90, Math.Max(values.Max() + margin, sample.Upper ?? -90));
        var counts = values.CountBy(value => Math.Floor(Math.Min(value, 90 - (width / 2)) / width)).ToArray();
        DataPoint[] fitted = sample is { Mean: { } mean, Kappa: { } kappa } ? [.. Expected(mean, kappa)] : [];
        double top = 1.12 * fitted.Select(point => point.Y).Append(counts.Max(bar => bar.Value)).Max();
        var across = Scales.Linear("Inclination (°)", low, high);
        var chart = new Chart("Inclinations", across, Scales.Whole("Count", 0, top))
        {
            Caption = "The curve is the fitted distribution. The mean direction, above with its 95% interval, is "
                + "steeper than the middle of the inclinations.",
        };
        var bars = counts.Select(bar => (bar.Key * width, (bar.Key + 1) * width, (double)bar.Value));
        chart.Bars(bars, Theme.Wash(Theme.Main));
        chart.Line(fitted, Theme.Main);
        if (sample is { Lower: { } lower, Upper: { } upper })
        {
            chart.Line([new(lower, 0.95 * top), new(upper, 0.95 * top)], Theme.Contrast);
        }

        chart.Points(sample.Mean is { } at ? [new(at, 0.95 * top)] : [], Theme.Contrast, "Mean direction", 4.5);
        return chart;

        IEnumerable<DataPoint> Expected(double mean, double kappa) => Enumerable.Range(0, 201)
            .Select(step => low + (step * (high - low) / 200))
            .Select(at => new DataPoint(at, values.Length * width * InclinationLikelihood.Density(at, mean, kappa)));
    }

    private string FindingAcross()
    {
        var known = Items.Where(item => item.Result.Mean is not null).OrderBy(item => item.Result.Mean).ToArray();
        return known.Length == 0
            ? $"None of the {Tally} has a mean inclination."
            : $"The mean inclination runs from {Wording.Degrees(known[0].Result.Mean)} for {known[0].Name} to "
                + $"{Wording.Degrees(known[^1].Result.Mean)} for {known[^1].Name}.";
    }

    private TextTable Table() => TextTable.Of(
        "The inclination of the mean direction with its 95% interval, the concentration κ, and Fisher's cone α95.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("n"), item => Wording.Whole(item.Result.Inclinations.Length)),
        (TextColumn.Numbers("Inclination"), item => Wording.Degrees(item.Result.Mean)),
        (TextColumn.Numbers("Lower"), item => Wording.Degrees(item.Result.Lower)),
        (TextColumn.Numbers("Upper"), item => Wording.Degrees(item.Result.Upper)),
        (TextColumn.Numbers("κ"), item => Wording.Number(item.Result.Kappa)),
        (TextColumn.Numbers("α95"), item => Wording.Degrees(item.Result.Alpha95)),
        (TextColumn.Numbers("Plain average"), item => Wording.Degrees(item.Result.Inclinations.Average())));
}
