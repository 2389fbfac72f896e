using BayesPS.Data;
using BayesPS.Data.Runs;

namespace BayesPS.Cmdlets;

/// <summary>What tells runs apart, in rows that came from a file of runs by path or through Import-BayesRun.</summary>
internal static class RunNames
{
    public static string[] Columns => [RunLog.Test, RunLog.Command, RunLog.Benchmark, RunLog.Parameters];

    /// <summary>The column of names; null if the rows are not runs.</summary>
    public static Column? ColumnIn(Table rows)
    {
        if (RunLog.NameColumnAmong(rows.Names) is not { } name)
        {
            return null;
        }

        // A parameter of one tool may bear the name of another's column, but then no row lacks a name.
        var names = rows.Require(name);
        string? other = RunLog.NameColumnAmong([.. rows.Names.Where(column => column != name)]);
        return other is not null && names.HasMissing
            ? throw new DataException(
                "MixedRuns", $"Some runs have a {name} and others a {other}. Give the files of one kind of tool.")
            : names;
    }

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
