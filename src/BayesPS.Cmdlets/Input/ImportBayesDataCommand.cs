using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Reads a table from a file, as rows whose numbers are numbers.</summary>
/// <remarks>
/// <para>
/// It reads CSV with any usual delimiter, aligned columns, xlsx and xls workbooks, JSON and JSON Lines, slash-delimited
/// values and MagIC tables, packed with gzip or not. The content tells the format, the encoding, the header and the
/// decimal mark; -Verbose says what was guessed, and a parameter overrides each guess. Every other command's -Path
/// reads files in the same way.
/// </para>
/// <para>
/// A column of whole numbers comes out as int or long, other numbers as double, and true and false as bool. Anything
/// else stays text, identifiers such as 007 included. Empty cells, NA, N/A, NaN and Excel's error cells are null.
/// </para>
/// <para>
/// Titles and comments are passed over. A totals row or a footnote is left out with a warning. A ragged row, or a
/// column that reads both ways such as 1,234, is an error that gives the line; the other files are still read.
/// </para>
/// </remarks>
/// <example>
/// <summary>Read a file as German Excel saves it, and see what was guessed</summary>
/// <code>Set-Content shafts.csv 'Week 12;', 'Part;Length (mm)', '007;12,5', '008;13,25'
/// Import-BayesData shafts.csv -Verbose</code>
/// </example>
/// <example>
/// <summary>Name the columns of a file that has no header</summary>
/// <code>Set-Content site.dat '  12.4  48.2', ' 355.0  55.9', '   3.8  61.0'
/// Import-BayesData site.dat -Header Dec, Inc | Where-Object Inc -gt 50</code>
/// </example>
[Cmdlet(VerbsData.Import, "BayesData")]
[OutputType(typeof(PSObject))]
public sealed class ImportBayesDataCommand : FileReaderCmdlet
{
    /// <summary>Files, or their paths, from the pipeline.</summary>
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    private protected override void Begin()
    {
        if (!NamesFiles && InputObject is null && !MyInvocation.ExpectingInput)
        {
            throw new DataException("FileNotFound", "Name a file with -Path, or pipe files in.");
        }
    }

    private protected override void Process()
    {
        object? given = PipedRows.Unwrap(InputObject);
        object?[] items = given as object?[] ?? [given];
        bool oneOfSeveral = items.Length > 1 || MyInvocation.ExpectingInput;
        foreach (object item in items.Select(PipedRows.Unwrap).OfType<object>())
        {
            var paths = Attempt(() => PathsOf(item), item, oneOfSeveral);
            ImportEach(paths ?? [], oneOfSeveral);
        }
    }

    private protected override void End() => ImportEach(FindFiles(), MyInvocation.ExpectingInput);

    private static string PropertyName(Column column)
    {
        bool reserved = column.Name.ToUpperInvariant()
            is "PSOBJECT" or "PSBASE" or "PSADAPTED" or "PSEXTENDED" or "PSTYPENAMES";
        return reserved ? column.Name + "_" : column.Name;
    }

    private List<string> PathsOf(object item)
    {
        if (item is string pattern)
        {
            return [.. ProviderPaths.Existing(this, [pattern], null)];
        }

        string? path = RowFeed.PathOf(item) ?? (item as DataSet)?.Path;
        if (path is null)
        {
            throw new DataException(
                "NotAFile",
                $"{RowSource.Quote($"{item}")} is not a file or a path. Pipe files, as from Get-ChildItem.");
        }

        return [path];
    }

    /// <summary>
    /// Runs a step for one file. Among several files its fault is only reported, and the result null.
    /// </summary>
    private T? Attempt<T>(Func<T> step, object target, bool oneOfSeveral)
        where T : class
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (oneOfSeveral && Describe(fault) is { } record)
        {
            WriteError(new ErrorRecord(fault, record.FullyQualifiedErrorId, record.CategoryInfo.Category, target));
            return null;
        }
    }

    private void ImportEach(List<string> paths, bool oneOfSeveral)
    {
        foreach (string path in paths)
        {
            if (Attempt(() => Read(path), path, oneOfSeveral || paths.Count > 1) is not { } batches)
            {
                continue;
            }

            var pipedSource = ImportedRows.SourceFor(batches.Last());
            WarnOfRenaming(pipedSource, path);
            while (batches.TryDequeue(out var batch))
            {
                EmitRows(batch, pipedSource);
            }
        }
    }

    private void WarnOfRenaming(RowSource? pipedSource, string path)
    {
        if (pipedSource?.Headings is { Count: > 0 } headings)
        {
            string[] changes = [.. headings.Select(pair => $"'{pair.Value}' is named '{pair.Key}'")];
            WriteWarning(
                $"{System.IO.Path.GetFileName(path)} has names that differ only in case, which properties cannot: "
                + $"{ColumnNames.List(changes)}. Commands that are piped these rows still know the exact names.");
        }
    }

    /// <summary>The whole file, since a column's type depends on its last cell too.</summary>
    private Queue<Table> Read(string path)
    {
        var batches = new Queue<Table>();
        ReadFile(path, batches.Enqueue);
        if (batches.Count == 0)
        {
            throw NoRowsIn(path);
        }

        foreach (var column in batches.Last().Columns)
        {
            column.RequirePlainNumbers();
        }

        return batches;
    }

    private void EmitRows(Table table, RowSource? pipedSource)
    {
        string[] names = [.. table.Columns.Select(PropertyName)];
        object?[][] values = [.. table.Columns.Select(column => column.ToValues())];
        for (int row = 0; row < table.RowCount; row++)
        {
            var output = OpenRow.Empty(names.Length);
            var properties = output.Properties;
            for (int column = 0; column < names.Length; column++)
            {
                // The first row has shown that the names are sound.
                properties.Add(new PSNoteProperty(names[column], values[column][row]), preValidated: row > 0);
            }

            if (pipedSource is not null)
            {
                ImportedRows.Mark(output, pipedSource);
            }

            Emit(output);
        }
    }
}
