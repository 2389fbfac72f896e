using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Reporting;

/// <summary>Regressions: their effects in words, their coefficients, and the checks of fit.</summary>
internal sealed class RegressionReport(IReadOnlyList<CollectedResult> results) : SampledReport<RegressionResult>(results)
{
    private const string Effect = nameof(Effect);
    private const string GroupEffect = nameof(GroupEffect);
    private const int MaxSentences = 8;
    private const int MaxCharts = 8;
    private const int MaxCheckCharts = 32;

    protected override string What => "a regression";

    private RegressionModel First => Items[0].Result.Model;

    /// <summary>The coefficients but the intercept, which is on another scale; failing those, every parameter.</summary>
    private string[] Coefficients
    {
        get
        {
            var slopes = Items.SelectMany(item => item.Result.Model.Priors).Where(each => each.Role == ParameterRole.Coefficient);
            return slopes.Any() ? [.. slopes.Select(each => each.Parameter).Distinct()] : [.. ParameterNames];
        }
    }

    protected override string Meaning(string parameter) => parameter;

    protected override double? Reference(string parameter) =>
        First.Priors.Any(each => each.Parameter == parameter && each.Role == ParameterRole.Coefficient) ? 0 : null;

    protected override bool Offers(string kind) => kind switch
    {
        Effect => Items.All(item => item.Result.Model.Design.Formula.Predictors.Any()),
        GroupEffect => Items.All(item => item.Result.GroupEffects.Length > 0),
        _ => base.Offers(kind),
    };

    protected override Section DescribeResults(PictureOptions options)
    {
        var effects = Items.Select(item => (Item: item, Effects: EffectsOf(item.Result, options.Cancellation))).ToArray();
        var picture = IsSingle ? Overview(options) : DrawForest(options);
        var checks = Checks();
        var estimates = IsSingle
            ? EstimateTable($"The parameters. {IntervalNote}", "Std. dev.")
            : SideBySide(ParameterNames.Take(MaxCharts));
        TextTable[] tables = [EffectTable(effects), estimates, PriorTable()];
        string responses = Wording.List(Items.Select(item => item.Result.Model.Design.Formula.Response.Label).Distinct());
        return new($"Regression of {responses}")
        {
            Finding = Caution + (IsSingle ? Finding(effects[0].Effects) : FindingAcross(effects)),
            Tables = [.. tables.Where(table => table.Rows.Count > 0)],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Checks = checks is null ? null : checks with { Verdict = checks.Verdict + Divergences(), Charts = [.. checks.Charts.Take(MaxCheckCharts)] },
            Method = Method(),
        };
    }

    protected override CommandLine Repeat(Analysis<RegressionResult> item) => new CommandLine("Invoke-BayesRegression")
        .Add("Formula", item.Result.Model.Design.Source.Text)
        .Add("Family", item.Result.Model.Coding.Family.ToString())
        .AddSwitch("PriorOnly", item.Result.Model.PriorOnly)
        .Add(item.Result.Posterior.Options);

    private static Interval IntervalOf(double[] draws, double level) => EffectWording.ToInterval(DrawInterval.Of([.. draws], level));

    // One unit serves every fit, so that their effects can be compared.
    private List<AverageEffect> EffectsOf(RegressionResult fit, CancellationToken cancellation)
    {
        var frame = fit.Model.Data.Frame;
        var contrasts = Contrast.AllOf(fit.Model.Design, frame, name =>
            EffectWording.RoundUnit(First.Data.Frame.Find(name)?.Numbers ?? frame.Require(name).Numbers!));
        return AverageEffects.Estimate(fit, [.. contrasts], LevelOf(fit), new(0, cancellation), null);
    }

