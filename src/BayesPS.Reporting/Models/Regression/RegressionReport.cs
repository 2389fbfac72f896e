using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Reporting;

/// <summary>Regressions: their effects in words, their coefficients, and the checks of fit.</summary>
internal sealed class RegressionReport(IReadOnlyList<CollectedResult> results)
    : SampledReport<RegressionResult>(results)
{
    private const string Effect = nameof(Effect);
    private const string GroupEffect = nameof(GroupEffect);
    private const int MaxSentences = 8;
    private const int MaxEffects = 40;
    private const int MaxCharts = 8;
    private const int MaxCheckCharts = 32;

    protected override string What => "a regression";

    private RegressionModel First => Items[0].Result.Model;

    /// <summary>The coefficients but the intercept, which is on another scale; failing those, all parameters.</summary>
    private string[] Coefficients
    {
        get
        {
            var priors = Items.SelectMany(item => item.Result.Model.Priors);
            var slopes = priors.Where(each => each.Role == ParameterRole.Coefficient).Select(each => each.Parameter);
            return slopes.Any() ? [.. slopes.Distinct()] : [.. ParameterNames];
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
        FitEffects[] effects = [.. Items.Select(item => EffectsOf(item, options.Cancellation))];
        var picture = IsSingle ? Overview(options) : DrawForest(options);
        var estimates = IsSingle
            ? EstimateTable($"The parameters. {IntervalNote}", "Std. dev.")
            : SideBySide(ParameterNames.Take(MaxCharts));
        TextTable[] tables = [EffectTable(effects), estimates, PriorTable()];
        var responses = Items.Select(item => item.Result.Model.Design.Formula.Response.Label).Distinct();
        return new($"Regression of {Wording.List(responses)}")
        {
            Finding = Caution + (IsSingle ? Finding(effects[0], options.Cancellation) : FindingAcross(effects)),
            Tables = [.. tables.Where(table => table.Rows.Count > 0)],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Checks = ChecksWithDivergences(),
            Method = Method(),
        };
    }

    protected override CommandLine Repeat(Analysis<RegressionResult> item) => new CommandLine("Invoke-BayesRegression")
        .Add("Formula", item.Result.Model.Design.Source.Text)
        .Add("Family", item.Result.Model.Coding.Family.ToString())
        .AddSwitch("PriorOnly", item.Result.Model.PriorOnly)
        .Add(item.Result.Posterior.Options);

    private static string? OnlySome(string[] chosen, PictureOptions options) =>
        options.Parameter is null && chosen.Length > MaxCharts
            ? $"Only {MaxCharts} of {Wording.Whole(chosen.Length)} are drawn. "
                + "Name others to Export-BayesPlot with -Parameter."
            : null;

    private static IEnumerable<string> Shown(string[] chosen, PictureOptions options) =>
        options.Parameter is null ? chosen.Take(MaxCharts) : chosen;

    private FitEffects EffectsOf(Analysis<RegressionResult> item, CancellationToken cancellation)
    {
        var fit = item.Result;
        var frame = fit.Model.Data.Frame;
        Contrast[] contrasts = [.. Contrast.AllOf(fit.Model.Design, frame, Unit)];
        var effects = AverageEffects.Estimate(
            fit, [.. contrasts.Take(MaxEffects)], LevelOf(fit), new(0, cancellation), null);
        return new(item, effects, contrasts.Length);

        // One unit serves every fit, so that their effects can be compared.
        double Unit(string name) =>
            RoundUnit.Of(First.Data.Frame.Find(name)?.Numbers ?? frame.Require(name).Numbers!);
    }

    private string Finding(FitEffects found, CancellationToken cancellation)
    {
        var fit = found.Item.Result;
        var sentences = found.Effects.Take(MaxSentences).Select(effect => Describe(effect, cancellation)).ToList();
        if (found.Total == 0)
        {
            sentences.Add(Overall(fit, cancellation));
        }

        if (found.Total > MaxSentences)
        {
            sentences.Add($"The table has {Wording.Count(found.Effects.Count - MaxSentences, "more effect")}.");
        }

        if (First.PriorOnly)
        {
            return $"These figures come from the priors alone. {string.Join(' ', sentences)}";
        }

        string explained = fit.RSquared is { } share
            ? $", and explains {Wording.Fixed(100 * share, 0)}% of their variance"
            : "";
        return $"{string.Join(' ', sentences)} The fit rests on {Wording.Count(fit.Observations, "row")}{explained}.";
    }

    private string Overall(RegressionResult fit, CancellationToken cancellation)
    {
        const int AveragedRows = 4000;
        var average = new AverageResponse(fit, int.MaxValue, AveragedRows, new(0, cancellation)) { WithGroups = false };
        double[] draws = average.MeanResponse(average.Encode(First.Data.Frame)!);
        var mean = EffectWording.ToInterval(DrawInterval.Of(draws, LevelOf(fit)));
        string typical = fit.GroupEffects.Length > 0 ? " in a typical group" : "";
        return $"There are no predictors. The {EffectWording.Quantity(First)}{typical} is {mean.At(LevelOf(fit))}.";
    }

    // Where a slope varies, the fitted groups' average is known much better than the population's.
    private string Describe(AverageEffect effect, CancellationToken cancellation)
    {
        var fit = Items[0].Result;
        string sentence = EffectWording.Sentence(First, effect, LevelOf(fit));
        string[] groupings = [.. First.Design.Formula.Groups
            .Where(term => term.Effects.Variables.Contains(effect.Contrast.Variable))
            .Select(term => term.Grouping.Label)
            .Distinct()];
        if (groupings.Length == 0 || effect.Problem is not null)
        {
            return sentence;
        }

        var typical = AverageEffects.Estimate(
            fit, [effect.Contrast], LevelOf(fit), new(0, cancellation), null, withGroups: false);
        return $"{sentence} {EffectWording.InTypicalGroup(First, typical[0], groupings)}";
    }

    private string FindingAcross(FitEffects[] all)
    {
        var sentences = all[0].Effects.Take(MaxSentences / 2).Select(first => Sentence(first.Contrast));
        return $"There are {Tally}, with {Level} intervals in brackets. {string.Join(' ', sentences)}".TrimEnd();

        string Sentence(Contrast contrast) => $"{EffectWording.Cause(contrast)}, the change in the expected response "
            + $"{Spread(fit => Difference(fit, contrast))}.";

        Interval Difference(RegressionResult fit, Contrast contrast)
        {
            var effects = all.First(each => ReferenceEquals(each.Item.Result, fit)).Effects;
            return EffectWording.ToInterval(effects.Find(effect => effect.Contrast == contrast)?.Difference);
        }
    }

    private TextTable EffectTable(FitEffects[] all)
    {
        string quantity = Shared(item => EffectWording.Quantity(item.Result.Model)) ?? "expected response";
        string omission = all.Any(each => each.Total > MaxEffects)
            ? $" Only the first {MaxEffects} effects are given; Get-RegressionEffect gives all."
            : "";
        string ratio = Items.All(item => item.Result.Model.Family.Link == Link.Logit) ? "Odds ratio" : "Ratio";
        return TextTable.Of(
            $"The change in the {quantity}, averaged over the rows.{omission}",
            all.SelectMany(each => each.Effects.Select(effect => (each.Item.Label, Effect: effect))),
            (LabelColumn, row => row.Label),
            (TextColumn.Words("Term"), row => row.Effect.Contrast.Term),
            (TextColumn.Words("Step"), row => EffectWording.Step(row.Effect.Contrast)),
            (TextColumn.Numbers("Change"), row => EffectWording.ToInterval(row.Effect.Difference).Centre),
            (TextColumn.Numbers($"{Level} interval"), row => EffectWording.ToInterval(row.Effect.Difference).Bounds),
            (TextColumn.Numbers("Chance of a rise"), row => Chance(row.Effect)),
            (TextColumn.Numbers(ratio), row => EffectWording.ToInterval(row.Effect.Ratio).ToString()));

        static string Chance(AverageEffect effect) =>
            effect.ProbabilityPositive is { } chance ? Wording.Chance(chance) : "";
    }

    private TextTable PriorTable() => TextTable.Of(
        "The priors. That of an intercept or a cut holds where the predictors are at their means.",
        IsSingle ? First.Priors : [],
        (TextColumn.Words("Parameter"), each => each.Parameter),
        (TextColumn.Words("Prior"), each => each.Prior.ToString()),
        (TextColumn.Words("Source"), each => each.IsDefault ? "Default" : "Given"));

    private ChainChecks? ChecksWithDivergences()
    {
        if (Checks() is not { } checks)
        {
            return null;
        }

        string divergences = Items.Any(item => item.Result.Nuts is not null)
            ? $" Divergent trajectories: {Wording.Whole(Items.Sum(item => item.Result.Nuts?.Divergences))}."
            : "";
        return checks with { Verdict = checks.Verdict + divergences, Charts = [.. checks.Charts.Take(MaxCheckCharts)] };
    }

    private string Method()
    {
        var fits = Items.Select(item => item.Result);
        var models = fits.Select(fit => $"{fit.Model.Design.Source.Text} ({fit.Model.Coding.Family})");
        var samplers = fits.Select(fit => fit.Nuts is null ? "a collapsed Gibbs sampler" : "the no-U-turn sampler");
        return $"A Bayesian regression, {Wording.List(models.Distinct())}, sampled by "
            + $"{Wording.List(samplers.Distinct())}. An effect is the change in the expected response when one "
            + "variable changes in every row and the others stay as they are. It is a cause only if the design of the "
            + "study makes it one.";
    }

    private Picture Overview(PictureOptions options)
    {
        Picture?[] offered =
        [
            DrawForest(options),
            Offers(Effect) ? DrawEffects(options) : null,
            DrawPredictive(options),
            Offers(GroupEffect) ? DrawGroupEffects(options) : null,
        ];
        Picture[] parts = [.. offered.OfType<Picture>()];
        string? omission = parts.Select(part => part.Omission).FirstOrDefault(note => note is not null);
        return new([.. parts.SelectMany(part => part.Charts)], omission);
    }

    [Picture("Forest", nameof(PictureOptions.Parameter))]
    private Picture DrawForest(PictureOptions options)
    {
        string[] chosen = options.Parameter is null ? Coefficients : options.Choose(ParameterNames);
        if (!IsSingle)
        {
            return Intervals(Shown(chosen, options)) with { Omission = OnlySome(chosen, options) };
        }

        var estimates = Array.ConvertAll(chosen, name => (name, Find(Items[0].Result, name)));
        return new([Named(RegressionCharts.Forest(First, estimates, IntervalNote), Items[0])]);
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
    private Picture DrawGroupEffects(PictureOptions options) =>
        EachOf(options, item => RegressionCharts.GroupEffects(item.Result, LevelOf(item.Result)));

    /// <summary>A fit's first effects, out of a total.</summary>
    private sealed record FitEffects(Analysis<RegressionResult> Item, List<AverageEffect> Effects, int Total);
}
