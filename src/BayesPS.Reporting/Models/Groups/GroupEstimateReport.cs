using BayesPS.Engine.Groups;

namespace BayesPS.Reporting;

/// <summary>The mean, quantile, proportion or rate of each group.</summary>
internal sealed class GroupEstimateReport(IReadOnlyList<CollectedResult> results)
    : ModelReport<GroupEstimateResult>(results)
{
    protected override string What => "the estimates of groups";

    private string IntervalLevels => Levels(result => result.Level);

    protected override Section DescribeResults(PictureOptions options) =>
        new(Shared(item => MeasurandText.Capitalize(TextOf(item).Quantity)) ?? "Estimates")
        {
            Finding = IsSingle ? GroupEstimateText.Finding(Items[0].Result, Items[0].Context) : Overview(),
            Tables = [Table()],
            Charts = DrawData(options).Charts,
            Method = Shared(item => GroupEstimateText.Method(item.Result.Measurand)),
        };

    protected override CommandLine Repeat(Analysis<GroupEstimateResult> item) =>
        new CommandLine("Measure-BayesGroup")
            .AddGiven(item.Context, TextOf(item).Column is null ? [] : ["Property"])
            .Add("Level", item.Result.Level);

    private static string NameOf(Analysis<GroupEstimateResult> item) =>
        GroupNames.InSentence(item.Label, item.Context.GroupBy);

    private static MeasurandText TextOf(Analysis<GroupEstimateResult> item) =>
        new(item.Result.Measurand, item.Context.Measured, item.Result.Summary.Interval.Median);

    /// <summary>A chart for each quantity, since results of separate calls may differ in theirs.</summary>
    [Picture("Data")]
    private Picture DrawData(PictureOptions options) => new(
    [
        .. Items.GroupBy(item => (item.Result.Measurand, item.Context.Measured, item.Result.Threshold))
            .Take(options.MaxGroups)
            .Select(alike => GroupChart.Draw(
                [.. alike.Select(item => (IsSingle ? item.Context.Group ?? "" : item.Label, item.Result.Summary))],
                TextOf(alike.MaxBy(item => Math.Abs(item.Result.Summary.Interval.Median))!),
                IsSingle ? "" : Noun,
                IntervalLevels,
                alike.Key.Threshold)),
    ]);

    private string Overview()
    {
        var lowest = Items.MinBy(item => item.Result.Summary.Interval.Median)!;
        var highest = Items.MaxBy(item => item.Result.Summary.Interval.Median)!;
        string quantity = Shared(item => TextOf(item).Quantity) ?? "estimate";
        string sentence = $"Across {Tally}, the {quantity} runs from {Value(lowest)} to {Value(highest)}.";
        if (Shared(item => item.Result.Threshold is { } value ? Wording.Exact(value) : null) is not null)
        {
            string[] above =
                [.. Items.Where(item => item.Result.Exceedance >= item.Result.Level).Select(NameOf)];
            return $"{sentence} With a probability of {IntervalLevels} or more, it is above "
                + $"{TextOf(highest).Exact(highest.Result.Threshold!.Value)} for "
                + $"{(above.Length == 0 ? "none of them" : Wording.List(above))}.";
        }

        return highest.Result.ProbabilityHighest is { } chance
            ? $"{sentence} The probability that {NameOf(highest)} is the highest is {Wording.Chance(chance)}."
            : sentence;

        static string Value(Analysis<GroupEstimateResult> item) =>
            $"{TextOf(item).At(item.Result.Summary.Interval, item.Result.Level)} for {NameOf(item)}";
    }

    private TextTable Table() => TextTable.Of(
        $"Posterior medians with {IntervalLevels} credible intervals. They are computed, with no simulation.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Rows"), item => Wording.Whole(item.Result.Summary.Count)),
        (TextColumn.Numbers("Events"), item => Wording.Whole(item.Result.Summary.Events)),
        (TextColumn.Numbers("Estimate"), item => TextOf(item).Centre(item.Result.Summary.Interval)),
        (TextColumn.Numbers($"{IntervalLevels} interval"), item => TextOf(item).Bounds(item.Result.Summary.Interval)),
        (TextColumn.Numbers("Above threshold"), item => GroupEstimateText.Chance(item.Result.Exceedance)),
        (TextColumn.Numbers("Highest"), item => GroupEstimateText.Chance(item.Result.ProbabilityHighest)),
        (TextColumn.Numbers("Lowest"), item => GroupEstimateText.Chance(item.Result.ProbabilityLowest)));
}
