using BayesPS.Engine.Categorical;

namespace BayesPS.Reporting;

/// <summary>The probabilities of categories, from reports that may be vague or wrong.</summary>
internal sealed class CategoricalReport(IReadOnlyList<CollectedResult> results)
    : QuestionReport<CategoricalResult>(results)
{
    private const int MaxCompared = 12;

    // More intervals than this make one chart too tall, so each category gets its own.
    private const int MaxIntervalsInChart = 60;

    protected override string What => "the probabilities of categories";

    private string IntervalNote => $"Posterior means with {Levels(result => result.Level)} credible intervals.";

    private IEnumerable<(string Label, CategoryEstimate Estimate)> Rows =>
        Items.SelectMany(item => item.Result.Categories.Select(category => (item.Label, category)));

    /// <summary>The categories, the likeliest over all groups first.</summary>
    private string[] Ranked =>
    [
        .. Rows.GroupBy(row => row.Estimate.Category)
            .OrderByDescending(same => same.Sum(row => row.Estimate.Mean))
            .Select(same => same.Key),
    ];

    private string[] InOwnOrder => [.. Rows.Select(row => row.Estimate.Category).Distinct()];

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = IsSingle ? DrawPriorPosterior(options) : DrawIntervals(options);
        string? question = Shared(item => item.Result.Question);
        return new(question is null ? "Probabilities of categories" : $"{question}: probabilities of categories")
        {
            Finding = Caution + (IsSingle ? Finding(Items[0].Result) : FindingAcross()),
            Tables = [Table()],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = Assumptions(result => result.Ignorable),
        };
    }

    protected override CommandLine Repeat(Analysis<CategoricalResult> item)
    {
        var result = item.Result;
        var line = FitCommand(item.Context, result.Question, result.Ignorable, result.Method);
        return result.Sampler is { } sampler
            ? line.Add(sampler)
            : line.Add("Level", result.Level).Add("Seed", result.Input?.Options.Seed);
    }

    [Picture("PriorPosterior")]
    private Picture DrawPriorPosterior(PictureOptions options)
    {
        string[] shown = Likeliest(InOwnOrder, CategoryChart.MaxCategories);
        var panels = Panels(shown, Rows.Max(row => row.Estimate.PriorUpper));
        string caption = $"Means with {Levels(result => result.Level)} intervals, before the reports and after them.";
        var picture = EachOf(options, item => panels.SelectMany(panel => DrawPanel(item.Result, panel)));
        return picture with { Omission = Omission(shown.Length, InOwnOrder.Length) ?? picture.Omission };

        Chart[] DrawPanel(CategoricalResult result, CategoryPanel panel)
        {
            string[] own = [.. panel.Categories.Where(name => Category(result, name) is not null)];
            CategorySeries prior = new("Prior", Theme.Faint, name => CategoryChart.Prior(Category(result, name)), true);
            CategorySeries posterior = new("Posterior", Theme.Main, name => Find(result, name));

            // A rare category's prior lies far off a magnified axis.
            CategorySeries[] series = panel.IsMagnified ? [posterior] : [prior, posterior];
            return own.Length == 0
                ? []
                : [CategoryChart.Draw("Prior and posterior", panel with { Categories = own }, series, caption)];
        }
    }

    [Picture("Interval", nameof(PictureOptions.Parameter))]
    private Picture DrawIntervals(PictureOptions options)
    {
        string[] chosen = options.Choose(InOwnOrder);
        bool fitsOneChart = Items.Count <= Theme.Distinct && Items.Count * chosen.Length <= MaxIntervalsInChart;
        if (IsSingle || fitsOneChart)
        {
            string[] rows = Likeliest(chosen, MaxIntervalsInChart);
            return new([.. Panels(rows).Select(SideBySide)], Omission(rows.Length, chosen.Length));
        }

        string[] shown = Likeliest(chosen, MaxCompared);
        var panels = Panels(shown);
        var charts = shown.Select(name => AcrossGroups(name, panels.Last(panel => panel.Categories.Contains(name))));
        return new([.. charts], Omission(shown.Length, chosen.Length));
    }

    private Chart SideBySide(CategoryPanel panel)
    {
        var series = Items.Select((item, index) =>
            new CategorySeries(IsSingle ? null : item.Label, Theme.Colour(index), name => Find(item.Result, name)));
        string title = IsSingle ? "Probabilities" : $"Probabilities by {Noun}";
        var chart = CategoryChart.Draw(title, panel, [.. series], IntervalNote);
        return IsSingle ? Named(chart, Items[0]) : chart;
    }

    private Chart AcrossGroups(string category, CategoryPanel panel)
    {
        string title = $"{TextMetrics.Shorten(category, 220)}, by {Noun}{(panel.IsMagnified ? ", magnified" : "")}";
        var intervals = Items.Select(item => (item.Label, Find(item.Result, category)));
        var chart = IntervalChart.Draw(title, "Probability", Noun, intervals, IntervalNote);
        var axis = chart.Model.Axes[Items.Count <= IntervalChart.MaxNames ? 0 : 1];
        axis.Minimum = -0.02 * panel.Highest;
        axis.Maximum = 1.04 * panel.Highest;
        return chart;
    }

    private List<CategoryPanel> Panels(string[] categories, double atLeast = 0)
    {
        var uppers = Rows.ToLookup(row => row.Estimate.Category, row => row.Estimate.Upper);
        return CategoryChart.Panels(categories, category => uppers[category].Max(), atLeast);
    }

    /// <summary>So many of the likeliest categories, in the order given.</summary>
    private string[] Likeliest(string[] categories, int most) =>
        [.. categories.Intersect(Ranked.Intersect(categories).Take(most))];

    private static string? Omission(int shown, int all) => shown == all
        ? null
        : $"Only the {shown} likeliest of the {Wording.Whole(all)} categories are drawn. "
            + "Name others to Export-BayesPlot with -Parameter.";

    private static CategoryEstimate? Category(CategoricalResult result, string name) =>
        result.Categories.FirstOrDefault(category => category.Category == name);

    private static Interval Find(CategoricalResult result, string name) =>
        CategoryChart.Posterior(Category(result, name));

    private string Finding(CategoricalResult result)
    {
        string[] ranked = Ranked;
        string ambiguous = result.Ambiguous > 0 ? $", {Wording.Whole(result.Ambiguous)} of them ambiguous" : "";
        return $"From {Wording.Count(result.Observations, "report")}{ambiguous}, the highest estimated probability is "
            + $"that of category {ranked[0]}, at {Find(result, ranked[0]).At(result.Level)}; "
            + $"next comes {ranked[1]}, at {Find(result, ranked[1])}.";
    }

    private string FindingAcross()
    {
        string likeliest = Ranked[0];
        return $"Across {Tally}, the likeliest category is {likeliest}, "
            + $"whose probability {Spread(result => Find(result, likeliest))}, with intervals in brackets.";
    }

    private string AccuracyNote()
    {
        if (Items.Max(item => item.Result.MaxRhat) is { } maxRhat)
        {
            double? minEss = Items.Min(item => item.Result.MinEss);
            return $" The largest R-hat is {Wording.Fixed(maxRhat, 3)}, "
                + $"and the smallest effective number of draws is {Wording.Whole(minEss)}.";
        }

        return Items.All(item => item.Result.Sampler is null) ? " They are exact, with no simulation." : "";
    }

    private TextTable Table() => TextTable.Of(
        IntervalNote + AccuracyNote(),
        Rows,
        (LabelColumn, row => row.Label),
        (TextColumn.Words("Category"), row => row.Estimate.Category),
        (TextColumn.Numbers("Probability"), row => CategoryChart.Posterior(row.Estimate).Centre),
        (TextColumn.Numbers($"{Levels(result => result.Level)} interval"),
            row => CategoryChart.Posterior(row.Estimate).Bounds),
        (TextColumn.Numbers("Std. dev."), row => Wording.Number(row.Estimate.StdDev, 2)),
        (TextColumn.Numbers("Prior mean"), row => Wording.Number(row.Estimate.PriorMean)),
        (TextColumn.Numbers("Monte Carlo error"), row => Wording.Number(row.Estimate.Mcse, 2)));
}
