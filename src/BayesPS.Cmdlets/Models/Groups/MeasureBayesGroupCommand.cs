using System.Diagnostics;
using BayesPS.Data;
using BayesPS.Engine.Groups;

namespace BayesPS.Cmdlets;

/// <summary>Estimates each group's mean, quantile, proportion or rate, with an interval.</summary>
/// <remarks>
/// <para>
/// Numbers give a mean, or with -Quantile that quantile. True and false, yes and no, or counts with -Trials give a
/// proportion, and counts with -Exposure a rate. Every figure is computed, not sampled, so there is no seed.
/// </para>
/// <para>
/// Exceedance is the probability that the quantity is above -Threshold. ProbabilityHighest and ProbabilityLowest rank
/// the groups. Files of test and benchmark runs, or a folder of them, are read as by Import-BayesRun, and give
/// Seconds for each name.
/// </para>
/// </remarks>
/// <example>
/// <summary>How often might a test fail that has passed fifty times?</summary>
/// <code>@($false) * 50 | Measure-BayesGroup -Threshold 0.02</code>
/// </example>
/// <example>
/// <summary>Which endpoints take over 200 ms for one request in twenty?</summary>
/// <code>
/// Get-BayesDataSet requests | Where-Object Version -EQ v2 |
///     Measure-BayesGroup -Property Milliseconds -GroupBy Endpoint -Quantile 0.95 -Threshold 200
/// </code>
/// </example>
/// <example>
/// <summary>Rank Michelson's five experiments by their medians</summary>
/// <code>Get-BayesDataSet michelson | Measure-BayesGroup -Property Speed -GroupBy Experiment -Quantile 0.5</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "BayesGroup")]
[OutputType(typeof(GroupEstimate))]
public sealed class MeasureBayesGroupCommand : GroupQuantityCmdlet
{
    /// <summary>The value for which Exceedance is wanted. A TimeSpan counts as seconds.</summary>
    [Parameter]
    [Seconds]
    public double? Threshold { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        RequireFinite(Threshold, nameof(Threshold));
    }

    private protected override void Consume(Table batch)
    {
        var grouping = GroupBy is null ? RunNames.ColumnIn(batch) : batch.Require(GroupBy);
        var rows = CompleteRows(batch, [grouping]);
        var (values, sizes) = Reader.Read(rows);
        string?[]? groups = null;
        if (grouping is not null)
        {
            // -GroupBy Benchmark would not repeat groups that are named by their parameters too.
            bool namesParameters = GroupBy is null && RunNames.ParametersIn(rows) is not null;
            GroupColumn ??= namesParameters ? null : grouping.Name;
            groups = GroupBy is null ? RunNames.FullNames(rows) : rows.Require(GroupBy).ToTexts();
        }

        Samples.Add(values, sizes, groups, null);
    }

    private protected override void Complete()
    {
        RequireRows();
        var watch = Stopwatch.StartNew();
        var measurand = Reader.Finish(WriteWarning);
        RequireShare(measurand, Threshold, nameof(Threshold));
        GroupSample[] samples = [.. Samples.Strata[0].Cells.Values.Select(cell => cell.Sample)];
        var estimator = new GroupEstimator(measurand, samples, Level);
        var outcomes = TryEach("Estimating", samples, estimator.Summarize);
        foreach (var (sample, (_, fault)) in samples.Zip(outcomes))
        {
            if (fault is not null && sample.Name is null)
            {
                throw fault;
            }

            if (fault is not null)
            {
                WriteError(Describe(fault, sample.Name));
            }
        }

        GroupSummary[] groups = [.. outcomes.Select(outcome => outcome.Result).OfType<GroupSummary>()];
        var results = Run("Ranking", _ => GroupEstimateResult.Of(groups, estimator, Threshold, Cancellation));
        WriteWarnings(groups.SelectMany(group =>
            group.Warnings.Select(warning => group.Name is null ? warning : $"Group '{group.Name}': {warning}")));
        var context = ContextOf(watch.Elapsed.TotalSeconds / samples.Length);
        bool hasLongNames = Array.Exists(groups, group => group.Name?.Length > MaxLeadingName);
        foreach (var result in results)
        {
            var row = new GroupEstimate(result, context with { Group = result.Summary.Name });
            if (hasLongNames)
            {
                EmitWithNamesLast(row, ((IViewedRow)row).View!);
            }
            else
            {
                Emit(row);
            }
        }
    }
}