    private string Finding(List<AverageEffect> effects)
    {
        var fit = Items[0].Result;
        var sentences = effects.Take(MaxSentences).Select(effect => EffectWording.Sentence(First, effect, LevelOf(fit))).ToList();
        if (effects.Count == 0)
        {
            string name = fit.Estimates[0].Parameter;
            sentences.Add($"There are no predictors. {name} is estimated at {Find(fit, name).At(LevelOf(fit))}.");
        }

        if (effects.Count > MaxSentences)
        {
            sentences.Add($"The table has {Wording.Count(effects.Count - MaxSentences, "more effect")}.");
        }

        string explained = fit.RSquared is { } share ? $", and explains {Wording.Fixed(100 * share, 0)}% of their variance" : "";
        return First.PriorOnly
            ? $"These figures come from the priors alone. {string.Join(' ', sentences)}"
            : $"{string.Join(' ', sentences)} The fit rests on {Wording.Count(fit.Observations, "row")}{explained}.";
    }

    private string FindingAcross((Analysis<RegressionResult> Item, List<AverageEffect> Effects)[] all)
    {
        var sentences = all[0].Effects.Take(MaxSentences / 2).Select(first =>
        {
            string spread = Spread(fit => EffectWording.ToInterval(all.First(each => ReferenceEquals(each.Item.Result, fit))
                .Effects.Find(effect => effect.Contrast == first.Contrast)?.Difference));
            return $"{EffectWording.Cause(first.Contrast)}, the change in the expected response {spread}.";
        });
        return $"There are {Tally}, with {Level} intervals in brackets. {string.Join(' ', sentences)}".TrimEnd();
    }

    private TextTable EffectTable((Analysis<RegressionResult> Item, List<AverageEffect> Effects)[] all) => TextTable.Of(
        $"The change in the {Shared(item => EffectWording.Quantity(item.Result.Model)) ?? "expected response"}, "
            + "averaged over the rows.",
        all.SelectMany(each => each.Effects.Select(effect => (each.Item.Label, Effect: effect))),
        (LabelColumn, row => row.Label),
        (TextColumn.Words("Term"), row => row.Effect.Contrast.Term),
        (TextColumn.Words("Step"), row => EffectWording.Step(row.Effect.Contrast)),
        (TextColumn.Numbers("Change"), row => EffectWording.ToInterval(row.Effect.Difference).Centre),
        (TextColumn.Numbers($"{Level} interval"), row => EffectWording.ToInterval(row.Effect.Difference).Bounds),
        (TextColumn.Numbers("Chance of a rise"), row => row.Effect.ProbabilityPositive is { } chance ? Wording.Chance(chance) : ""),
        (TextColumn.Numbers(First.Family.Link == Link.Logit ? "Odds ratio" : "Ratio"),
            row => EffectWording.ToInterval(row.Effect.Ratio).ToString()));

    private TextTable PriorTable() => TextTable.Of(
        "The priors. That of an intercept or a cut holds where the predictors are at their means.",
        IsSingle ? First.Priors : [],
        (TextColumn.Words("Parameter"), each => each.Parameter),
        (TextColumn.Words("Prior"), each => each.Prior.ToString()),
        (TextColumn.Words("Source"), each => each.IsDefault ? "Default" : "Given"));

    private string Divergences() => Items.Any(item => item.Result.Nuts is not null)
        ? $" Divergent trajectories: {Wording.Whole(Items.Sum(item => item.Result.Nuts?.Divergences))}."
        : "";

    private string Method()
    {
        var models = Items.Select(item => $"{item.Result.Model.Design.Source.Text} ({item.Result.Model.Coding.Family})").Distinct();
        var samplers = Items.Select(item => item.Result.Nuts is null ? "a collapsed Gibbs sampler" : "the no-U-turn sampler").Distinct();
        return $"A Bayesian regression, {Wording.List(models)}, sampled by {Wording.List(samplers)}. An effect is the change in "
            + "the expected response when one variable changes in every row and the others stay as they are. "
            + "It is a cause only if the design of the study makes it one.";
    }

