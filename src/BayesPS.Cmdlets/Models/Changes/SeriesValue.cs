using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Changes;
using BayesPS.Engine.Exact;
using BayesPS.Reporting;

namespace BayesPS;

/// <summary>One value of a series, with its fitted level and the probability of a change there.</summary>
public sealed class SeriesValue : IGroupedRow, IResultRow
{
    /// <summary>Each row takes its result to another process, at a cost that is quadratic in the rows.</summary>
    private const int MaxCarriedRows = 1000;

    private readonly ChangePointResult result;
    private readonly FitContext context;
    private readonly int row;

    internal SeriesValue(ChangePointResult result, FitContext context, int row)
    {
        this.result = result;
        this.context = context;
        this.row = row;
        Index = result.Rows.Indices[row];
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group => context.Group;

    /// <summary>The value's place, from 1, among the values used, in time order.</summary>
    public int Index { get; }

    /// <summary>Its date or number in the -OrderBy column; without one, its index.</summary>
    public ValueType At => result.TimeOf(row).ToValue();

    /// <summary>The measurement, or the count over its trials or exposure; null where those are zero.</summary>
    public double? Value => double.IsFinite(result.Rows.Values[row]) ? result.Rows.Values[row] : null;

    /// <summary>The level of the series here, given its changes.</summary>
    public double Fitted => result.Levels.At(result.Rows.Steps[row]);

    /// <summary>The lower end of the interval of that level.</summary>
    public double Lower => Band.Lower;

    /// <summary>The upper end.</summary>
    public double Upper => Band.Upper;

    /// <summary>The probability that this is the first value of a new level or trend.</summary>
    public double Probability => result.Rows.Probabilities[row];

    /// <summary>Whether this is the first value after a change that is reported.</summary>
    public bool IsChange => Change is not null;

    /// <summary>Whether the value was left out of the levels as a spike.</summary>
    public bool IsSpike => result.Rows.Spikes[row];

    /// <summary>The value's -Label; null without one.</summary>
    public string? Label => result.Rows.Labels?[row];

    /// <summary>s if the values are durations; otherwise null.</summary>
    public string? Unit => result.Measurand.IsDuration ? "s" : null;

    /// <summary>The change in a sentence, where IsChange is true; otherwise null.</summary>
    public string? Finding => Change is { } change ? ChangeText.Finding(result, change, context) : null;

    IFitResult IResultRow.Result => result;

    FitContext IResultRow.Context => context;

    int IResultRow.Index => row;

    IReadOnlyList<ParameterEstimate> IResultRow.Estimates => [result.EstimateOfRow(row)];

    IResultRow IResultRow.Carried =>
        result.Rows.Count <= MaxCarriedRows ? this : new SeriesValue(result.Excerpt(row), context, 0);

    internal static ResultKind Kind => ResultKind.ManyRows<ChangePointResult>(
        "SeriesValue", (result, context, index) => new SeriesValue(result, context, index));

    private CredibleInterval Band => result.Levels.At(result.Rows.Steps[row], result.Multiplier);

    private LevelChange? Change => Array.Find(result.Changes, change => change.At.Index == Index);
}
