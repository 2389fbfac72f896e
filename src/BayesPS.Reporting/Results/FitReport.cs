using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>Fits that have parameters: the table of estimates, and their intervals side by side.</summary>
internal abstract class FitReport<T>(IReadOnlyList<CollectedResult> results) : ModelReport<T>(results)
    where T : IFitResult
{
    private readonly Dictionary<object, IReadOnlyList<ParameterEstimate>> shown = new(
        ReferenceEqualityComparer.Instance);

    /// <summary>The probability of the intervals, such as 95%.</summary>
    protected string Level => Levels(LevelOf);

    /// <summary>What a centre and its interval are, for captions: "Posterior means with 95% intervals."</summary>
    protected abstract string IntervalNote { get; }

    protected IEnumerable<string> ParameterNames => AllEstimates.Select(estimate => estimate.Parameter).Distinct();

    private IEnumerable<ParameterEstimate> AllEstimates => Items.SelectMany(item => item.Result.Estimates);

    protected Interval Find(T fit, string parameter) =>
        Interval.Of(EstimatesOf(fit).FirstOrDefault(estimate => estimate.Parameter == parameter));

    /// <summary>The estimates as Get-BayesEstimate gives them, asked for once.</summary>
    protected IReadOnlyList<ParameterEstimate> EstimatesOf(T fit)
    {
        if (!shown.TryGetValue(fit, out var estimates))
        {
            estimates = fit.Revise(fit.Estimates, new() { Cancellation = Cancellation });
            shown[fit] = estimates;
        }

        return estimates;
    }

    protected abstract double LevelOf(T fit);

    /// <summary>The parameter in words, for a title or an axis.</summary>
    protected abstract string Meaning(string parameter);

    /// <summary>The value that means "no effect", where a parameter has one.</summary>
    protected virtual double? Reference(string parameter) => null;

    [Picture("Interval", nameof(PictureOptions.Parameter))]
    protected Picture DrawIntervals(PictureOptions options) => Intervals(options.Choose(ParameterNames));

    protected Picture Intervals(IEnumerable<string> parameters) => new([.. parameters.Select(IntervalsOf)]);

    /// <summary>For one fit, a row a parameter.</summary>
    protected TextTable EstimateTable(string caption, string spreadHeading) => TextTable.Of(
        caption,
        EstimatesOf(Items[0].Result),
        (TextColumn.Words("Parameter"), estimate => estimate.Parameter),
        (TextColumn.Numbers("Estimate"), estimate => Interval.Of(estimate).Centre),
        (TextColumn.Numbers($"{Level} interval"), estimate => Interval.Of(estimate).Bounds),
        (TextColumn.Numbers(spreadHeading), estimate => Wording.Number(estimate.StdDev, 2)),
        (TextColumn.Numbers("R-hat"), estimate => Wording.Fixed(estimate.Rhat, 3)),
        (TextColumn.Numbers("Bulk ESS"), estimate => Wording.Whole(estimate.EssBulk)),
        (TextColumn.Numbers("Tail ESS"), estimate => Wording.Whole(estimate.EssTail)),
        (TextColumn.Words("Note"), estimate => estimate.Note ?? (ShowsMedian(estimate) ? "The median is shown." : "")));

    /// <summary>For many fits, a row a fit and a column a parameter.</summary>
    protected TextTable SideBySide(
        IEnumerable<string> parameters,
        params (TextColumn? Column, Func<Analysis<T>, string> Cell)[] more)
    {
        string medians = AllEstimates.Any(ShowsMedian) ? " Where a posterior has no mean, its median is shown." : "";
        return TextTable.Of(
            IntervalNote + medians,
            Items,
            [
                (LabelColumn, item => item.Label),
                (TextColumn.Numbers("Observations"), item => Wording.Whole(item.Result.Observations)),
                .. parameters.Select(ColumnOf),
                .. more,
                (TextColumn.Words("Converged"), item => item.Result.Converged ? "Yes" : "No"),
            ]);
    }

    private static bool ShowsMedian(ParameterEstimate estimate) => estimate is { Estimate: null, Median: not null };

    private (TextColumn?, Func<Analysis<T>, string>) ColumnOf(string parameter) =>
        (TextColumn.Numbers(parameter), item => Find(item.Result, parameter).ToString());

    private Chart IntervalsOf(string parameter) => IntervalChart.Draw(
        IsSingle ? Meaning(parameter) : $"{Meaning(parameter)}, by {Noun}",
        parameter,
        IsSingle ? "" : Noun,
        Items.Select(item => (AxisLabel(item), Find(item.Result, parameter))),
        IntervalNote,
        Reference(parameter));

    private string AxisLabel(Analysis<T> item)
    {
        if (!IsSingle)
        {
            return item.Label;
        }

        return item.Context.Group is null ? "" : item.Name;
    }
}
