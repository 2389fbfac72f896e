namespace BayesPS.Data.Runs;

/// <summary>One execution of a test, a command or a benchmark. What is not known is null.</summary>
internal sealed record RunAttempt(string Name, bool? Failed, double? Seconds)
{
    /// <summary>For a test: Passed, Failed, Skipped or Inconclusive.</summary>
    public string? Outcome { get; init; }

    /// <summary>Further columns, such as a benchmark's parameters.</summary>
    public IReadOnlyList<(string Name, string? Value)> Details { get; init; } = [];

    /// <summary>A test that did not run to a verdict has neither failed nor passed, and has no time.</summary>
    public static RunAttempt OfTest(string name, TestOutcome outcome, double? seconds)
    {
        bool hasRun = outcome is TestOutcome.Passed or TestOutcome.Failed;
        bool? failed = hasRun ? outcome == TestOutcome.Failed : null;
        return new(name, failed, hasRun ? seconds : null) { Outcome = outcome.ToString() };
    }
}

/// <summary>The attempts in one file of a test or benchmark tool.</summary>
/// <param name="NameColumn">Test, Command or Benchmark.</param>
/// <param name="Attempts">In the order of the file.</param>
/// <param name="Time">When the run began, in local time, if the file says.</param>
internal sealed record RunLog(string NameColumn, IReadOnlyList<RunAttempt> Attempts, DateTime? Time = null)
{
    public const string Test = "Test";
    public const string Command = "Command";
    public const string Benchmark = "Benchmark";
    public const string Outcome = "Outcome";
    public const string Failed = "Failed";
    public const string Seconds = "Seconds";
    public const string Parameters = "Parameters";
    public const string FileColumn = "File";
    public const string TimeColumn = "Time";

    /// <summary>The full path of the file; null for results that were piped.</summary>
    public string? Path { get; init; }

    /// <summary>The column that names each run, if these are the columns of a log; otherwise null.</summary>
    public static string? NameColumnAmong(IReadOnlyList<string> columns)
    {
        bool isLog = columns.Contains(Seconds) && columns.Contains(FileColumn) && columns.Contains(TimeColumn);
        return isLog ? Array.Find([Test, Command, Benchmark], columns.Contains) : null;
    }

    /// <summary>The rows as batches. All have the same columns.</summary>
    public IEnumerable<Table> ToTables(ReadOptions options)
    {
        var source = new RowSource(Path, System.IO.Path.GetFileName(Path), "Run");
        var builder = new TableBuilder(source, options with { Keep = Kept.Summaries, Culture = null });
        var columns = Columns();
        int[] slots = [.. columns.Select(column => builder.AddColumn(column.Name))];
        long number = 0;
        foreach (var attempt in Attempts)
        {
            for (int column = 0; column < slots.Length; column++)
            {
                if (slots[column] >= 0)
                {
                    builder.Row[slots[column]] = columns[column].Read(attempt);
                }
            }

            if (builder.EndRow(++number) is { } batch)
            {
                yield return batch;
            }
        }

        if (builder.Finish() is { } last)
        {
            yield return last;
        }
    }

    // A test may be called NA or 007.
    private static Cell Label(string? text) => text is null ? default : new(CellKind.Text, 0, text);

    private List<(string Name, Func<RunAttempt, Cell> Read)> Columns()
    {
        List<(string Name, Func<RunAttempt, Cell> Read)> columns = [(NameColumn, attempt => Label(attempt.Name))];
        if (NameColumn == Test)
        {
            columns.Add((Outcome, attempt => Label(attempt.Outcome)));
        }

        if (NameColumn != Benchmark)
        {
            columns.Add((Failed, attempt => Cell.Of(attempt.Failed)));
        }

        columns.Add((Seconds, attempt => Cell.Of(attempt.Seconds ?? double.NaN)));
        string[] taken = [.. columns.Select(column => column.Name), FileColumn, TimeColumn];
        foreach (string name in Attempts.SelectMany(attempt => attempt.Details).Select(pair => pair.Name).Distinct())
        {
            string heading = taken.Contains(name, StringComparer.OrdinalIgnoreCase) ? "Parameter_" + name : name;
            columns.Add((heading, attempt => Cell.Of(attempt.Details.FirstOrDefault(pair => pair.Name == name).Value)));
        }

        columns.Add((FileColumn, _ => Label(Path)));
        columns.Add((TimeColumn, _ => Cell.Of(Time)));
        return columns;
    }
}
