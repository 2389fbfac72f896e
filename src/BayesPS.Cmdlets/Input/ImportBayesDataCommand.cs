using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Reads a table from a file, as rows whose numbers are numbers.</summary>
/// <remarks>
/// <para>It reads CSV with any usual delimiter, aligned columns, xlsx and xls workbooks, JSON and JSON Lines, slash-delimited values and MagIC tables, packed with gzip or not. The content tells the format, the encoding, the header and the decimal mark; -Verbose says what was guessed, and a parameter overrides each guess. Every other command's -Path reads files in the same way.</para>
/// <para>A column of whole numbers comes out as int or long, other numbers as double, and true and false as bool. Anything else stays text, identifiers such as 007 included. Empty cells, NA, N/A, NaN and Excel's error cells are null.</para>
/// <para>Titles and comments are passed over. A totals row or a footnote is left out with a warning. A ragged row, or a column that reads both ways such as 1,234, is an error that gives the line; the other files are still read.</para>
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
        foreach (object? item in PipedRows.Unwrap(InputObject) is var given && given is object?[] many ? many : [given])
        {
            object? bare = PipedRows.Unwrap(item);
            if (bare is string pattern)
            {
                ImportEach(ProviderPaths.Existing(this, [pattern], null));
            }
            else if (bare is not null)
            {
                ImportEach([RowFeed.PathOf(bare) ?? (bare as DataSet)?.Path ?? throw new DataException("NotAFile", $"{RowSource.Quote($"{item}")} is not a file or a path. Pipe files, as from Get-ChildItem.")]);
            }
        }
    }

    private protected override void End() => ImportEach(ProviderPaths.Existing(this, Path, LiteralPath));

    private static bool IsReserved(string name) => name.ToUpperInvariant() is "PSOBJECT" or "PSBASE" or "PSADAPTED" or "PSEXTENDED" or "PSTYPENAMES";

    private void ImportEach(IEnumerable<string> found)
    {
        string[] paths = [.. found];
        foreach (string path in paths)
        {
            Queue<Table> batches;
            try
            {
                batches = Read(path);
            }
            catch (DataException fault) when (paths.Length > 1 || MyInvocation.ExpectingInput)
            {
                WriteError(new ErrorRecord(fault, fault.ErrorId, ErrorCategory.InvalidData, path));
                continue;
            }

            while (batches.TryDequeue(out var batch))
            {
                EmitRows(batch);
            }
        }
    }

    /// <summary>The whole file, since a column's type depends on its last cell too.</summary>
    private Queue<Table> Read(string path)
    {
        var batches = new Queue<Table>();
        ReadFile(path, batches.Enqueue);
        foreach (var column in batches.Count > 0 ? batches.Last().Columns : throw NoRowsIn(path))
        {
            column.RequirePlainNumbers();
        }

        return batches;
    }

    private void EmitRows(Table table)
    {
        string[] names = [.. table.Columns.Select(column => IsReserved(column.Name) ? column.Name + "_" : column.Name)];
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

            Emit(output);
        }
    }
}
