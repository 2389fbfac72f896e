using BayesPS.Engine.Groups;

namespace BayesPS.Reporting;

/// <summary>Groups against a baseline.</summary>
internal sealed class GroupComparisonReport : ModelReport<GroupComparisonResult>
{
    private const int MaxAverages = 3;

    public GroupComparisonReport(IReadOnlyList<CollectedResult> results)
        : base(results) => OneGroup = Shared(item => item.Result.GroupName);

    protected override string What => "a comparison of groups";

    /// <summary>The group that all the results compare, if they compare the same.</summary>
    private string? OneGroup { get; }

    private string IntervalLevels => Levels(result => result.Level);

    /// <summary>The heading of the labels.</summary>
    private string LabelNoun => OneGroup is not null && Items[0].Result.Within is not null
        ? Shared(item => GroupNames.WithinColumn(item.Context)) ?? "Name"
        : Shared(item => item.Context.GroupBy) ?? "Group";

    protected override Section DescribeResults(PictureOptions options)
    {
        var first = Items[0].Result;
        string? pairing = first.Pairs is null ? null : " Rows are matched in pairs, and their differences analysed.";
        return new(Shared(item => $"Comparison of the {TextOf(item).Values.Quantity}") ?? "Comparisons")
        {
            Finding = IsSingle ? TextOf(Items[0]).Finding : Overview(),
            Warnings = [.. Items.SelectMany(item => item.Result.Omissions).Distinct()],
            Tables = [Table()],
            Charts = [.. DrawDifferences(options).Charts, .. first.Within is null ? DrawData(options).Charts : []],
            Method = Shared(item => GroupEstimateText.Method(item.Result.Measurand)) + pairing,
        };
    }

    protected override CommandLine Repeat(Analysis<GroupComparisonResult> item) => new CommandLine("Compare-BayesGroup")
        .AddGiven(item.Context, "ReferenceObject", "DifferenceObject")
        .AddGiven(item.Context, TextOf(item).Values.Column is null ? [] : ["Property"])
        .Add("Level", item.Result.JointLevel ?? item.Result.Level)
        .AddSwitch("Simultaneous", item.Result.JointLevel is not null)
        .AddSwitch("Summary", Items[^1].Result.Average is not null);

    protected override bool Offers(string kind) => kind != "Data" || Items.Any(item => item.Result.Group is not null);

    private static ComparisonText TextOf(Analysis<GroupComparisonResult> item) => new(item.Result, item.Context);

    [Picture("Difference")]
    private Picture DrawDifferences(PictureOptions options) => new(
    [
        .. Items.GroupBy(item => (item.Result.Measurand, item.Context.Measured, item.Result.BaselineName))
            .Take(options.MaxGroups)
            .Select(ChartOf),
    ]);

    private Chart ChartOf(IEnumerable<Analysis<GroupComparisonResult>> alike)
    {
        var text = TextOf(alike.First());
        var chart = new DifferenceChart([.. alike.Select(item => (LabelOf(item), item.Result))], text.Values);
        return chart.Draw(text.BaselineName, LabelNoun, IntervalLevels);
    }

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
                [.. groups.Select(group => (group.Name!, group))], TextOf(first).Values, noun, IntervalLevels);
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
        var averages = Items.Where(item => item.Result.Average is not null).Take(MaxAverages);
        var sentences = averages.Select(item => TextOf(item).Finding);
        return string.Join(' ', compared.Length > 0 ? sentences.Prepend(CountVerdicts(compared)) : sentences);
    }

    private string CountVerdicts(Analysis<GroupComparisonResult>[] compared)
    {
        string group = OneGroup is null ? "" : $" of {TextOf(compared[0]).GroupName}";
        string baseline = Shared(item => TextOf(item).BaselineName) ?? "their baselines";
        bool shareTolerance = Items.All(item => item.Result.Tolerance == compared[0].Result.Tolerance);
        string tolerance = shareTolerance && TextOf(compared[0]).Tolerance is { } given
            ? $", at a tolerance of {given}"
            : "";
        var counts = compared.GroupBy(item => item.Result.Verdict)
            .OrderBy(same => same.Key == Verdict.Undecided)
            .ThenBy(same => same.Key)
            .Select(same => Count(same.Key, [.. same.Select(item => GroupNames.InSentence(LabelOf(item), LabelNoun))]));
        return $"Of {Wording.Count(compared.Length, "comparison")}{group} with {baseline}{tolerance}, "
            + $"{Wording.List(counts)}.";

        static string Count(Verdict? verdict, string[] labels)
        {
            string verb = labels.Length == 1 ? "is" : "are";
            string names = verdict is Verdict.Higher or Verdict.Lower ? $" ({Wording.List(labels)})" : "";
            return $"{Wording.Whole(labels.Length)} {verb} {verdict?.ToString().ToLowerInvariant()}{names}";
        }
    }

    private TextTable Table()
    {
        string joint = Items[0].Result.JointLevel is { } level
            ? $" All hold at once with a probability of {Wording.Level(level)}."
            : "";
        bool areRelative = DifferenceChart.PrefersRatios([.. Items.Select(item => item.Result)]);
        string beyond = Items.Any(item => item.Result.Tolerance != new Tolerance(0, 0)) ? " beyond the tolerance" : "";
        string baseline = Shared(item => TextOf(item).BaselineName) ?? "Baseline";
        string group = OneGroup is null ? "Estimate" : TextOf(Items[0]).GroupName;
        return TextTable.Of(
            $"Posterior medians with {IntervalLevels} credible intervals.{joint} "
            + $"Higher and Lower are the probabilities of a difference{beyond}.",
            Items,
            (IsSingle ? null : TextColumn.Words(LabelNoun), LabelOf),
            (TextColumn.Numbers(baseline), item => TextOf(item).BaselineValue),
            (TextColumn.Numbers(group), item => TextOf(item).GroupValue),
            (areRelative ? null : TextColumn.Numbers("Difference"), item => TextOf(item).Difference),
            (areRelative ? null : TextColumn.Numbers("Interval"), item => TextOf(item).DifferenceBounds),
            (TextColumn.Numbers("Change"), item => TextOf(item).Change),
            (areRelative ? TextColumn.Numbers("Interval") : null, item => TextOf(item).ChangeBounds),
            (TextColumn.Numbers("Higher"), item => GroupEstimateText.Chance(item.Result.ProbabilityHigher)),
            (TextColumn.Numbers("Lower"), item => GroupEstimateText.Chance(item.Result.ProbabilityLower)),
            (TextColumn.Words("Verdict"), item => item.Result.Verdict?.ToString() ?? Wording.Absent));
    }
}
