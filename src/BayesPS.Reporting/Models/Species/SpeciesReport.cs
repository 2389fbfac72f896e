using BayesPS.Engine.Species;

namespace BayesPS.Reporting;

/// <summary>Species sampling: how many kinds are still unseen, and how many one-offs are noise.</summary>
internal sealed class SpeciesReport(IReadOnlyList<CollectedResult> results) : SampledReport<PitmanYorResult>(results)
{
    private const string Additional = nameof(Additional);

    protected override string What => "a species fit";

    protected override string Meaning(string parameter) => parameter switch
    {
        PitmanYorResult.Weight => "Share of clean observations",
        PitmanYorResult.Contaminants => "Contaminants",
        PitmanYorResult.NewSpeciesProbability => "Chance that the next is new",
        _ => parameter,
    };

    protected override Section DescribeResults(PictureOptions options)
    {
        var spectra = DrawSpectra(options);
        int maxCurves = Items.Count > Theme.Distinct ? options.MaxGroups : Theme.Distinct;
        var curves = DrawAccumulation(options with { MaxGroups = maxCurves });
        var own = spectra with { Charts = [.. curves.Charts, .. spectra.Charts] };
        string method = Items.All(item => item.Result.Priors.Weight is null)
            ? "Species are drawn from a Pitman–Yor process with a Discount and a Strength."
            : "With probability Weight an observation comes from a Pitman–Yor process with a Discount and a Strength; "
                + "otherwise it is a one-off contaminant.";
        if (!IsSingle)
        {
            string across = $"Across {Tally}, the probability that the next observation is of a new species "
                + $"{Spread(fit => Find(fit, PitmanYorResult.NewSpeciesProbability))}, "
                + $"with {Level} intervals in brackets.{Verdicts()}";
            return SampledSection("Unseen species", across, method, own, options, Samples(), HeldOut());
        }

        var fit = Items[0].Result;
        long size = Math.Min(fit.Observations, FrequencySpectrum.MaxObservations / 10);
        long additional = options.Get<long>(Additional) ?? size;
        long[] sizes = [size, 2 * size, 10 * size, additional];
        var forecast = SpeciesForecast.Predict(fit, [.. sizes.Distinct().Order()], new(), null, options.Cancellation);
        string finding = Finding(fit, forecast.First(row => row.Additional == additional));
        return SampledSection("Unseen species", finding, method, own, options, Forecast(fit, forecast));
    }

    protected override CommandLine Repeat(Analysis<PitmanYorResult> item) => new CommandLine("Invoke-PitmanYorMcmc")
        .AddGiven(item.Context, "Layout", "Property", "FrequencyProperty", "CountProperty")
        .Add("DiscountPrior", item.Result.Priors.Discount)
        .Add("StrengthPrior", item.Result.Priors.Strength)
        .Add("WeightPrior", item.Result.Priors.Weight)
        .AddSwitch("NoContamination", item.Result.Priors.Weight is null)
        .Add(item.Result.Posterior.Options);

    /// <summary>A count's bounds are whole, so its mean needs a decimal only while it is small.</summary>
    private static string Mean(double? mean) => mean < 10 ? Wording.Fixed(mean, 1) : Wording.Whole(mean);

    private static string Counted(double? mean, double? lower, double? upper) =>
        $"{Mean(mean)} ({Wording.Whole(lower)} to {Wording.Whole(upper)})";

    private static string Counted(PredictedCount? count) =>
        count is null ? "" : Counted(count.Mean, count.Lower, count.Upper);

    private static string Verdict(ForecastChecks checks, NewSpecies next) => checks switch
    {
        { Passed: false } => " That forecast failed its checks and is not to be believed; Chao's extrapolation, "
            + $"a lower bound, gives {Mean(next.Chao)}.",
        { HeldOut: { } heldOut } =>
            $" The model passed its check on held-out data, which reaches to twice the sample. {heldOut.Description}",
        _ => " The sample is too small to check that forecast on held-out data.",
    };

    private string Verdicts()
    {
        string[] failed = [.. Items.Where(item => item.Result.Checks.Passed == false).Select(item => item.Name)];
        if (failed.Length > 0)
        {
            return $" The forecast is not to be believed for {Wording.List(failed)}.";
        }

        return Items.All(item => item.Result.Checks.Passed == true)
            ? " Every forecast passed its check on held-out data, which reaches to twice the sample."
            : " Samples of under 100 observations are too small to check on held-out data.";
    }

