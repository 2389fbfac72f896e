using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>A command that analyses its rows whole, or group by group in parallel.</summary>
public abstract class GroupedCmdlet : TableCmdlet
{
    /// <summary>
    /// One or more columns, or script blocks, whose values split the rows into groups.
    /// The groups come out in the order first seen.
    /// </summary>
    [Parameter]
    [Columns]
    [ValidateNotNullOrEmpty]
    public ColumnList? GroupBy { get; set; }

    /// <summary>The most threads to use; by default, one a core. It never changes a result.</summary>
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected sealed override ColumnList? GroupingColumns => GroupBy;

    /// <summary>The columns that form the groups, which a command must not take for its data.</summary>
    private protected Column[] GroupColumnsIn(Table table) =>
        GroupBy is null ? [] : [.. GroupBy.Append(GroupBy.ToString()).Select(table.Require).Distinct()];

    /// <summary>
    /// Drops the rows that lack a value in a used column, and splits the rest by <see cref="GroupBy"/>.
    /// </summary>
    private protected List<(string? Group, Table Rows)> Split(Table table, IEnumerable<Column?> used)
    {
        var rows = DropMissing(table, GroupBy is null ? used : used.Append(table.Require(GroupBy)));
        if (GroupBy is null)
        {
            return [(null, rows)];
        }

        string?[] names = rows.Require(GroupBy).ToTexts();
        var groups = Enumerable.Range(0, rows.RowCount).GroupBy(row => names[row], StringComparer.Ordinal);
        return [.. groups.Select(group => (group.Key, rows.Take([.. group])))];
    }

    /// <summary>
    /// Analyses each group off the pipeline thread and emits its rows, in order. A named group that fails is a
    /// non-terminating error; the others go on.
    /// </summary>
    private protected void Analyse<TData>(
        string activity,
        IReadOnlyList<(string? Group, TData Data)> groups,
        Func<TData, GroupWork, IEnumerable<object>> analyse)
    {
        int workers = Math.Min(ThrottleLimit, groups.Count);
        int threadsEach = Math.Max(1, ThrottleLimit / Math.Max(1, workers));
        var relays = groups.Select(_ => new ProgressRelay()).ToArray();
        var arguments = Provenance.Arguments(this);
        var scheduler = new GroupScheduler<(GroupWork, object[])>(groups.Count, AnalyseGroup, Cancellation);
        scheduler.Start(workers);
        for (int index = 0; index < groups.Count; index++)
        {
            string? group = groups[index].Group;
            try
            {
                var (work, rows) = Await(activity, scheduler.OutcomeOf(index), relays[index], () => Fraction(index));
                scheduler.Release(index);
                EmitGroup(work, rows);
            }
            catch (Exception failure) when (group is not null && failure is BayesException or DataException)
            {
                WriteError(Describe(failure, group));
            }
        }

        (GroupWork, object[]) AnalyseGroup(int index)
        {
            var (group, data) = groups[index];
            var work = new GroupWork(group, threadsEach, relays[index]) { GroupBy = GroupBy, Arguments = arguments };
            return (work, [.. analyse(data, work)]);
        }

        double? Fraction(int index) =>
            groups.Count == 1 ? relays[0].Fraction : (index + (relays[index].Fraction ?? 0)) / groups.Count;
    }

    private void EmitGroup(GroupWork work, object[] rows)
    {
        BayesFit[] fits = [.. rows.OfType<BayesFit>()];
        foreach (string warning in work.Warnings.Concat(fits.SelectMany(fit => fit.Result.Warnings)))
        {
            WriteWarning(work.Group is null ? warning : $"Group '{work.Group}': {warning}");
        }

        foreach (var fit in fits)
        {
            fit.ComputedColumns = [.. GivenColumns.Where(column => column.Expression is not null)];
        }

        Array.ForEach(rows, Emit);
    }
}
