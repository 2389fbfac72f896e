using BayesPS.Engine.Categorical;

namespace BayesPS.Reporting;

/// <summary>The share of some categories together, and how it differs between groups.</summary>
internal sealed class ShareReport(IReadOnlyList<CollectedResult> results) : QuestionReport<ShareResult>(results)
{
    private const int MaxDifferencesTold = 4;

    protected override string What => "the share of categories";

    private string Level => Levels(result => result.Posterior.Options.Level);

    private string Categories => Shared(item => Wording.List(item.Result.Categories)) ?? "the chosen categories";

    private string Baseline => Shared(item => item.Result.Baseline) ?? "the baseline";

    private Analysis<ShareResult>[] Compared => [.. Items.Where(item => item.Result.ProbabilityHigher is not null)];

    protected override Section DescribeResults(PictureOptions options)
    {
        string? question = Shared(item => item.Result.Question);
        return new(question is null ? $"Share of {Categories}" : $"{question}: share of {Categories}")
        {
            Finding = Caution + Finding() + Differences(),
            Tables = [Table()],
            Charts = DrawIntervals(options).Charts,
            Method = Assumptions(result => result.Ignorable),
        };
    }

    protected override CommandLine Repeat(Analysis<ShareResult> item)
    {
        var result = item.Result;
        var share = new CommandLine("Get-CategoryShare")
            .Add("Category", result.Categories)
            .Add("Baseline", result.Baseline);
        return FitCommand(item.Context, result.Question, result.Ignorable, result.Method)
            .Add(result.Posterior.Options)
            .PipeTo(share);
    }

    private static Interval Share(ShareResult result) => Interval.Of(result.Posterior.Find(ShareResult.Share));

    private static Interval Difference(ShareResult result) =>
        Interval.Of(result.Posterior.Find(ShareResult.Difference));

    [Picture("Interval")]
    private Picture DrawIntervals(PictureOptions options)
    {
        string caption = $"Posterior means with {Level} credible intervals.";
        string noun = IsSingle ? "" : Noun;
        var shares = Items.Select(item => (LabelOf(item), Share(item.Result)));
        string title = $"Share of {TextMetrics.Shorten(Categories, 260)}";
        List<Chart> charts = [IntervalChart.Draw(title, "Share", noun, shares, caption)];
        if (Compared.Length > 0)
        {
            var differences = Compared.Select(item => (LabelOf(item), Difference(item.Result)));
            title = $"Difference from {TextMetrics.Shorten(Baseline, 220)}";
            charts.Add(IntervalChart.Draw(title, "Difference in share", noun, differences, caption, reference: 0));
        }

        return new(charts);

        string LabelOf(Analysis<ShareResult> item) => IsSingle ? item.Context.Group ?? "" : item.Label;
    }

    private string Finding()
    {
        if (!IsSingle)
        {
            return $"The share of {Categories} {Spread(Share)}, with {Level} intervals in brackets.";
        }

        var result = Items[0].Result;
        return $"From {Wording.Count(result.Observations, "report")}, the share of {Categories} is "
            + $"{Share(result).At(result.Posterior.Options.Level)}.";
    }

    private string Differences()
    {
        if (Compared.Length <= MaxDifferencesTold)
        {
            return string.Concat(Compared.Select(item =>
                $" {item.Name} differs from {item.Result.Baseline} by {Difference(item.Result)}, and is higher with "
                + $"probability {Wording.Chance(item.Result.ProbabilityHigher!.Value)}."));
        }

        int higher = Compared.Count(item => Difference(item.Result).Lower > 0);
        int lower = Compared.Count(item => Difference(item.Result).Upper < 0);
        return $" Of the {Wording.Whole(Compared.Length)} intervals for a difference from {Baseline}, "
            + $"{Wording.Whole(higher)} lie above zero and {Wording.Whole(lower)} below.";
    }

    private TextTable Table() => TextTable.Of(
        $"Posterior means with {Level} credible intervals. Ambiguous reports could be of more than one category.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Reports"), item => Wording.Whole(item.Result.Observations)),
        (TextColumn.Numbers("Ambiguous"), item => Wording.Whole(item.Result.Ambiguous)),
        (TextColumn.Numbers("Share"), item => Share(item.Result).ToString()),
        (TextColumn.Numbers($"Difference from {Baseline}"), item => Difference(item.Result).ToString()),
        (TextColumn.Numbers("Probability higher"),
            item => item.Result.ProbabilityHigher is { } higher ? Wording.Chance(higher) : Wording.Absent));
}