    private TextTable HeldOut() => TextTable.Of(
        "The new species in a held-out half of each sample, and their forecasts from the other half.",
        Items.Select(item => (item.Label, item.Result.Checks)),
        (LabelColumn, row => row.Label),
        (TextColumn.Numbers("Found"), row => Mean(row.Checks.HeldOut?.Found)),
        (TextColumn.Numbers("Pitman–Yor"), row => Mean(row.Checks.HeldOut?.Predicted)),
        (TextColumn.Numbers("Chao"), row => Mean(row.Checks.HeldOut?.Chao)),
        (TextColumn.Words("Forecast"), row => row.Checks.Passed switch
        {
            true => "Passed",
            false => "Not to be believed",
            null => "Not checked",
        }));

    private string Finding(PitmanYorResult fit, NewSpecies next)
    {
        var noise = Find(fit, PitmanYorResult.Contaminants);
        string singletons = fit.Spectrum.Singletons == 0 ? "none" : Wording.Whole(fit.Spectrum.Singletons);
        return $"The sample of {Wording.Count(fit.Observations, "observation")} holds "
            + $"{Wording.Whole(fit.Spectrum.Species)} species, {singletons} of them seen only once. "
            + $"Another {Wording.Count(next.Additional, "observation")} would add about {Mean(next.Total.Mean)} new "
            + $"species ({Level} interval {Wording.Whole(next.Total.Lower)} to {Wording.Whole(next.Total.Upper)})."
            + Verdict(fit.Checks, next)
            + (noise.Estimate is null || fit.Spectrum.Singletons == 0
                ? ""
                : $" Of those seen once, an estimated {Counted(noise.Estimate, noise.Lower, noise.Upper)} are "
                    + "contaminants rather than real species.");
    }

    private TextTable Forecast(PitmanYorResult fit, IReadOnlyList<NewSpecies> forecast) => TextTable.Of(
        $"New species expected in further sampling, with {Level} predictive intervals. For comparison, "
            + $"Chao1 puts the number of species, seen or not, at {Wording.Whole(fit.Spectrum.Chao1)} or more, "
            + "and Good–Turing puts the chance that the next observation is new at "
            + $"{Wording.Number(fit.Spectrum.GoodTuring, 2)}.",
        forecast,
        (TextColumn.Numbers("Further observations"), row => Wording.Whole(row.Additional)),
        (TextColumn.Numbers("New species"), row => Counted(row.Total)),
        (TextColumn.Numbers("Real"), row => row.Contaminants is null ? "" : Counted(row.Real)),
        (TextColumn.Numbers("Contaminants"), row => Counted(row.Contaminants)),
        (TextColumn.Numbers("By Chao1"), row => Wording.Whole(row.Chao)));

    private TextTable Samples() => TextTable.Of(
        "The samples, with Chao's lower bound on the number of species and the Good–Turing chance that the "
            + "next observation is new.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Species"), item => Wording.Whole(item.Result.Spectrum.Species)),
        (TextColumn.Numbers("Seen once"), item => Wording.Whole(item.Result.Spectrum.Singletons)),
        (TextColumn.Numbers("Chao1"), item => Wording.Whole(item.Result.Spectrum.Chao1)),
        (TextColumn.Numbers("Good–Turing"), item => Wording.Number(item.Result.Spectrum.GoodTuring, 2)));

    /// <summary>Groups share one chart, since the point of the curves is to compare samples of unequal size.</summary>
    [Picture("Accumulation", Additional)]
    private Picture DrawAccumulation(PictureOptions options)
    {
        int most = Math.Min(options.MaxGroups, Theme.Distinct);
        long? additional = options.Get<long>(Additional);
        var curves = Items.Take(most).Select(item => new AccumulationCurve(
            IsSingle ? null : item.Label,
            item.Result.Spectrum,
            SpeciesForecast.Accumulate(item.Result, additional, options.Cancellation)));
        var chart = SpeciesCharts.Accumulation([.. curves], Level);
        return new([IsSingle ? Named(chart, Items[0]) : chart], OnlyFirst(most));
    }

    [Picture("Spectrum")]
    private Picture DrawSpectra(PictureOptions options) => EachOf(options, item =>
    {
        var classes = SpectrumCheck.Compare(item.Result, new(), null, options.Cancellation);
        return [SpeciesCharts.Spectrum(classes, Wording.Level(LevelOf(item.Result)))];
    });
}
