using BayesPS.Engine.Categorical;

namespace BayesPS.Reporting;

/// <summary>The probabilities of categories, from reports that may be vague or wrong.</summary>
internal sealed class CategoricalReport(IReadOnlyList<CollectedResult> results) : ModelReport<CategoricalResult>(results)
{
    private const int MaxCompared = 6;

    protected override string What => "the probabilities of categories";

    private string IntervalNote => $"Posterior means with {Levels(result => result.Level)} credible intervals.";

    private IEnumerable<(string Label, CategoryEstimate Estimate)> Rows => Items.SelectMany(item => item.Result.Categories.Select(category => (item.Label, category)));

    /// <summary>The categories, the likeliest over all groups first.</summary>
    private string[] Ranked => [.. Rows.GroupBy(row => row.Estimate.Category).OrderByDescending(same => same.Sum(row => row.Estimate.Mean)).Select(same => same.Key)];

    [Picture("PriorPosterior")]
    private Picture DrawPriorPosterior(PictureOptions options) =>
        EachOf(options, item => [CategoryChart.Draw(item.Result)]);

    [Picture("Interval", nameof(PictureOptions.Parameter))]
    private Picture DrawIntervals(PictureOptions options)
    {
        string[] chosen = options.Choose(IsSingle ? Rows.Select(row => row.Estimate.Category) : Ranked);
        if (IsSingle)
        {
            return EachOf(options, item => [IntervalChart.Draw("Probabilities", "Probability", "Category", chosen.Select(name => (name, Find(item.Result, name))), IntervalNote)]);
        }

        var charts = chosen.Take(MaxCompared).Select(name =>
            IntervalChart.Draw($"{TextMetrics.Shorten(name, 220)}, by {Noun}", "Probability", Noun, Items.Select(item => (item.Label, Find(item.Result, name))), IntervalNote));
        return new([.. charts], chosen.Length > MaxCompared ? $"Only {MaxCompared} of the {Wording.Whole(chosen.Length)} categories are drawn. Name others to Export-BayesPlot with -Parameter." : null);
    }

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = IsSingle ? DrawPriorPosterior(options) : DrawIntervals(options);
        string? vagueness = Shared(item => item.Result.Ignorable
            ? " Vagueness is taken to say nothing about the true category."
            : " How vaguely a unit reports may depend on its true category, which leaves doubt that more reports would not remove.");
        return new("Probabilities of categories")
        {
            Finding = Caution
                + (IsSingle ? Finding(Items[0].Result) : $"Across {Tally}, the likeliest category is {Ranked[0]}, whose probability {Spread(result => Find(result, Ranked[0]))}, with intervals in brackets."),
            Tables = [Table()],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = $"The categories' probabilities have a Dirichlet prior.{vagueness}",
        };
    }

    protected override CommandLine Repeat(Analysis<CategoricalResult> item)
    {
        var line = new CommandLine("Get-DirichletPosteriorMean").AddGiven(item.Context, "Property", "CountProperty").AddSwitch("Ignorable", item.Result.Ignorable).Add("Method", item.Result.Method.ToString());
        return item.Result.Sampler is { } sampler ? line.Add(sampler) : line.Add("Level", item.Result.Level);
    }

    private static Interval Find(CategoricalResult result, string name) => CategoryChart.Posterior(result.Categories.FirstOrDefault(category => category.Category == name));

    private string Finding(CategoricalResult result) =>
        $"From {Wording.Count(result.Observations, "report")}{(result.Ambiguous > 0 ? $", {Wording.Whole(result.Ambiguous)} of them ambiguous" : "")}, "
        + $"the highest estimated probability is that of category {Ranked[0]}, at {Find(result, Ranked[0]).At(result.Level)}; next comes {Ranked[1]}, at {Find(result, Ranked[1])}.";

    private TextTable Table() => TextTable.Of(
        IntervalNote + (Items.Max(item => item.Result.MaxRhat) is { } rhat
            ? $" The largest R-hat is {Wording.Fixed(rhat, 3)}, and the smallest effective number of draws is {Wording.Whole(Items.Min(item => item.Result.MinEss))}."
            : Items.All(item => item.Result.Sampler is null) ? " They are exact, with no simulation." : ""),
        Rows,
        (LabelColumn, row => row.Label),
        (TextColumn.Words("Category"), row => row.Estimate.Category),
        (TextColumn.Numbers("Probability"), row => CategoryChart.Posterior(row.Estimate).Centre),
        (TextColumn.Numbers($"{Levels(result => result.Level)} interval"), row => CategoryChart.Posterior(row.Estimate).Bounds),
        (TextColumn.Numbers("Std. dev."), row => Wording.Number(row.Estimate.StdDev, 2)),
        (TextColumn.Numbers("Prior mean"), row => Wording.Number(row.Estimate.PriorMean)),
        (TextColumn.Numbers("Monte Carlo error"), row => Wording.Number(row.Estimate.Mcse, 2)));
}
