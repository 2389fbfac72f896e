using BayesPS.Data;
using BayesPS.Data.Runs;

namespace BayesPS.Cmdlets;

/// <summary>Reads the files that test and benchmark tools write, as a row for each attempt.</summary>
/// <remarks>
/// <para>
/// NUnit 2.5 and 3, JUnit, xUnit.net and TRX files, and the result of Invoke-Pester -PassThru, give Test, Outcome,
/// Failed and Seconds. A test that did not run has null in Failed and Seconds. Each retry is an attempt.
/// </para>
/// <para>
/// hyperfine's JSON gives Command, Failed, Seconds and its parameters. BenchmarkDotNet's -measurements.csv gives
/// Benchmark, Seconds an operation, Parameters, a column for each parameter, and Job.
/// </para>
/// <para>
/// Every row has File, and Time: when the run began or, if the file does not say, when the file was written. A folder
/// is searched with its subfolders. Of several files, one that is damaged is an error, and the others are still read.
/// </para>
/// </remarks>
/// <example>
/// <summary>Read a JUnit file in which a test passed at its second attempt</summary>
/// <code>
/// Set-Content junit.xml ('&lt;testsuite&gt;&lt;testcase classname="Shop" name="pays" time="0.2"&gt;' +
///     '&lt;flakyFailure/&gt;&lt;/testcase&gt;&lt;/testsuite&gt;')
/// Import-BayesRun junit.xml
/// </code>
/// </example>
/// <example>
/// <summary>Estimate each command's time from all of hyperfine's files in a folder</summary>
/// <code>
/// $null = New-Item timings -ItemType Directory -Force
/// Set-Content timings/make.json '{ "results": [ { "command": "make", "times": [1.52, 1.47, 1.55, 1.49] } ] }'
/// Import-BayesRun timings | Measure-BayesGroup
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "BayesRun")]
[OutputType(typeof(PSObject))]
public sealed class ImportBayesRunCommand : BayesCmdlet
{
    /// <summary>Files, or folders to search for them. Wildcards are allowed.</summary>
    [Parameter(Position = 0)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Path { get; set; }

    /// <summary>Files or folders, named exactly.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? LiteralPath { get; set; }

    /// <summary>Files, folders or their paths, or the results of Invoke-Pester -PassThru.</summary>
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    private ReadOptions Options => new() { Explain = WriteVerbose, Warn = WriteWarning };

    private protected override void Begin()
    {
        if (Path is null && LiteralPath is null && InputObject is null && !MyInvocation.ExpectingInput)
        {
            throw new DataException("FileNotFound", "Name a file or a folder with -Path, or pipe files in.");
        }
    }

    private protected override void Process()
    {
        object?[] items = PipedRows.Unwrap(InputObject) as object?[] ?? [InputObject];
        bool isOneOfSeveral = items.Length > 1 || MyInvocation.ExpectingInput;
        foreach (object item in items.OfType<object>())
        {
            Attempt(item, isOneOfSeveral, () => ImportObject(PSObject.AsPSObject(item), isOneOfSeveral));
        }
    }

    private protected override void End()
    {
        bool areSeveral = (Path?.Length ?? 0) + (LiteralPath?.Length ?? 0) > 1;
        foreach (string pattern in Path ?? [])
        {
            Attempt(pattern, areSeveral, () => ImportPattern(pattern, areSeveral));
        }

        foreach (string literal in LiteralPath ?? [])
        {
            Attempt(literal, areSeveral, () => ImportPath(ProviderPaths.Literal(this, literal)));
        }
    }

    /// <summary>Among several files, one's fault is only reported.</summary>
    private void Attempt(object target, bool isOneOfSeveral, Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault) when (isOneOfSeveral && Describe(fault) is { } record)
        {
            WriteError(new ErrorRecord(fault, record.FullyQualifiedErrorId, record.CategoryInfo.Category, target));
        }
    }

    private void ImportObject(PSObject item, bool isOneOfSeveral)
    {
        switch (item.BaseObject)
        {
            case string pattern:
                ImportPattern(pattern, isOneOfSeveral);
                break;
            case FileSystemInfo entry:
                ImportPath(entry.FullName);
                break;
            case PathInfo path:
                ImportPath(path.ProviderPath);
                break;
            default:
                EmitRows(PesterResults.Read(item) ?? throw new DataException(
                    "NotAFile",
                    $"{RowSource.Quote($"{item}")} is not a file, a path or a result of Invoke-Pester -PassThru."));
                break;
        }
    }

    private void ImportPattern(string pattern, bool isOneOfSeveral)
    {
        string literal = ProviderPaths.Unescaped(this, pattern);
        if (System.IO.Path.Exists(literal) || !WildcardPattern.ContainsWildcardCharacters(pattern))
        {
            ImportPath(literal);
            return;
        }

        string[] paths = ProviderPaths.Matches(this, pattern);
        if (paths.Length == 0)
        {
            throw new DataException("FileNotFound", $"No file matches '{pattern}'.");
        }

        foreach (string path in paths)
        {
            Attempt(path, isOneOfSeveral || paths.Length > 1, () => ImportPath(path));
        }
    }

    private void ImportPath(string path)
    {
        if (!Directory.Exists(path))
        {
            ImportFile(ProviderPaths.RequireFile(path));
            return;
        }

        foreach (string file in RunFolder.Files(path, WriteWarning, Cancellation))
        {
            Attempt(file, isOneOfSeveral: true, () => ImportFile(file));
        }
    }

    private void ImportFile(string path)
    {
        var file = new InputFile(path, WriteWarning, Cancellation);
        if (file.Head.Length == 0)
        {
            throw new DataException("NoRows", $"{file.Name} is empty. If the run was interrupted, leave the file out.");
        }

        RunFiles.RefuseSummary(file);
        EmitRows(RunFiles.Read(file, Options) ?? throw new DataException(
            "NotARunFile", $"{file.Name} is not {RunFiles.Formats}. Import-BayesData reads tables of other kinds."));
    }

    private void EmitRows(RunLog log)
    {
        if (log.Attempts.Count == 0)
        {
            WriteWarning($"{System.IO.Path.GetFileName(log.Path) ?? "Pester's result"} holds no runs.");
            return;
        }

        var table = Table.Join([.. log.ToTables(Options)]);
        object?[][] values = [.. table.Columns.Select(ValuesOf)];
        for (int row = 0; row < table.RowCount; row++)
        {
            var cells = table.Columns.Select((column, index) => (column.Name, values[index][row]));
            Emit(OpenRow.Create($"BayesPS.{log.NameColumn}Run", cells));
        }

        // Seconds stay doubles even in a file whose times are all whole.
        static object?[] ValuesOf(Column column) => column.Name == RunLog.Seconds
            ? [.. column.ToNumbers().Select(seconds => double.IsNaN(seconds) ? null : (object)seconds)]
            : column.ToValues();
    }
}
