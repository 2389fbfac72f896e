using BayesPS.Data;
using BayesPS.Data.Runs;

namespace BayesPS.Cmdlets;

/// <summary>What tells runs apart, in rows that came from a file of runs by path or through Import-BayesRun.</summary>
internal static class RunNames
{
    public static string[] Columns => [RunLog.Test, RunLog.Command, RunLog.Benchmark, RunLog.Parameters];

    /// <summary>The column of names; null if the rows are not runs.</summary>
    public static Column? ColumnIn(Table rows) =>
        RunLog.NameColumnAmong(rows.Names) is { } name ? rows.Find(name) : null;

    /// <summary>Each benchmark's parameters; null for other runs.</summary>
    public static string?[]? ParametersIn(Table rows) =>
        RunLog.NameColumnAmong(rows.Names) == RunLog.Benchmark ? rows.Find(RunLog.Parameters)?.ToTexts() : null;

    /// <summary>Each row's name, with a benchmark's parameters.</summary>
    public static string?[] FullNames(Table rows)
    {
        string?[] names = ColumnIn(rows)!.ToTexts();
        return ParametersIn(rows) is { } parameters
            ? [.. names.Zip(parameters, (name, given) => given is null ? name : $"{name} ({given})")]
            : names;
    }
}
