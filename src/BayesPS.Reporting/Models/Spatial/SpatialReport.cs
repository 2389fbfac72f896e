using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>Spatial generalised linear mixed models.</summary>
internal sealed class SpatialReport(IReadOnlyList<CollectedResult> results) : SampledReport<SglmmResult>(results)
{
    private const string Range = nameof(Range);

    protected override string What => "a spatial fit";

    protected override string IntervalNote => Items.Count(item => item.Result.Draws is not null) switch
    {
        0 => $"Estimates with {Level} confidence intervals.",
        int sampled when sampled == Items.Count => $"Posterior means or medians with {Level} credible intervals.",
        _ => $"Estimates with {Level} intervals: credible ones for Bayes, and confidence intervals for the rest.",
    };

    protected override double LevelOf(SglmmResult fit) => fit.Options.Level;

    protected override string Meaning(string parameter) => IsEffect(parameter) ? $"Effect of {parameter}" : parameter;

    protected override double? Reference(string parameter) => IsEffect(parameter) ? 0 : null;

    protected override Section DescribeResults(PictureOptions options)
    {
        var (fit, context, _, _) = Items[0];
        bool isFlat = IsSingle && !SpatialMaps.HasField(fit);
        var maps = Maps(options, spatial => SectionCharts(spatial, options));
        var effects = new SpatialEffects(fit, name => Find(fit, name), Cancellation);
        string finding = IsSingle
            ? $"{Overall(fit, context)}{effects.Describe()} {RangeSentence(fit, context)}"
            : FindingAcross();
        var estimates = IsSingle
            ? EstimateTable($"{IntervalNote} {Scale(fit, context)}", fit.Draws is null ? "Std. error" : "Std. dev.")
            : SideBySide(ParameterNames);
        string distribution = Shared(item => Family(item.Result)) is { } family ? $" and {family}" : "";
        return new($"Spatial model of {Shared(item => item.Context.Measured) ?? "the response"}")
        {
            Finding = Caution + finding,
            Tables = IsSingle && fit.Draws is not null ? [estimates, Fitting(), Priors(fit)] : [estimates, Fitting()],
            Checks = Checks(),
            Charts = IsSingle ? maps.Charts : [.. Intervals(ParameterNames).Charts, .. maps.Charts],
            ChartNote = isFlat
                ? "The field has no variance, so it is not mapped."
                : maps.Omission,
            Method = $"Given a Gaussian field with Matérn correlation, the responses are independent{distribution}.",
        };
    }

    protected override CommandLine Repeat(Analysis<SglmmResult> item)
    {
        var fit = item.Result;
        var model = fit.Options;
        var command = new CommandLine("Invoke-SglmmFit").Add("Family", model.Family.ToString());
        if (fit.Data.Design is { } design)
        {
            command.Add("Formula", design.Source.Text);
        }
        else
        {
            command.AddGiven(item.Context, "Response")
                .Add("Covariate", fit.Data.Points.Covariates.Select(covariate => covariate.Name));
        }

        command.AddGiven(item.Context, "Trials", "Exposure", "X", "Y", "Longitude", "Latitude", "Prior")
            .Add("Smoothness", model.Smoothness)
            .AddSwitch("EstimateSmoothness", model.EstimateSmoothness)
            .AddSwitch("Nugget", model.Nugget)
            .Add("Method", model.Method.ToString())
            .Add("Radius", model.Radius)
            .Add("Samples", model.Samples)
            .Add("Neighbors", model.Neighbors)
            .Add("Level", model.Level)
            .Add("Seed", model.Method == SglmmMethod.MCEMG ? model.Seed : null);
        return fit.Draws is { } posterior ? command.Add(posterior.Options) : command;
    }

    private static TextTable Priors(SglmmResult fit) => TextTable.Of(
        "The priors. The intercept's holds at the covariates' means.",
        fit.Priors,
        (TextColumn.Words("Parameter"), prior => prior.Parameter),
        (TextColumn.Words("Prior"), prior => prior.Prior.ToString()));

    private static string Family(SglmmResult fit) => fit.Options.Family switch
    {
        SglmmFamily.Binomial => "binomial",
        SglmmFamily.NegativeBinomial => "negative binomial",
        var other => other.ToString(),
    };

    private static string Units(SglmmResult fit, FitContext context) =>
        fit.Data.Geographic ? "km" : $"units of {context.Column("X") ?? "X"} and {context.Column("Y") ?? "Y"}";

    private static string Scale(SglmmResult fit, FitContext context)
    {
        string link = fit.Options.Family switch
        {
            SglmmFamily.Gaussian => "",
            SglmmFamily.Binomial => "Coefficients are on the log-odds scale. ",
            _ => "Coefficients are on the log scale. ",
        };
        return $"{link}Variance and Range belong to the spatial field; Range is in {Units(fit, context)}.";
    }

