using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>Fits that have parameters: the table of estimates, and their intervals side by side.</summary>
internal abstract class FitReport<T>(IReadOnlyList<CollectedResult> results) : ModelReport<T>(results)
    where T : IFitResult
{
    /// <summary>The probability of the intervals, such as 95%.</summary>
    protected string Level => Levels(LevelOf);

    /// <summary>What a centre and its interval are, for captions: "Posterior means with 95% credible intervals."</summary>
    protected abstract string IntervalNote { get; }

    protected IEnumerable<string> ParameterNames => Items.SelectMany(item => item.Result.Estimates).Select(estimate => estimate.Parameter).Distinct();

    protected static Interval Find(T fit, string parameter) => Interval.Of(fit.Estimates.FirstOrDefault(estimate => estimate.Parameter == parameter));

    protected abstract double LevelOf(T fit);

    /// <summary>The parameter in words, for a title or an axis.</summary>
    protected abstract string Meaning(string parameter);

    /// <summary>The value that means "no effect", where a parameter has one.</summary>
    protected virtual double? Reference(string parameter) => null;

    protected override IEnumerable<string> WarningsOf(T result) => result.Warnings;

    protected Picture Intervals(IEnumerable<string> parameters) => new([.. parameters.Select(parameter => IntervalChart.Draw(
        IsSingle ? Meaning(parameter) : $"{Meaning(parameter)}, by {Noun}",
        parameter,
        IsSingle ? "" : Noun,
        Items.Select(item => (!IsSingle ? item.Label : item.Context.Group is null ? "" : item.Name, Find(item.Result, parameter))),
        IntervalNote,
        Reference(parameter)))]);

    /// <summary>For one fit, a row a parameter.</summary>
    protected TextTable EstimateTable(string caption, string spreadHeading) => TextTable.Of(
        caption,
        Items[0].Result.Estimates,
        (TextColumn.Words("Parameter"), estimate => estimate.Parameter),
        (TextColumn.Numbers("Estimate"), estimate => Interval.Of(estimate).Centre),
        (TextColumn.Numbers($"{Level} interval"), estimate => Interval.Of(estimate).Bounds),
        (TextColumn.Numbers(spreadHeading), estimate => Wording.Number(estimate.StdDev, 2)),
        (TextColumn.Numbers("R-hat"), estimate => Wording.Fixed(estimate.Rhat, 3)),
        (TextColumn.Numbers("Bulk ESS"), estimate => Wording.Whole(estimate.EssBulk)),
        (TextColumn.Numbers("Tail ESS"), estimate => Wording.Whole(estimate.EssTail)),
        (TextColumn.Words("Note"), estimate => estimate.Note ?? (estimate is { Estimate: null, Median: not null } ? "The median is shown." : "")));

    /// <summary>For many fits, a row a fit and a column a parameter.</summary>
    protected TextTable SideBySide(IEnumerable<string> parameters, params (TextColumn? Column, Func<Analysis<T>, string> Cell)[] more) => TextTable.Of(
        IntervalNote + (Items.SelectMany(item => item.Result.Estimates).Any(estimate => estimate is { Estimate: null, Median: not null }) ? " Where a posterior has no mean, its median is shown." : ""),
        Items,
        [
            (LabelColumn, item => item.Label),
            (TextColumn.Numbers("Observations"), item => Wording.Whole(item.Result.Observations)),
            .. parameters.Select(parameter => ((TextColumn?)TextColumn.Numbers(parameter), (Func<Analysis<T>, string>)(item => Find(item.Result, parameter).ToString()))),
            .. more,
            (TextColumn.Words("Converged"), item => item.Result.Converged ? "Yes" : "No"),
        ]);
}
