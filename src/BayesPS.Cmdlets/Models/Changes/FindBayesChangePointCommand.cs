using BayesPS.Data;
using BayesPS.Data.Runs;
using BayesPS.Engine;
using BayesPS.Engine.Changes;
using BayesPS.Engine.Exact;

namespace BayesPS.Cmdlets;

/// <summary>Finds when the level of a series changed, and by how much.</summary>
/// <remarks>
/// <para>
/// Each change is a row: the first value after it, the window in which it lies, its probability, and the levels before
/// and after. A series with no change gives no row. With -Series every value is a row, with its fitted level.
/// Export-BayesPlot and Export-BayesReport draw either kind. Every figure is computed, not sampled, so there is no
/// seed.
/// </para>
/// <para>
/// Spikes, skew, ties, correlated noise and overdispersed counts are not taken for changes, and a steady trend gets a
/// warning. Files of test runs are read as by Import-BayesRun, and give Seconds for each test in order of Time.
/// </para>
/// </remarks>
/// <example>
/// <summary>Find the night on which a build got slower, and write a report</summary>
/// <code>$changes = Get-BayesDataSet builds | Find-BayesChangePoint -Property Duration -OrderBy Date
/// $changes.Finding
/// $changes | Export-BayesReport builds.html</code>
/// </example>
/// <example>
/// <summary>Find when disasters in coal mines became rarer</summary>
/// <code>Get-BayesDataSet coal | Find-BayesChangePoint -Property Disasters -OrderBy Year -Family Poisson</code>
/// </example>
/// <example>
/// <summary>Draw the Nile's flow with its levels</summary>
/// <code>Get-BayesDataSet nile | Find-BayesChangePoint -Property Flow -OrderBy Year -Series |
///     Export-BayesPlot nile.svg</code>
/// </example>
[Cmdlet(VerbsCommon.Find, "BayesChangePoint")]
[OutputType(typeof(ChangePoint), typeof(SeriesValue))]
public sealed class FindBayesChangePointCommand : MeasurementCmdlet
{
    private MeasurementReader? reader;

    /// <summary>
    /// The column of numbers or dates that puts the rows in time order; by default they are in order already. Rows at
    /// one time are replicates. Dates such as 03/04/2025 may need -Culture.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? OrderBy { get; set; }

    /// <summary>A column that names each row, such as its commit or version. The name comes out in Label.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Label { get; set; }

    /// <summary>The least probability of a change that is reported: 0.5 by default.</summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double MinimumProbability { get; set; } = 0.5;

    /// <summary>Leaves out changes of this size or less. A TimeSpan counts as seconds.</summary>
    [Parameter]
    [Seconds]
    [ValidateRange(0, double.MaxValue)]
    public double Tolerance { get; set; }

    /// <summary>Leaves out changes of this share of the level before, or less: 0.05 for 5%.</summary>
    [Parameter]
    [ValidateRange(0, double.MaxValue)]
    public double RelativeTolerance { get; set; }

    /// <summary>
    /// The fewest times for which a level must last; a shorter excursion is a spike. By default it is 4, or 3 at either
    /// end, and more where spikes are common. With 1, no value is set aside.
    /// </summary>
    [Parameter]
    [ValidateRange(1, 1000)]
    public int? MinimumLength { get; set; }

    /// <summary>Emits a row for every value, with its fitted level, band and probability of a change.</summary>
    [Parameter]
    public SwitchParameter Series { get; set; }

    private protected override IEnumerable<string> KeyColumns => NamesOf(OrderBy ?? RunLog.TimeColumn, Label);

    private protected override void Begin()
    {
        reader = NewReader();
        RequireFinite(Tolerance, nameof(Tolerance));
        RequireFinite(RelativeTolerance, nameof(RelativeTolerance));
        RequireFinite(MinimumProbability, nameof(MinimumProbability));
        RequireFinite(Level, nameof(Level));
        Refuse(
            IsBound(nameof(Tolerance)) && IsBound(nameof(RelativeTolerance)),
            "Give -Tolerance or -RelativeTolerance, not both.");
    }

    private protected override void Complete()
    {
        var table = AllRows();
        var grouping = GroupBy is null ? RunNames.ColumnIn(table) : table.Require(GroupBy);
        var order = OrderBy is null ? TimeOfRuns(table) : table.Require(OrderBy);
        var labels = Label is null ? null : table.Require(Label);
        var measured = reader!.ColumnsIn(table, [.. GroupColumnsIn(table), grouping, order, labels]);
        var rows = DropMissing(table, [.. measured, grouping, order]);
        var (values, sizes) = reader.Read(rows);
        string?[]? names = Label is null ? null : rows.Require(Label).ToTexts();
        var all = new TimeSeries(values) { Sizes = sizes, Labels = names };
        var columns = new Dictionary<string, string> { [nameof(Property)] = reader.ValueColumn! };
        if (order is not null)
        {
            var (keys, dates) = OrderColumn.Read(rows.Require(order.Name), ReadingOptions.Culture, WriteWarning);
            all = all with { Order = keys, Dates = dates };
            columns[nameof(OrderBy)] = order.Name;
        }

        var measurand = reader.Finish(WriteWarning);
        var context = new FitContext { GroupBy = grouping?.Name, Columns = columns };
        var groups = SplitSeries(all, rows, grouping);
        Analyse("Finding changes", groups, (series, work) => Find(series, measurand, context, work));
    }

    /// <summary>Tests are ordered by the time of their run, if every file gives one.</summary>
    private Column? TimeOfRuns(Table table)
    {
        if (RunNames.ColumnIn(table)?.Name != RunLog.Test || table.Find(RunLog.TimeColumn) is not { } time)
        {
            return null;
        }

        if (time.HasMissing)
        {
            WriteWarning("Not every run has a Time, so they are taken in the order given. -OrderBy sets another.");
        }

        return time.HasMissing ? null : time;
    }

    private List<(string? Group, TimeSeries Data)> SplitSeries(TimeSeries all, Table rows, Column? grouping)
    {
        if (grouping is null)
        {
            return [(null, all)];
        }

        string?[] names = GroupBy is null ? RunNames.FullNames(rows) : rows.Require(GroupBy).ToTexts();
        var groups = Enumerable.Range(0, names.Length).GroupBy(row => names[row], StringComparer.Ordinal);
        return [.. groups.Select(group => (group.Key, all.Take([.. group])))];
    }

    private IEnumerable<object> Find(TimeSeries series, Measurand measurand, FitContext columns, GroupWork work)
    {
        var options = new ChangePointOptions
        {
            Level = Level,
            MinimumProbability = MinimumProbability,
            Tolerance = Tolerance,
            RelativeTolerance = RelativeTolerance,
            MinimumLength = MinimumLength,
            KeepsEveryRow = Series,
        };
        var result = ChangePointModel.Fit(series, measurand, options, work.Progress, Cancellation);
        work.Warnings.AddRange(result.Warnings);
        var context = work.Finish() with { GroupBy = columns.GroupBy, Columns = columns.Columns };
        work.Progress.Report(new(Note: Reporting.ChangeText.Summary(result, context)));
        return Series
            ? Enumerable.Range(0, result.Rows.Count).Select(row => new SeriesValue(result, context, row))
            : Enumerable.Range(0, result.Changes.Length).Select(index => new ChangePoint(result, context, index));
    }
}