    private Picture Overview(PictureOptions options)
    {
        Picture[] parts =
        [
            DrawForest(options),
            .. Offers(Effect) ? [DrawEffects(options)] : Array.Empty<Picture>(),
            DrawPredictive(options),
            .. Offers(GroupEffect) ? [DrawGroupEffects(options)] : Array.Empty<Picture>(),
        ];
        return new([.. parts.SelectMany(part => part.Charts)], parts.Select(part => part.Omission).FirstOrDefault(note => note is not null));
    }

    private static string? OnlySome(string[] chosen, PictureOptions options) => options.Parameter is null && chosen.Length > MaxCharts
        ? $"Only {MaxCharts} of {Wording.Whole(chosen.Length)} are drawn. Name others to Export-BayesPlot with -Parameter."
        : null;

    private static IEnumerable<string> Shown(string[] chosen, PictureOptions options) =>
        options.Parameter is null ? chosen.Take(MaxCharts) : chosen;

    [Picture("Forest", nameof(PictureOptions.Parameter))]
    private Picture DrawForest(PictureOptions options)
    {
        string[] chosen = options.Parameter is null ? Coefficients : options.Choose(ParameterNames);
        if (!IsSingle)
        {
            return Intervals(Shown(chosen, options)) with { Omission = OnlySome(chosen, options) };
        }

        var units = First.Design.Columns.Zip(First.Matrix.Columns).ToDictionary(each => each.First.Name, each => EffectWording.RoundUnit(each.Second));
        var rows = chosen.Select(name =>
        {
            double unit = chosen.Length > 1 ? units.GetValueOrDefault(name, 1) : 1;
            var (estimate, lower, upper) = Find(Items[0].Result, name);
            return (unit == 1 ? name : $"{name}, per {Wording.Exact(unit)}", new Interval(unit * estimate, unit * lower, unit * upper));
        });
        string scale = First.Family.Link switch
        {
            Link.Logit => "Log odds",
            Link.Log => $"Logarithm of {First.Design.Formula.Response.Label}",
            _ => First.Design.Formula.Response.Label,
        };
        return new([Named(IntervalChart.Draw("Coefficients", scale, "", rows, IntervalNote, reference: 0), Items[0])]);
    }

    [Picture(Effect, nameof(PictureOptions.Parameter))]
    private Picture DrawEffects(PictureOptions options)
    {
        string[] chosen = options.Choose(Items.SelectMany(item => item.Result.Model.Design.Formula.Predictors));
        var picture = EachOf(options, item => Shown(chosen, options)
            .Intersect(item.Result.Model.Design.Formula.Predictors)
            .Select(new EffectCharts(item.Result, options.Cancellation).Draw));
        return picture with { Omission = picture.Omission ?? OnlySome(chosen, options) };
    }

    [Picture("Predictive")]
    private Picture DrawPredictive(PictureOptions options) =>
        EachOf(options, item => [PredictiveChart.Draw(item.Result, options.Cancellation)]);

    [Picture(GroupEffect)]
    private Picture DrawGroupEffects(PictureOptions options) => EachOf(options, item =>
        item.Result.Model.Design.Groupings.Zip(item.Result.GroupEffects).SelectMany(each =>
            Enumerable.Range(0, each.First.Columns.Count).Select(column => GroupChart(each.First, each.Second, column, LevelOf(item.Result)))));

    private static Chart GroupChart(Grouping grouping, double[][] effects, int column, double level)
    {
        string name = grouping.Columns[column].Name;
        var rows = Enumerable.Range(0, grouping.Levels.Length)
            .Select(group => (Name: grouping.LevelName(group), Value: IntervalOf(effects[(group * grouping.Columns.Count) + column], level)))
            .OrderByDescending(row => row.Value.Estimate);
        string caption = $"How each group departs from the common value, with {Wording.Level(level)} intervals.";
        return IntervalChart.Draw($"{name} by {grouping.Name}", $"Departure in {name}", grouping.Name, rows, caption, reference: 0);
    }
}
