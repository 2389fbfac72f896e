using BayesPS.Engine.Categorical;

namespace BayesPS.Reporting;

/// <summary>The probabilities of categories, from reports that may be vague or wrong.</summary>
internal sealed class CategoricalReport(IReadOnlyList<CollectedResult> results)
    : ModelReport<CategoricalResult>(results)
{
    private const int MaxCompared = 6;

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

    [Picture("PriorPosterior")]
    private Picture DrawPriorPosterior(PictureOptions options) =>
        EachOf(options, item => [CategoryChart.Draw(item.Result)]);

    [Picture("Interval", nameof(PictureOptions.Parameter))]
    private Picture DrawIntervals(PictureOptions options)
    {
        string[] chosen = options.Choose(IsSingle ? Rows.Select(row => row.Estimate.Category) : Ranked);
        if (IsSingle)
        {
            var intervals = chosen.Select(name => (name, Find(Items[0].Result, name)));
            var chart = IntervalChart.Draw("Probabilities", "Probability", "Category", intervals, IntervalNote);
            return new([Named(chart, Items[0])]);
        }

        string? omission = chosen.Length <= MaxCompared
            ? null
            : $"Only {MaxCompared} of the {Wording.Whole(chosen.Length)} categories are drawn. "
                + "Name others to Export-BayesPlot with -Parameter.";
        return new([.. chosen.Take(MaxCompared).Select(AcrossGroups)], omission);
    }

    private Chart AcrossGroups(string category)
    {
        string title = $"{TextMetrics.Shorten(category, 220)}, by {Noun}";
        var intervals = Items.Select(item => (item.Label, Find(item.Result, category)));
        return IntervalChart.Draw(title, "Probability", Noun, intervals, IntervalNote);
    }

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = IsSingle ? DrawPriorPosterior(options) : DrawIntervals(options);
        string? vagueness = Shared(item => item.Result.Ignorable
            ? " Vagueness is taken to say nothing about the true category."
            : " How vaguely a unit reports may depend on its true category, "
                + "which leaves doubt that more reports would not remove.");
        return new("Probabilities of categories")
        {
            Finding = Caution + (IsSingle ? Finding(Items[0].Result) : FindingAcross()),
            Tables = [Table()],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = $"The categories' probabilities have a Dirichlet prior.{vagueness}",
        };
    }

    protected override CommandLine Repeat(Analysis<CategoricalResult> item)
    {
        var line = new CommandLine("Get-DirichletPosteriorMean")
            .AddGiven(item.Context, "Property", "CountProperty")
            .AddSwitch("Ignorable", item.Result.Ignorable)
            .Add("Method", item.Result.Method.ToString());
        return item.Result.Sampler is { } sampler ? line.Add(sampler) : line.Add("Level", item.Result.Level);
    }

    private static Interval Find(CategoricalResult result, string name) =>
        CategoryChart.Posterior(result.Categories.FirstOrDefault(category => category.Category == name));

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
