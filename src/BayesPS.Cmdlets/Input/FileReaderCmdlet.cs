using System.Diagnostics;
using System.Globalization;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>A command that reads tables from files, with the parameters that override the reader's guesses.</summary>
public abstract class FileReaderCmdlet : BayesCmdlet
{
    private const int ProgressActivity = 1;
    private const int ProgressMilliseconds = 400;

    /// <summary>Files to read. Wildcards are allowed.</summary>
    [Parameter(Position = 0)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Path { get; set; }

    /// <summary>Files to read, named exactly.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? LiteralPath { get; set; }

    /// <summary>
    /// The culture in which numbers in text are written, such as de-DE for 1.234,5. By default each column shows its
    /// own.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    /// <summary>
    /// The character between a file's columns, or Tab, or Space for runs of spaces. By default it is guessed.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Delimiter { get; set; }

    /// <summary>
    /// The encoding of a text file without a byte-order mark: a name such as utf-8, windows-1251 or shift_jis, or a
    /// code page. By default it is guessed.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [EncodingName]
    public string? Encoding { get; set; }

    /// <summary>
    /// Names for a file's columns, in order; or $true if its first row holds the names, $false if it is data. By
    /// default it is guessed.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    /// <summary>
    /// How many lines of a file, or rows of a worksheet, stand above the table. By default titles and notes are found
    /// and passed over.
    /// </summary>
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? Skip { get; set; }

    /// <summary>The sheet to read from a workbook. By default, the first that holds a table.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? WorksheetName { get; set; }

    /// <summary>The table to read from a file that holds several, such as sites in a MagIC file.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Table { get; set; }

    /// <summary>
    /// What to take as it stands, although the reader would leave it out or change it: lines that start with a comment
    /// mark, a row of Units, Summaries such as totals, Notes under the table, Stan's Warmup, the blanks of MergedCells,
    /// or no-break Spaces in labels.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet("Comments", "Units", "Summaries", "Notes", "Warmup", "MergedCells", "Spaces")]
    public string[]? Keep { get; set; }

    /// <summary>
    /// What to leave out, although the reader would keep it: Comments that fit the table, a sheet's HiddenRows, or
    /// Summaries that only their labels show to be such.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet("Comments", "HiddenRows", "Summaries")]
    public string[]? Omit { get; set; }

    /// <summary>
    /// The only columns that the command will read, when its parameters name them all; null keeps every column.
    /// </summary>
    private protected virtual IReadOnlyCollection<string>? NeededColumns => null;

    /// <summary>
    /// The columns to read in order to have <see cref="NeededColumns"/>, some of which may be computed.
    /// </summary>
    private protected virtual IReadOnlyCollection<string>? HeldColumns => NeededColumns;

    /// <summary>Says of a heading whether the command will use its column, where no list of names can.</summary>
    private protected virtual Func<string, bool>? ColumnFilter => null;

    private protected bool NamesFiles => Path is not null || LiteralPath is not null;

    private protected ReadOptions ReadingOptions
    {
        get
        {
            bool? hasHeader = Header is [var only] && bool.TryParse(only, out bool has) ? has : null;
            return new()
            {
                Culture = Culture,
                Columns = HeldColumns,
                ColumnFilter = ColumnFilter,
                Keep = ParseFlags<Kept>(Keep),
                Omit = ParseFlags<Omitted>(Omit),
                Delimiter = ParseDelimiter(),
                Encoding = Encoding,
                HasHeader = hasHeader,
                Names = hasHeader is null ? Header : null,
                Skip = Skip,
                Worksheet = WorksheetName,
                Table = Table,
                Explain = WriteVerbose,
                Warn = WriteWarning,
            };
        }
    }

    /// <summary>Hands a file's batches to <paramref name="take"/>, showing progress if that takes long.</summary>
    private protected void ReadFile(string path, Action<Table> take)
    {
        try
        {
            ReadWithProgress(path, take);
        }
        catch (OutOfMemoryException)
        {
            throw Limits.OutOfMemory(System.IO.Path.GetFileName(path));
        }
    }

    /// <summary>The files that some paths name. A command that can search a folder takes those too.</summary>
    private protected virtual IEnumerable<string> ExistingFiles(string[]? patterns, string[]? literals) =>
        ProviderPaths.Existing(this, patterns, literals);

    /// <summary>A file's batches. A command that knows further formats tries those first.</summary>
    private protected virtual IEnumerable<Table> ReadTables(InputFile file, ReadOptions options) =>
        TableReader.Read(file, options);

    private void ReadWithProgress(string path, Action<Table> take)
    {
        var watch = Stopwatch.StartNew();
        ProgressRecord? progress = null;
        long rows = 0;
        foreach (var batch in ReadTables(new InputFile(path, WriteWarning, Cancellation), ReadingOptions))
        {
            take(batch);
            rows += batch.RowCount;
            if (watch.ElapsedMilliseconds > ProgressMilliseconds && rows > batch.RowCount)
            {
                progress = new(ProgressActivity, $"Reading {System.IO.Path.GetFileName(path)}", $"{rows:N0} rows");
                WriteProgress(progress);
                watch.Restart();
            }
        }

        if (progress is not null)
        {
            var done = new ProgressRecord(ProgressActivity, progress.Activity, "Done");
            done.RecordType = ProgressRecordType.Completed;
            WriteProgress(done);
        }
    }

    private protected static DataException NoRowsIn(string path) => new(
        "NoRows",
        $"{System.IO.Path.GetFileName(path)} has no rows of data. Check that it was saved whole; -Verbose tells how "
        + "it was read, and -Header $false makes its first row data.");

    /// <summary>
    /// The files that -Path and -LiteralPath name. Of several names, one that fails is only reported.
    /// </summary>
    private protected List<string> FindFiles()
    {
        var files = new List<string>();
        var faults = new List<Exception>();
        void Find(string[]? patterns, string[]? literals)
        {
            try
            {
                files.AddRange(ExistingFiles(patterns, literals));
            }
            catch (Exception fault) when (Describe(fault) is not null)
            {
                faults.Add(fault);
            }
        }

        Array.ForEach(Path ?? [], pattern => Find([pattern], null));
        Array.ForEach(LiteralPath ?? [], literal => Find(null, [literal]));
        ReportBadFiles(faults, othersAreGood: files.Count > 0);
        return files;
    }

    /// <summary>Writes an error for each fault. If no file is left to work on, the first stops the command.</summary>
    private protected void ReportBadFiles(List<Exception> faults, bool othersAreGood)
    {
        foreach (var fault in faults.Skip(othersAreGood ? 0 : 1))
        {
            WriteError(Describe(fault));
        }

        if (faults.Count > 0 && !othersAreGood)
        {
            ThrowTerminatingError(Describe(faults[0]));
        }
    }

    private static T ParseFlags<T>(string[]? names)
        where T : struct, Enum => names is null ? default : Enum.Parse<T>(string.Join(',', names), ignoreCase: true);

    private char? ParseDelimiter() => Delimiter?.ToUpperInvariant() switch
    {
        null => null,
        "TAB" or "\\T" or "`T" => '\t',
        "SPACE" => ' ',
        [var letter] when DelimitedRecords.Allows(letter) => letter,
        _ => throw new DataException(
            "InvalidDelimiter",
            $"'{Delimiter}' cannot be a delimiter. "
            + "Give -Delimiter one ASCII punctuation mark such as ';', or Tab, or Space."),
    };
}