    private static string Overall(SglmmResult fit, FitContext context) =>
        $"Over {Wording.Count(fit.Sites, "site")}, "
            + $"{SpatialMaps.Quantity(fit, context)} averages {Wording.Exact(SpatialMaps.OverallLevel(fit))}.";

    private static string RangeSentence(SglmmResult fit, FitContext context)
    {
        if (!SpatialMaps.HasField(fit))
        {
            return "No spatial pattern is left to explain.";
        }

        if (fit.Boundary.Contains(Range))
        {
            return "The data do not settle how far the spatial pattern reaches.";
        }

        string distance = $"{Wording.Roughly(FieldCharts.PracticalRange(fit))} {Units(fit, context)}";
        return $"Nearby places resemble each other up to a distance of about {distance}, "
            + "where their correlation falls to 5%.";
    }

    private bool IsEffect(string parameter) => Items.Any(item => SpatialEffects.Names(item.Result).Contains(parameter));

    private string FindingAcross()
    {
        string lead = SpatialEffects.Names(Items[0].Result).FirstOrDefault() ?? "Variance";
        string quantity = IsEffect(lead) ? $"coefficient of {lead}" : "spatial variance";
        return $"Across {Tally}, the {quantity} {Spread(fit => Find(fit, lead))}, "
            + $"and the range {Spread(fit => Find(fit, Range))}, with {Level} intervals in brackets.";
    }

    private TextTable Fitting() => TextTable.Of(
        "How the model was fitted."
            + (Items.Any(item => item.Result.Aic is not null)
                ? " Of two models of the same data, the one with the lower AIC predicts better."
                : ""),
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Words("Method"), item => item.Result.Method.ToString()),
        (TextColumn.Numbers("Rows"), item => IsSingle ? Wording.Whole(item.Result.Observations) : ""),
        (TextColumn.Numbers("Sites"), item => Wording.Whole(item.Result.Sites)),
        (TextColumn.Numbers("Pairs"), item => Wording.Whole(item.Result.Pairs)),
        (TextColumn.Numbers("Log-likelihood"), item => Wording.Fixed(item.Result.LogLikelihood, 2)),
        (TextColumn.Numbers("AIC"), item => Wording.Fixed(item.Result.Aic, 2)));

    private IEnumerable<Chart> SectionCharts(SpatialMaps maps, PictureOptions options)
    {
        if (!IsSingle)
        {
            bool hasThreshold = options.Get<double>(MapOptions.Threshold) is not null;
            return hasThreshold ? [.. maps.Prediction(), maps.Exceedance()] : maps.Prediction();
        }

        return SpatialMaps.HasField(maps.Fit)
            ?
            [
                maps.Data(),
                .. maps.Prediction(),
                maps.Uncertainty(),
                maps.Exceedance(),
                Correlation(maps),
                Quantiles(maps),
            ]
            : [maps.Data()];
    }

    [Picture("Prediction", MapOptions.Outline)]
    private Picture DrawPrediction(PictureOptions options) => Maps(options, maps => maps.Prediction());

    [Picture("Data", MapOptions.Outline)]
    private Picture DrawData(PictureOptions options) => Maps(options, maps => [maps.Data()]);

    [Picture("Uncertainty", MapOptions.Outline)]
    private Picture DrawUncertainty(PictureOptions options) => Maps(options, maps => [maps.Uncertainty()]);

    [Picture("Exceedance", MapOptions.Threshold, MapOptions.Outline)]
    private Picture DrawExceedance(PictureOptions options) => Maps(options, maps => [maps.Exceedance()]);

    [Picture("Field", MapOptions.Outline)]
    private Picture DrawField(PictureOptions options) => Maps(options, maps => [maps.Field()]);

    [Picture("Correlation")]
    private Picture DrawCorrelation(PictureOptions options) => Maps(options, maps => [Correlation(maps)]);

    [Picture("QQ")]
    private Picture DrawQuantiles(PictureOptions options) => Maps(options, maps => [Quantiles(maps)]);

    private Picture Maps(PictureOptions options, Func<SpatialMaps, IEnumerable<Chart>> draw) =>
        EachOf(options, item => draw(new SpatialMaps(item.Result, item.Context, options)));

    private Chart Correlation(SpatialMaps maps) =>
        FieldCharts.Correlation(maps.Fit, Find(maps.Fit, Range), maps.Span, Units(maps.Fit, maps.Context));

    private static Chart Quantiles(SpatialMaps maps) => FieldCharts.Quantiles(maps.Predictor.WhitenedField());
}
