using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>
/// What the reports of predictions at places and for regions share: three maps, on one scale for all groups.
/// </summary>
internal abstract class MappedRowsReport<T>(IReadOnlyList<CollectedResult> results) : ModelReport<T>(results)
    where T : MappedRows
{
    private const double Likely = PredictionCharts.Likely;

    // The main map takes the whole width of a page if it is no taller than this beside its width.
    private const double MaxWideAspect = 0.8;

    /// <summary>
    /// "It is above 0.2 with a probability of at least 90% in 12 of them", or nothing without a threshold.
    /// </summary>
    protected static string ExceedanceSentence(T rows, MappedQuantity quantity, Func<int[], string> describe)
    {
        if (!rows.HasExceedance)
        {
            return "";
        }

        int[] likely = [.. Enumerable.Range(0, rows.Values.Count).Where(row => rows.Values[row].Exceedance >= Likely)];
        return $" It is above {quantity.ThresholdText}, with a probability of at least {Wording.Level(Likely)}, "
            + $"{(likely.Length == 0 ? "in none of them" : describe(likely))}.";
    }

    /// <summary>The values of all the results that measure the same thing as this one.</summary>
    protected IEnumerable<MapValue> ValuesLike(Analysis<T> item) => Items
        .Where(other => other.Context.Measured == item.Context.Measured)
        .Where(other => other.Result.Source?.IsAverage == item.Result.Source?.IsAverage)
        .SelectMany(other => other.Result.Values);

    protected abstract PredictionCharts ChartsOf(Analysis<T> item, PictureOptions options);

    protected virtual Chart MainChart(PredictionCharts charts, Analysis<T> item) => charts.Estimate("Predicted");

    /// <summary>Stops with the reason if these rows cannot show a prediction's interval or exceedance.</summary>
    protected virtual void RequirePredictions(T rows)
    {
    }

    protected override CommandLine Repeat(Analysis<T> item)
    {
        var source = item.Result.Source;
        return new CommandLine("Get-SglmmPrediction").AddGiven(item.Context, "Fit")
            .AddSwitch("Total", item.Result is RegionRows && source is { IsAverage: false })
            .AddSwitch("Average", source is { IsAverage: true })
            .AddSwitch("IncludeNugget", source is { Options.IncludeNugget: true });
    }

    protected IEnumerable<Chart> SectionCharts(Analysis<T> item, PictureOptions options)
    {
        var charts = ChartsOf(item, options);
        var main = MainChart(charts, item);
        main.IsWide = IsSingle && main.Aspect < MaxWideAspect;
        yield return main;
        if (item.Result.Source?.HeldCovariates is not [_, ..])
        {
            if (item.Result.HasExceedance)
            {
                yield return charts.Exceedance();
            }

            if (IsSingle)
            {
                yield return charts.Uncertainty();
            }
        }
    }

    [Picture("Prediction", MapOptions.Outline)]
    protected Picture DrawPrediction(PictureOptions options) =>
        EachOf(options, item => [MainChart(ChartsOf(item, options), item)]);

    [Picture("Uncertainty", MapOptions.Outline)]
    protected Picture DrawUncertainty(PictureOptions options) => EachOf(options, item =>
    {
        RequirePredictions(item.Result);
        return [ChartsOf(item, options).Uncertainty()];
    });

    [Picture("Exceedance", MapOptions.Threshold, MapOptions.Outline)]
    protected Picture DrawExceedance(PictureOptions options) => EachOf(options, item =>
    {
        RequirePredictions(item.Result);
        RequireExceedance(item.Result, options.Get<double>(MapOptions.Threshold));
        return [ChartsOf(item, options).Exceedance()];
    });

    private static void RequireExceedance(T rows, double? asked)
    {
        if (!rows.HasExceedance)
        {
            throw new BayesException(
                "ThresholdNeeded", "These rows have no Exceedance. Give -Threshold to Get-SglmmPrediction.");
        }

        if (asked is { } wanted && rows.Source?.Options.Threshold is { } used && wanted != used)
        {
            throw new BayesException(
                "ThresholdNeeded",
                $"These rows hold the chance of exceeding {used}, not {wanted}. "
                + "Give -Threshold to Get-SglmmPrediction.");
        }
    }
}
