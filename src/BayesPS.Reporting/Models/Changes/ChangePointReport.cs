using BayesPS.Engine;
using BayesPS.Engine.Changes;

namespace BayesPS.Reporting;

/// <summary>The changes in one series, or in each group's.</summary>
internal sealed class ChangePointReport(IReadOnlyList<CollectedResult> results)
    : ModelReport<ChangePointResult>(RequireWhole(results))
{
    protected override string What => "the changes in a series";

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = DrawSeries(options);
        return new(Shared(item => TextOf(item).Column) is { } column ? $"Changes in {column}" : "Changes")
        {
            Finding = IsSingle ? ChangeText.Summary(Items[0].Result, Items[0].Context) : Overview(),
            Tables = Items.Any(item => item.Result.Changes.Length > 0) ? [Table()] : [],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = Shared(item => ChangeText.Method(item.Result.Measurand)),
        };
    }

    protected override CommandLine Repeat(Analysis<ChangePointResult> item) =>
        new CommandLine("Find-BayesChangePoint").AddGiven(item.Context, "Property", "OrderBy");

    private static IReadOnlyList<CollectedResult> RequireWhole(IReadOnlyList<CollectedResult> results) =>
        results.Any(item => item.Result is ChangePointResult { IsExcerpt: true })
            ? throw new BayesException(
                "SeriesNotCarried",
                "The rows of a long series leave their picture behind when they go to another process or to CLIXML. "
                + "Send the changes, without -Series, or save the rows with Export-BayesFit.")
            : results;

    private static MeasurandText TextOf(Analysis<ChangePointResult> item) =>
        ChangeText.TextOf(item.Result, item.Context);

    /// <summary>Where not every series can be drawn, those with a change come first.</summary>
    [Picture("Series")]
    private Picture DrawSeries(PictureOptions options)
    {
        var charts = new List<Chart>();
        bool areTooMany = Items.Count > options.MaxGroups;
        var shown = Items.OrderBy(item => areTooMany && item.Result.Changes.Length == 0);
        foreach (var item in shown.Take(options.MaxGroups))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            charts.Add(Named(new SeriesChart(item.Result, item.Context).Draw(), item));
        }

        string note = $"Only {options.MaxGroups} of the {Tally} are drawn, beginning with those that changed. "
            + "To see others, pick them with Where-Object and pipe them to Export-BayesPlot.";
        return new(charts, areTooMany ? note : null);
    }

    private string Overview()
    {
        var changed = Items.Where(item => item.Result.Changes.Length > 0).ToArray();
        if (changed.Length == 0)
        {
            return $"No change was found in any of the {Tally}.";
        }

        var latest = changed.MaxBy(item => item.Result.Changes[^1].At.Time)!;
        string changes = Wording.Count(changed.Sum(item => item.Result.Changes.Length), "change");
        return $"Found {changes}, for {Wording.List(changed.Select(item => item.Label))}. The latest: "
            + ChangeText.Finding(latest.Result, latest.Result.Changes[^1], latest.Context);
    }

    private TextTable Table()
    {
        return TextTable.Of(
            "Each change is named by the first value after it. The probability is that of a change within its window. "
            + $"Levels have their {Levels(result => result.Level)} intervals.",
            Items.SelectMany(item => item.Result.Changes.Select(change => (Item: item, Change: change))),
            (LabelColumn, row => row.Item.Label),
            (TextColumn.Words("At"), row => row.Change.At.ToString()),
            (TextColumn.Words("Label"), row => row.Change.At.Label ?? ""),
            (TextColumn.Words("Window"), row => Window(row.Change)),
            (TextColumn.Numbers("Probability"), row => Wording.Chance(row.Change.Probability)),
            (TextColumn.Numbers("Before"), row => LevelAt(row.Item, row.Change.StepBefore)),
            (TextColumn.Numbers("After"), row => LevelAt(row.Item, row.Change.StepAfter)),
            (TextColumn.Numbers("Change"), row => Size(row.Item.Result.RatioOf(row.Change))));

        static string Window(LevelChange change) =>
            change.Earliest.Index == change.Latest.Index ? $"{change.At}" : $"{change.Earliest} to {change.Latest}";

        static string Size(double? ratio) => ratio is { } known ? MeasurandText.Change(known) : Wording.Absent;

        static string LevelAt(Analysis<ChangePointResult> item, int step)
        {
            var level = item.Result.Levels.At(step, item.Result.Multiplier);
            return $"{TextOf(item).Centre(level)} ({TextOf(item).Scale(level).Bounds})";
        }
    }
}
