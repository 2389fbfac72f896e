using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Changes;
using BayesPS.Reporting;

namespace BayesPS;

/// <summary>A change in the level of a series.</summary>
public sealed class ChangePoint : IGroupedRow, IResultRow, IViewedRow
{
    private readonly ChangePointResult result;
    private readonly FitContext context;
    private readonly LevelChange change;
    private readonly int place;

    internal ChangePoint(ChangePointResult result, FitContext context, int place)
    {
        this.result = result;
        this.context = context;
        this.place = place;
        change = result.Changes[place];
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group => context.Group;

    /// <summary>The place of the first value after the change, from 1, among the values used, in time order.</summary>
    public int Index => change.At.Index;

    /// <summary>That value's date or number in the -OrderBy column; without one, its index.</summary>
    public ValueType At => change.At.ToValue();

    /// <summary>The earliest that At may be.</summary>
    public ValueType Earliest => change.Earliest.ToValue();

    /// <summary>The latest that At may be.</summary>
    public ValueType Latest => change.Latest.ToValue();

    /// <summary>The probability of a change between Earliest and Latest.</summary>
    public double Probability => change.Probability;

    /// <summary>The level just before the change, without spikes.</summary>
    public double Before => result.Levels.At(change.StepBefore);

    /// <summary>The level just after it.</summary>
    public double After => result.Levels.At(change.StepAfter);

    /// <summary>After less Before.</summary>
    public double Difference => After - Before;

    /// <summary>After over Before; null unless both are positive beyond reasonable doubt.</summary>
    public double? Ratio => result.RatioOf(change);

    /// <summary>The -Label of the first value after the change; null without one.</summary>
    public string? Label => change.At.Label;

    /// <summary>The -Label of the value at Earliest.</summary>
    public string? EarliestLabel => change.Earliest.Label;

    /// <summary>The -Label of the value at Latest.</summary>
    public string? LatestLabel => change.Latest.Label;

    /// <summary>What a level is: Mean, GeometricMean, Proportion or Rate.</summary>
    public string Statistic => result.Measurand.Statistic;

    /// <summary>The label that was counted; null if the values are not labels.</summary>
    public string? Event => result.Measurand.Event;

    /// <summary>s if the values are durations; otherwise null.</summary>
    public string? Unit => result.Measurand.IsDuration ? "s" : null;

    /// <summary>The probability of the intervals.</summary>
    public double Level => result.Level;

    /// <summary>The change in a sentence.</summary>
    public string Finding => ChangeText.Finding(result, change, context);

    /// <summary>What is doubtful about this series; null if nothing is.</summary>
    public string? Warning => result.Warnings.Count > 0 ? string.Join(' ', result.Warnings) : null;

    /// <summary>The number of values in the series.</summary>
    public long Observations => result.Observations;

    /// <summary>Always true, since nothing is sampled.</summary>
    public bool Converged => result.Converged;

    /// <summary>The time that the whole series took.</summary>
    public double Seconds => context.Seconds;

    IFitResult IResultRow.Result => result;

    FitContext IResultRow.Context => context;

    int IResultRow.Index => place;

    IReadOnlyList<ParameterEstimate> IResultRow.Estimates => result.EstimatesOf(change);

    string? IViewedRow.View => context.Arguments.ContainsKey(nameof(Label)) ? "Labelled" : null;

    internal static ResultKind Kind => ResultKind.ManyRows<ChangePointResult>(
        "ChangePoint", (result, context, index) => new ChangePoint(result, context, index));
}
