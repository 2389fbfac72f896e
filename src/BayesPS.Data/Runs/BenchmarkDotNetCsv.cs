namespace BayesPS.Data.Runs;

/// <summary>Reads the -measurements.csv of BenchmarkDotNet.</summary>
internal static class BenchmarkDotNetCsv
{
    public const string ModeColumn = "Measurement_IterationMode";

    private const string StageColumn = "Measurement_IterationStage";
    private const string NanosecondsColumn = "Measurement_Nanoseconds";
    private const string OperationsColumn = "Measurement_Operations";

    public static RunLog Read(InputFile file, ReadOptions options)
    {
        string[] wanted =
            ["Target", "Job_Display", "Params", ModeColumn, StageColumn, NanosecondsColumn, OperationsColumn];
        var reading = options with { Columns = wanted, ColumnFilter = null, Keep = Kept.Summaries };
        Table[] batches = [.. TableReader.Read(file, reading)];
        if (batches.Length == 0)
        {
            return new(RunLog.Benchmark, []);
        }

        var results = OnlyResults(Table.Join(batches));
        string?[] names = results.Require("Target").ToTexts();
        string?[] jobs = results.Find("Job_Display")?.ToTexts() ?? new string?[names.Length];
        string?[] parameters = results.Find("Params")?.ToTexts() ?? new string?[names.Length];
        double[] nanoseconds = results.Require(NanosecondsColumn).ToNumbers();
        double[] operations = results.Require(OperationsColumn).ToCounts();
        bool hasSeveralJobs = jobs.Distinct().Count() > 1;
        var attempts = new RunAttempt[names.Length];
        for (int row = 0; row < attempts.Length; row++)
        {
            double seconds = nanoseconds[row] / operations[row] / 1e9;
            attempts[row] = new(names[row] ?? "", null, double.IsFinite(seconds) ? seconds : null)
            {
                Details = DetailsOf(parameters[row], jobs[row], hasSeveralJobs),
            };
        }

        return new(RunLog.Benchmark, attempts);
    }

    /// <summary>The final measurements, without jitting, pilots, warm-up and overhead.</summary>
    private static Table OnlyResults(Table table)
    {
        string?[] modes = table.Require(ModeColumn).ToTexts();
        string?[]? stages = table.Find(StageColumn)?.ToTexts();
        return table.Take([.. Enumerable.Range(0, table.RowCount).Where(IsResult)]);

        // Before there were stages, Result was a mode.
        bool IsResult(int row) =>
            stages is null ? modes[row] == "Result" : modes[row] == "Workload" && stages[row] == "Result";
    }

    /// <summary>A column for each parameter in "N=10&amp;Text=abc", and one that tells the cases apart.</summary>
    private static List<(string Name, string? Value)> DetailsOf(string? parameters, string? job, bool namesJob)
    {
        var pairs = new List<(string Name, string? Value)>();
        foreach (string part in parameters?.Split('&') ?? [])
        {
            if (part.Split('=', 2) is [var name, var value] && name.Length > 0)
            {
                pairs.Add((name, value));
            }
            else if (pairs.Count > 0)
            {
                pairs[^1] = (pairs[^1].Name, $"{pairs[^1].Value}&{part}");
            }
        }

        var labels = pairs.Select(pair => $"{pair.Name}={pair.Value}").Concat(namesJob ? [$"Job={job}"] : []);
        var renamed = pairs.Select(pair => pair.Name is RunLog.Parameters or "Job"
            ? ("Parameter_" + pair.Name, pair.Value)
            : pair);
        return [(RunLog.Parameters, string.Join(", ", labels)), .. renamed, ("Job", job)];
    }
}
