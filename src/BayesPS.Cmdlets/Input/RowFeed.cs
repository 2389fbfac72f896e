using System.Collections;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>
/// Sorts what a command is given into files, lists and rows, and passes on batches that have the same columns.
/// </summary>
internal sealed class RowFeed(
    ReadOptions options,
    SelectedColumns selected,
    Action<Table> consume,
    Action<string, Action<Table>> readFile,
    CancellationToken cancellation)
{
    private const int DeepestNesting = 16;

    // A file among several is held back until it has been read whole, or has this many cells.
    private const long MaxPendingCells = 2_000_000;

    private readonly Dictionary<RowSource, PipedRows> importedRows = [];
    private PipedRows? rows;
    private PipedRows? latestRows;
    private object?[]? firstList;
    private (string Path, Table Batch)? firstFile;

    public bool HasRows { get; private set; }

    public bool HasFiles { get; private set; }

    public List<string> EmptyFiles { get; } = [];

    /// <summary>The faults of the files that were left out.</summary>
    public List<Exception> BadFiles { get; } = [];

    private PipedRows Rows => SwitchTo(rows ??= new(options, selected, Pass));

    /// <summary>The path of a piped file, or null for anything else.</summary>
    public static string? PathOf(object? item) => item switch
    {
        FileInfo file => file.FullName,
        PathInfo path => path.ProviderPath,
        DirectoryInfo folder => throw new DataException(
            "PathIsFolder", $"'{folder.FullName}' is a folder. Pipe files only, as with Get-ChildItem -File."),
        _ => null,
    };

    /// <summary>Takes a whole collection, or a single row.</summary>
    public void AddAll(object? items)
    {
        object[] single = items is null ? [] : [items];
        foreach (object? item in ItemsOf(PipedRows.Unwrap(items)) ?? single)
        {
            Add(item);
        }
    }

    /// <summary>Takes one item of a pipeline or collection.</summary>
    public void Add(object? item) => Add(item, 0);

    public void AddFiles(List<string> paths) => paths.ForEach(path => AddFile(path, isOnlyFile: paths.Count == 1));

    public void Finish()
    {
        foreach (object? value in firstList ?? [])
        {
            Rows.AddValue(value);
        }

        firstList = null;
        latestRows?.Finish();
    }

    private static DataException FilesAndRows() => new(
        "ConflictingInput",
        "The input mixes files and rows. Read the files with Import-BayesData, and pipe all the rows together.");

    private static IEnumerable? ItemsOf(object? item) => item switch
    {
        string or IDictionary or IEnumerable<KeyValuePair<string, object>> or System.Xml.XmlNode => null,
        System.ComponentModel.IListSource table => table.GetList(),
        _ => item as IEnumerable,
    };

    private PipedRows RowsFrom(RowSource? source)
    {
        if (source is null)
        {
            return Rows;
        }

        if (!importedRows.TryGetValue(source, out var imported))
        {
            imported = new(options, selected, Pass, source);
            importedRows.Add(source, imported);
        }

        return SwitchTo(imported);
    }

    /// <summary>Passes on what another source has gathered first, so that the rows stay in order.</summary>
    private PipedRows SwitchTo(PipedRows next)
    {
        if (HasFiles)
        {
            throw FilesAndRows();
        }

        if (latestRows != next)
        {
            latestRows?.Finish();
            latestRows = next;
        }

        return next;
    }

    private void AddFile(string path, bool isOnlyFile)
    {
        if (latestRows is not null || firstList is not null)
        {
            throw FilesAndRows();
        }

        HasFiles = true;
        var pending = new List<Table>();
        long cells = 0;
        bool partlyPassed = false;
        void PassPending()
        {
            if (!partlyPassed)
            {
                partlyPassed = true;
                MatchFirstFile(path, pending[0]);
            }

            pending.ForEach(Pass);
            pending.Clear();
        }

        try
        {
            readFile(path, batch =>
            {
                if (cells == 0 && !isOnlyFile)
                {
                    RequireNeededColumns(path, batch);
                }

                pending.Add(batch);
                cells += (long)batch.RowCount * Math.Max(1, batch.Columns.Count);
                if (isOnlyFile || cells > MaxPendingCells)
                {
                    PassPending();
                }
            });
        }
        catch (Exception fault)
            when (!partlyPassed && fault is DataException or IOException or UnauthorizedAccessException)
        {
            BadFiles.Add(fault);
            return;
        }

        if (cells == 0)
        {
            EmptyFiles.Add(path);
            return;
        }

        PassPending();
    }

    private void Add(object? item, int depth)
    {
        cancellation.ThrowIfCancellationRequested();
        object? bare = PipedRows.Unwrap(item);
        if (PipedRows.IsValue(bare))
        {
            ReleaseList();
            Rows.AddValue(item);
        }
        else
        {
            AddComposite(item!, bare!, depth);
        }
    }

    private void AddComposite(object item, object bare, int depth)
    {
        if (bare is not PSObject && PathOf(bare) is { } path)
        {
            AddFile(path, isOnlyFile: false);
        }
        else if (bare is not PSObject && ItemsOf(bare) is { } items)
        {
            AddList([.. items.Cast<object?>()], depth);
        }
        else
        {
            ReleaseList();
            RowsFrom(ImportedRows.SourceOf(item)).AddObject(item, bare);
        }
    }

    /// <summary>
    /// A list of objects is so many rows. Lists of values are a row each, unless there is only one: then it is the
    /// column.
    /// </summary>
    private void AddList(object?[] items, int depth)
    {
        if (!Array.TrueForAll(items, item => PipedRows.IsValue(PipedRows.Unwrap(item))))
        {
            if (depth >= DeepestNesting)
            {
                throw new DataException(
                    "NestedInput", "The input holds lists within lists without end. Give a flat list of rows.");
            }

            foreach (object? item in items)
            {
                Add(item, depth + 1);
            }
        }
        else if (latestRows is null && firstList is null)
        {
            firstList = items;
        }
        else
        {
            ReleaseList();
            Rows.AddList(items);
        }
    }

    private void ReleaseList()
    {
        if (firstList is not null)
        {
            Rows.AddList(firstList);
            firstList = null;
        }
    }

    private void Pass(Table batch)
    {
        HasRows = true;
        consume(batch);
    }

    /// <summary>Where the parameters name the columns, a file that lacks them is the one at fault.</summary>
    private void RequireNeededColumns(string path, Table batch)
    {
        if (options.Columns is not { Count: > 0 } needed)
        {
            return;
        }

        if (firstFile is { } first)
        {
            var names = batch.Columns.Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
            if (names.IsProperSubsetOf(first.Batch.Columns.Select(column => column.Name)))
            {
                MatchFirstFile(path, batch);
            }
        }
        else if (batch.Columns.Count == 0)
        {
            throw new DataException(
                "ColumnNotFound", $"No column '{needed.First()}' in {Path.GetFileName(path)}. {batch.ListColumns()}");
        }
    }

    /// <summary>Pooling files that hold different things would be a silent fault.</summary>
    private void MatchFirstFile(string path, Table batch)
    {
        firstFile ??= (path, batch.Take([]));
        var (firstPath, first) = firstFile.Value;
        bool caseMatters = first.Columns.Concat(batch.Columns).Any(column => column.Heading != column.Name);
        var comparer = caseMatters ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var firstNames = first.Columns.Select(column => column.Name).ToHashSet(comparer);
        if (!firstNames.SetEquals(batch.Columns.Select(column => column.Name)))
        {
            throw new DataException(
                "ColumnsDiffer",
                $"{Path.GetFileName(path)} has the columns {ColumnNames.List(batch.Names)}, "
                + $"but {Path.GetFileName(firstPath)} has {ColumnNames.List(first.Names)}. "
                + "Give files with the same columns, or pipe their rows from Import-BayesData.");
        }
    }
}
