using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>A command that takes rows from the pipeline, an array or files.</summary>
public abstract class TableCmdlet : FileReaderCmdlet
{
    private readonly List<Table> batches = [];
    private readonly MissingRows missing = new();
    private RowFeed? feed;
    private SelectedColumns? selected;
    private bool inputIsNew;

    /// <summary>The data: objects, hashtables, data rows, bare values or files, piped or as one array.</summary>
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject
    {
        get;
        set
        {
            field = value;
            inputIsNew = true;
        }
    }

    /// <summary>Whether the user offered data at all, even if it held no rows.</summary>
    private protected bool HasInput => MyInvocation.ExpectingInput || IsBound(nameof(InputObject)) || NamesFiles;

    /// <summary>The values of the column parameters that were given.</summary>
    private protected IEnumerable<ColumnSelector> GivenColumns =>
        MyInvocation.BoundParameters.Values.SelectMany(value => PipedRows.Unwrap(value) switch
        {
            ColumnSelector column => [column],
            ColumnList columns => columns.Selectors,
            _ => [],
        });

    /// <summary>For a command that predicts: the computed columns of its fits, which new rows need too.</summary>
    private protected virtual IEnumerable<ColumnSelector> FittedColumns => [];

    private protected virtual ColumnList? GroupingColumns => null;

    private protected sealed override IReadOnlyCollection<string>? HeldColumns => Selected.InputsFor(NeededColumns);

    private SelectedColumns Selected => selected ??= new([.. GivenColumns], FittedColumns, GroupingColumns);

    /// <summary>The names of the columns that are given, for <see cref="FileReaderCmdlet.NeededColumns"/>.</summary>
    private protected static string[] NamesOf(params string?[] columns) => [.. columns.OfType<string>()];

    /// <summary>
    /// Whether a column parameter names this column or reads it; for a <see cref="FileReaderCmdlet.ColumnFilter"/>.
    /// </summary>
    private protected bool IsSelected(string heading) => Selected.Uses(heading);

    /// <summary>Makes one table of an object or array given to some other parameter.</summary>
    private protected Table ToTable(object? rows)
    {
        var parts = new List<Table>();
        var given = NewFeed(parts.Add);
        given.AddAll(rows);
        Finish(given);
        return parts.Count > 0 ? BayesPS.Data.Table.Join(parts) : throw NoRows();
    }

    private protected sealed override void Process()
    {
        // When fits come down the pipeline, an -InputObject from the command line stays bound for each of them.
        if (!inputIsNew)
        {
            return;
        }

        inputIsNew = false;
        if (feed is not null)
        {
            feed.Add(InputObject);
        }
        else if (!IsPipedFit())
        {
            StartFeed();
        }
    }

    private protected sealed override void End()
    {
        feed ??= NewFeed(Consume);
        feed.AddFiles(FindFiles());
        Finish(feed);
        if (feed is { HasRows: true, HasFiles: false })
        {
            WarnOfUnusedOptions();
        }

        WarnOfMissing();
        Complete();
    }

    /// <summary>
    /// Takes the next batch of rows. They are kept for <see cref="AllRows"/>, unless a command that streams overrides
    /// this.
    /// </summary>
    private protected virtual void Consume(Table batch) => batches.Add(batch);

    /// <summary>Does the command's work, once all rows are in.</summary>
    private protected abstract void Complete();

    /// <summary>Every row received; an error if there is none.</summary>
    private protected Table AllRows()
    {
        var all = batches.Count > 0 ? BayesPS.Data.Table.Join(batches) : throw NoRows();
        batches.Clear();
        batches.Add(all);
        return all;
    }

    /// <summary>
    /// Drops the rows that lack a value in a used column, with one warning; an error if none is left.
    /// </summary>
    private protected Table DropMissing(Table table, IEnumerable<Column?> used)
    {
        var complete = DropMissingFromBatch(table, used);
        WarnOfMissing();
        return complete.RowCount > 0 ? complete : throw NoCompleteRows(used.Select(column => column?.Name));
    }

    /// <summary>The same for a command that streams; the one warning comes when all rows are in.</summary>
    private protected Table DropMissingFromBatch(Table batch, IEnumerable<Column?> used) =>
        missing.Drop(batch, [.. used.OfType<Column>()]);

    private protected static DataException NoRows() =>
        new("NoRows", "There are no rows. Pipe data in, or give -Path or -InputObject.");

    private protected static DataException NoCompleteRows(IEnumerable<string?> columns)
    {
        string names = string.Join(" or ", columns.OfType<string>().Distinct().Select(name => $"'{name}'"));
        return new("NoRows", $"Every row lacks a value in {names}. Check that these are the right columns.");
    }

    private RowFeed NewFeed(Action<Table> consume) =>
        new(ReadingOptions, Selected, batch => consume(Selected.AddGroupNames(batch)), ReadAndCompute, Cancellation);

    private void ReadAndCompute(string path, Action<Table> take)
    {
        var options = ReadingOptions;
        ReadFile(path, batch => take(Selected.AddComputed(batch, options, Cancellation)));
    }

    /// <summary>A fit bound to -Fit binds to -InputObject too, but is not data.</summary>
    private bool IsPipedFit() =>
        IsBound("Fit")
        && InputObject is { } piped
        && piped.TypeNames.Any(name => name.EndsWith(typeof(BayesFit).FullName!, StringComparison.Ordinal));

    private void StartFeed()
    {
        if (NamesFiles)
        {
            throw new DataException(
                "ConflictingInput",
                $"There are both rows and a file ('{(Path ?? LiteralPath)?[0]}') to read. "
                + "Give only one; a value without a parameter name is taken as -Path.");
        }

        feed = NewFeed(Consume);
        if (MyInvocation.ExpectingInput)
        {
            feed.Add(InputObject);
        }
        else
        {
            feed.AddAll(InputObject);
        }
    }

    private void Finish(RowFeed finished)
    {
        finished.Finish();
        ReportBadFiles(finished.BadFiles, othersAreGood: finished.HasRows);
        if (finished.EmptyFiles is [var first, ..] && !finished.HasRows)
        {
            throw NoRowsIn(first);
        }

        finished.EmptyFiles.ForEach(path => WriteWarning(NoRowsIn(path).Message));
    }

    private void WarnOfUnusedOptions()
    {
        string[] fileOptions =
            [nameof(Delimiter), nameof(Encoding), nameof(Header), nameof(Skip), nameof(WorksheetName), nameof(Table)];
        if (Array.Find(fileOptions, IsBound) is { } unused)
        {
            WriteWarning($"-{unused} applies to files, so it did nothing to the piped rows.");
        }
    }

    private protected void WarnOfMissing()
    {
        if (missing.TakeWarning() is { } warning)
        {
            WriteWarning(warning);
        }
    }
}
