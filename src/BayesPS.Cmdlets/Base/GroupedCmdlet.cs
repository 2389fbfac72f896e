using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Numerics;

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

    /// <summary>Drops the rows that lack a value in a used column, and splits the rest by <see cref="GroupBy"/>.</summary>
    private protected List<(string? Group, Table Rows)> Split(Table table, IEnumerable<Column?> used)
    {
        var rows = DropMissing(table, GroupBy is null ? used : used.Append(table.Require(GroupBy)));
        if (GroupBy is null)
        {
            return [(null, rows)];
        }

        string?[] names = rows.Require(GroupBy).ToTexts();
        return [.. Enumerable.Range(0, rows.RowCount).GroupBy(row => names[row], StringComparer.Ordinal).Select(group => (group.Key, rows.Take([.. group])))];
    }

    /// <summary>
    /// Analyses each group off the pipeline thread and emits its rows, in order. A named group that fails is a
    /// non-terminating error; the others go on.
    /// </summary>
    private protected void Analyse<TData>(string activity, IReadOnlyList<(string? Group, TData Data)> groups, Func<TData, GroupWork, IEnumerable<object>> analyse)
    {
        int lanes = Math.Min(ThrottleLimit, groups.Count);
        int threads = Math.Max(1, ThrottleLimit / Math.Max(1, lanes));
        var relays = groups.Select(_ => new ProgressRelay()).ToArray();
        var outcomes = groups.Select(_ => new TaskCompletionSource<(GroupWork Work, object[] Rows)>()).ToArray<TaskCompletionSource<(GroupWork Work, object[] Rows)>?>();
        var arguments = Provenance.Arguments(this);
        ColumnSelector[] computed = [.. GivenColumns.Where(column => column.Expression is not null)];
        var memory = MemoryBudget.ForThisProcess(Cancellation);
        int next = -1;
        for (int lane = 0; lane < lanes; lane++)
        {
            Task.Factory.StartNew(Work, Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        for (int index = 0; index < groups.Count; index++)
        {
            string? group = groups[index].Group;
            try
            {
                var (work, rows) = Await(activity, outcomes[index]!.Task, relays[index], () => groups.Count == 1 ? relays[0].Fraction : (index + (relays[index].Fraction ?? 0)) / groups.Count);
                outcomes[index] = null;
                foreach (string warning in work.Warnings.Concat(rows.OfType<BayesFit>().SelectMany(fit => fit.Result.Warnings)))
                {
                    WriteWarning(group is null ? warning : $"Group '{group}': {warning}");
                }

                foreach (var fit in rows.OfType<BayesFit>())
                {
                    fit.ComputedColumns = computed;
                }

                Array.ForEach(rows, Emit);
            }
            catch (Exception failure) when (group is not null && failure is BayesException or DataException)
            {
                WriteError(Describe(failure, group));
            }
        }

        void Work()
        {
            for (int index; !Cancellation.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < groups.Count;)
            {
                try
                {
                    var work = new GroupWork(groups[index].Group, threads, relays[index]) { GroupBy = GroupBy, Arguments = arguments };
                    object[] rows = memory.Run(() => analyse(groups[index].Data, work).ToArray());
                    outcomes[index]!.SetResult((work, rows));
                }
                catch (Exception failure)
                {
                    outcomes[index]!.SetException(failure);
                }
            }
        }
    }
}
