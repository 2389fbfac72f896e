using System.Globalization;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>A command that takes rows from the pipeline, an array or files.</summary>
public abstract class TableCmdlet : BayesCmdlet
{
    private readonly List<Table> batches = [];
    private readonly MissingRows missing = new();
    private PipedRows? piped;

    /// <summary>The data: objects, hashtables, data rows, bare values or files, piped or as one array.</summary>
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    /// <summary>Files to read. Wildcards are allowed.</summary>
    [Parameter(Position = 0)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Path { get; set; }

    /// <summary>Files to read, named exactly.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? LiteralPath { get; set; }

    /// <summary>The culture in which numbers in text are written, such as de-DE for 1.234,5.</summary>
    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    /// <summary>Whether the user offered data at all, even if it held no rows.</summary>
    private protected bool HasInput => MyInvocation.ExpectingInput || IsBound(nameof(InputObject)) || Path is not null || LiteralPath is not null;

    /// <summary>The only columns that the command will read, when its parameters name them all; null keeps every column.</summary>
    private protected virtual IReadOnlyCollection<string>? NeededColumns => null;

    private ReadOptions Options => new() { Culture = Culture, Columns = NeededColumns };

    /// <summary>Makes one table of an object or array given to some other parameter.</summary>
    private protected Table ToTable(object? rows)
    {
        var parts = new List<Table>();
        var reader = new PipedRows(Options, parts.Add, path => parts.AddRange(TableReader.Read(path, Options, Cancellation)));
        reader.AddAll(rows);
        reader.Flush();
        return parts.Count > 0 ? Table.Join(parts) : throw NoRows();
    }

    private protected sealed override void Process()
    {
        piped ??= new PipedRows(Options, Consume, ReadFile);
        if (MyInvocation.ExpectingInput)
        {
            piped.Add(InputObject);
        }
        else if (InputObject is not null)
        {
            piped.AddAll(InputObject);
        }
    }

    private protected sealed override void End()
    {
        piped?.Flush();
        foreach (string path in ProviderPaths.Existing(this, Path, LiteralPath))
        {
            ReadFile(path);
        }

        WarnOfMissing();
        Complete();
    }

    /// <summary>Takes the next batch of rows. They are kept for <see cref="AllRows"/>, unless a command that streams overrides this.</summary>
    private protected virtual void Consume(Table batch) => batches.Add(batch);

    /// <summary>Does the command's work, once all rows are in.</summary>
    private protected abstract void Complete();

    /// <summary>Every row received; an error if there is none.</summary>
    private protected Table AllRows() => batches.Sum(batch => batch.RowCount) > 0 ? Table.Join(batches) : throw NoRows();

    /// <summary>Drops the rows that lack a value in a used column, with one warning; an error if none is left.</summary>
    private protected Table DropMissing(Table table, IEnumerable<Column?> used)
    {
        var complete = DropMissingFromBatch(table, used);
        WarnOfMissing();
        return complete.RowCount > 0 ? complete : throw new DataException("NoRows", "Every row lacks a value in a column that is needed.");
    }

    /// <summary>The same for a command that streams; the one warning comes when all rows are in.</summary>
    private protected Table DropMissingFromBatch(Table batch, IEnumerable<Column?> used) => missing.Drop(batch, [.. used.OfType<Column>()]);

    private protected static DataException NoRows() => new("NoRows", "There are no rows. Pipe data in, or give -Path or -InputObject.");

    private void WarnOfMissing()
    {
        if (missing.TakeWarning() is { } warning)
        {
            WriteWarning(warning);
        }
    }

    private void ReadFile(string path)
    {
        foreach (var batch in TableReader.Read(path, Options, Cancellation))
        {
            Consume(batch);
        }
    }
}
