using BayesPS.Engine.Groups;

namespace BayesPS.Reporting;

/// <summary>Groups against a baseline.</summary>
internal sealed class GroupComparisonReport : ModelReport<GroupComparisonResult>
{
    public GroupComparisonReport(IReadOnlyList<CollectedResult> results)
        : base(results) => OneGroup = Shared(item => item.Result.GroupName);

    protected override string What => "a comparison of groups";

    /// <summary>The group that all the results compare, if they compare the same.</summary>
    private string? OneGroup { get; }

    private string IntervalLevels => Levels(result => result.Level);

    /// <summary>The heading of the labels.</summary>
    private string LabelNoun => OneGroup is not null && Items[0].Result.Within is not null
        ? Shared(item => item.Context.Arguments.GetValueOrDefault("Within")?.Replace("'", "")) ?? "Within"
        : Shared(item => item.Context.GroupBy) ?? "Group";

    protected override Section DescribeResults(PictureOptions options)
    {
        var first = Items[0].Result;
        string? pairing = first.Pairs is null ? null : " Rows are matched in pairs, and their differences analysed.";
        return new(Shared(item => $"Comparison of the {TextOf(item).Quantity}") ?? "Comparisons")
        {
            Finding = IsSingle ? ComparisonText.Finding(first, Items[0].Context.Measured) : Overview(),
            Warnings = [.. Items.SelectMany(item => item.Result.Omissions).Distinct()],
            Tables = [Table()],
            Charts = [.. DrawDifferences(options).Charts, .. first.Within is null ? DrawData(options).Charts : []],
            Method = Shared(item => GroupEstimateText.Method(item.Result.Measurand)) + pairing,
        };
    }

    protected override CommandLine Repeat(Analysis<GroupComparisonResult> item) => new CommandLine("Compare-BayesGroup")
        .AddGiven(item.Context, "ReferenceObject", "DifferenceObject", "Property")
        .Add("Level", item.Result.JointLevel ?? item.Result.Level)
        .AddSwitch("Simultaneous", item.Result.JointLevel is not null)
        .AddSwitch("Summary", Items[^1].Result.Average is not null);

    protected override bool Offers(string kind) => kind != "Data" || Items.Any(item => item.Result.Group is not null);

    private static MeasurandText TextOf(Analysis<GroupComparisonResult> item) =>
        ComparisonText.TextOf(item.Result, item.Context.Measured);

    [Picture("Difference")]
    private Picture DrawDifferences(PictureOptions options) => new(
    [
        .. Items.GroupBy(item => (item.Result.Measurand, item.Context.Measured, item.Result.BaselineName))
            .Take(options.MaxGroups)
            .Select(alike => DifferenceChart.Draw(
                [.. alike.Select(item => (LabelOf(item), item.Result))],
                TextOf(alike.First()),
                LabelNoun,
                IntervalLevels)),
    ]);

    /// <summary>A chart for each value of -Within, whose scales may differ.</summary>
    [Picture("Data")]
    private Picture DrawData(PictureOptions options)
    {
        var strata = Items.Where(item => item.Result.Group is not null)
            .GroupBy(item => (item.Result.Within, item.Result.Measurand, item.Result.Baseline!.Interval))
            .ToArray();
        var charts = new List<Chart>();
        foreach (var stratum in strata.Take(options.MaxGroups))
        {
            var first = stratum.First();
            var groups = stratum.Select(item => item.Result.Group!).Prepend(first.Result.Baseline!);
            string noun = first.Context.GroupBy ?? "";
            var chart = GroupChart.Draw(
                [.. groups.Select(group => (group.Name!, group))], TextOf(first), noun, IntervalLevels);
            chart.Title += stratum.Key.Within is { } within ? $" · {TextMetrics.Shorten(within, 220)}" : "";
            charts.Add(chart);
        }

        string omission = $"Only the first {charts.Count} of {Wording.Whole(strata.Length)} are drawn. "
            + "Pick others with Where-Object.";
        return new(charts, charts.Count < strata.Length ? omission : null);
    }

    private string LabelOf(Analysis<GroupComparisonResult> item) =>
        item.Result.Within is { } within && OneGroup is not null ? within : item.Label;

    private string Overview()
    {
        var compared = Items.Where(item => item.Result.Average is null).ToArray();
        var averages = Items.Where(item => item.Result.Average is not null).Take(3);
        var sentences = averages.Select(item => ComparisonText.Finding(item.Result, item.Context.Measured)).ToList();
        if (compared.Length > 0)
        {
            string? tolerance = Shared(item => ComparisonText.Tolerance(item.Result, TextOf(compared[0])));
            var counts = compared.GroupBy(item => item.Result.Verdict)
                .OrderBy(same => same.Key == Verdict.Undecided)
                .ThenBy(same => same.Key)
                .Select(same => Count(same.Key, [.. same.Select(LabelOf)]));
            sentences.Insert(
                0,
                $"Of {Wording.Count(compared.Length, "comparison")}{(OneGroup is null ? "" : $" of {OneGroup}")} with "
                + (Shared(item => item.Result.BaselineName) ?? "their baselines")
                + (tolerance is null ? "" : $", at a tolerance of {tolerance}")
                + $", {Wording.List(counts)}.");
        }

        return string.Join(' ', sentences);

        static string Count(Verdict? verdict, string[] labels) =>
            $"{Wording.Whole(labels.Length)} {(labels.Length == 1 ? "is" : "are")} {$"{verdict}".ToLowerInvariant()}"
            + (verdict is Verdict.Higher or Verdict.Lower ? $" ({Wording.List(labels)})" : "");
    }

    private TextTable Table()
    {
        string joint = Items[0].Result.JointLevel is { } level
            ? $" All hold at once with a probability of {Wording.Level(level)}."
            : "";
        bool areRelative = Items.All(item => item.Result.Ratio is not null && item.Result.Tolerance.Absolute == 0);
        string beyond = Items.Any(item => item.Result.Tolerance != new Tolerance(0, 0)) ? " beyond the tolerance" : "";
        return TextTable.Of(
            $"Posterior medians with {IntervalLevels} credible intervals.{joint} "
            + $"Higher and Lower are the probabilities of a difference{beyond}.",
            Items,
            (IsSingle ? null : TextColumn.Words(LabelNoun), LabelOf),
            (TextColumn.Numbers(Shared(item => item.Result.BaselineName) ?? "Baseline"),
                item => TextOf(item).Centre(item.Result.Baseline?.Interval)),
            (TextColumn.Numbers(OneGroup ?? "Estimate"), item => TextOf(item).Centre(item.Result.Group?.Interval)),
            (areRelative ? null : TextColumn.Numbers("Difference"),
                item => ComparisonText.Points(item.Result, TextOf(item).Centre(item.Result.Difference))),
            (areRelative ? null : TextColumn.Numbers("Interval"),
                item => ComparisonText.Points(item.Result, TextOf(item).Bounds(item.Result.Difference))),
            (TextColumn.Numbers("Change"),
                item => item.Result.Ratio is { } ratio ? MeasurandText.Change(ratio.Median) : Wording.Absent),
            (areRelative ? TextColumn.Numbers("Interval") : null,
                item => ComparisonText.ChangeBounds(item.Result.Ratio)),
            (TextColumn.Numbers("Higher"), item => GroupEstimateText.Chance(item.Result.ProbabilityHigher)),
            (TextColumn.Numbers("Lower"), item => GroupEstimateText.Chance(item.Result.ProbabilityLower)),
            (TextColumn.Words("Verdict"), item => item.Result.Verdict?.ToString() ?? Wording.Absent));
    }
}
