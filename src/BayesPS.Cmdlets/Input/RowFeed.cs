using System.Collections;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Sorts what a command is given into files, lists and rows, and passes on batches that have the same columns.</summary>
internal sealed class RowFeed(ReadOptions options, SelectedColumns selected, Action<Table> consume, Action<string, Action<Table>> readFile, CancellationToken cancellation)
{
    private const int DeepestNesting = 16;

    private PipedRows? rows;
    private object?[]? firstList;
    private (string Path, Table Batch)? firstFile;

    public bool HasRows { get; private set; }

    public bool HasFiles { get; private set; }

    public List<string> EmptyFiles { get; } = [];

    private PipedRows Rows => rows ??= HasFiles ? throw FilesAndRows() : new(options, selected, Pass);

    /// <summary>The path of a piped file, or null for anything else.</summary>
    public static string? PathOf(object? item) => item switch
    {
        FileInfo file => file.FullName,
        PathInfo path => path.ProviderPath,
        DirectoryInfo folder => throw new DataException("PathIsFolder", $"'{folder.FullName}' is a folder. Pipe files only, as with Get-ChildItem -File."),
        _ => null,
    };

    /// <summary>Takes a whole collection, or a single row.</summary>
    public void AddAll(object? items)
    {
        foreach (object? item in ItemsOf(PipedRows.Unwrap(items)) ?? (items is null ? [] : new[] { items }))
        {
            Add(item);
        }
    }

    /// <summary>Takes one item of a pipeline or collection.</summary>
    public void Add(object? item) => Add(item, 0);

    public void AddFile(string path)
    {
        if (rows is not null || firstList is not null)
        {
            throw FilesAndRows();
        }

        bool empty = true;
        HasFiles = true;
        readFile(path, batch =>
        {
            if (empty)
            {
                MatchFirstFile(path, batch);
                empty = false;
            }

            Pass(batch);
        });
        if (empty)
        {
            EmptyFiles.Add(path);
        }
    }

    public void Finish()
    {
        foreach (object? value in firstList ?? [])
        {
            Rows.AddValue(value);
        }

        firstList = null;
        rows?.Finish();
    }

    private static DataException FilesAndRows() => new("ConflictingInput", "The input mixes files and rows. Read the files with Import-BayesData, and pipe all the rows together.");

    private static IEnumerable? ItemsOf(object? item) => item switch
    {
        string or IDictionary or IEnumerable<KeyValuePair<string, object>> or System.Xml.XmlNode => null,
        System.ComponentModel.IListSource table => table.GetList(),
        _ => item as IEnumerable,
    };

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
            AddFile(path);
        }
        else if (bare is not PSObject && ItemsOf(bare) is { } items)
        {
            AddList([.. items.Cast<object?>()], depth);
        }
        else
        {
            ReleaseList();
            Rows.AddObject(item, bare);
        }
    }

    /// <summary>A list of objects is so many rows. Lists of values are a row each, unless there is only one: then it is the column.</summary>
    private void AddList(object?[] items, int depth)
    {
        if (!Array.TrueForAll(items, item => PipedRows.IsValue(PipedRows.Unwrap(item))))
        {
            foreach (object? item in depth < DeepestNesting ? items : throw new DataException("NestedInput", "The input holds lists within lists without end. Give a flat list of rows."))
            {
                Add(item, depth + 1);
            }
        }
        else if (rows is null && firstList is null)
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

    /// <summary>Pooling files that hold different things would be a silent fault.</summary>
    private void MatchFirstFile(string path, Table batch)
    {
        var (firstPath, first) = firstFile ??= (path, batch.Take([]));
        if (!first.Columns.Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(batch.Columns.Select(column => column.Name)))
        {
            throw new DataException(
                "ColumnsDiffer",
                $"{Path.GetFileName(path)} has the columns {ColumnNames.List(batch.Names)}, but {Path.GetFileName(firstPath)} has {ColumnNames.List(first.Names)}. "
                + "Give files with the same columns, or pipe their rows from Import-BayesData.");
        }
    }
}
