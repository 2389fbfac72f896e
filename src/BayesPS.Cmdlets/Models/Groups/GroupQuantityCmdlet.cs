using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>A command that estimates one quantity in each group.</summary>
public abstract class GroupQuantityCmdlet : MeasurementCmdlet
{
    /// <summary>Longer names would push the numbers out of a table that begins with them.</summary>
    private protected const int MaxLeadingName = 32;

    private MeasurementReader? reader;

    /// <summary>A quantile to estimate, not the mean: 0.5 for the median, 0.95 for the 95th percentile.</summary>
    [Parameter]
    public double? Quantile { get; set; }

    private protected MeasurementReader Reader => reader!;

    private protected SampleCollector Samples { get; } = new();

    /// <summary>The column that the groups came from, which for runs may be a default.</summary>
    private protected string? GroupColumn { get; set; }

    private protected override void Begin()
    {
        reader = NewReader(Quantile);
        GroupColumn = GroupBy;
    }

    /// <summary>The rows of a batch that have a value, and all of these keys.</summary>
    private protected Table CompleteRows(Table batch, Column?[] keys) =>
        DropMissingFromBatch(batch, [.. Reader.ColumnsIn(batch, [.. GroupColumnsIn(batch), .. keys]), .. keys]);

    private protected void RequireRows()
    {
        if (Samples.Strata.Count == 0)
        {
            throw Reader.ValueColumn is null ? NoRows() : NoCompleteRows([Reader.ValueColumn, GroupBy]);
        }
    }

    /// <summary>A share is easily given in per cent by mistake.</summary>
    private protected static void RequireShare(Measurand measurand, double? value, string parameter)
    {
        if (measurand.Family == ValueFamily.Binomial && value is < 0 or >= 1)
        {
            throw new BayesException(
                "InvalidProportion", $"For a proportion, -{parameter} lies between 0 and 1: give 0.05 for 5%.");
        }
    }

    /// <summary>Writes a row in a view that has the names in its last column.</summary>
    private protected void EmitWithNamesLast(BayesFit row, string variant)
    {
        Cancellation.ThrowIfCancellationRequested();
        WriteObject(DefaultView.Apply(row, row.GetType().FullName!, variant + "NamesLast", group: null));
    }

    private protected FitContext ContextOf(double seconds) => Reader.Describe(
        new() { GroupBy = GroupColumn, Arguments = Provenance.Arguments(this), Seconds = seconds });

    /// <summary>Works on the items in parallel. Each gives its result, or the fault in its data.</summary>
    private protected (TResult? Result, BayesException? Fault)[] TryEach<TItem, TResult>(
        string activity, IReadOnlyList<TItem> items, Func<TItem, TResult> work)
        where TResult : class => Run(activity, progress =>
        {
            var outcomes = new (TResult?, BayesException?)[items.Count];
            int done = 0;
            Workers.For(items.Count, ThrottleLimit, TryOne, Cancellation);
            return outcomes;

            void TryOne(int index)
            {
                try
                {
                    outcomes[index] = (work(items[index]), null);
                }
                catch (BayesException fault)
                {
                    outcomes[index] = (null, fault);
                }

                progress.Report(new((double)Interlocked.Increment(ref done) / items.Count));
            }
        });
}
