using BayesPS.Data;
using BayesPS.Data.Runs;

namespace BayesPS.Cmdlets;

/// <summary>Reads the result of Invoke-Pester -PassThru, live or deserialised, without a reference to Pester.</summary>
internal static class PesterResults
{
    /// <summary>The tests of a run, or one test of it; null for any other object.</summary>
    public static RunLog? Read(PSObject item)
    {
        IEnumerable<PSObject> tests;
        if (HasType(item, "Pester.Run"))
        {
            var listed = LanguagePrimitives.GetEnumerable(Property(item, "Tests"));
            tests = listed?.OfType<object>().Select(PSObject.AsPSObject) ?? [];
        }
        else if (HasType(item, "Pester.Test"))
        {
            tests = [item];
        }
        else
        {
            return null;
        }

        return new(RunLog.Test, [.. tests.Select(ToAttempt)], Property(item, "ExecutedAt") as DateTime?);
    }

    private static RunAttempt ToAttempt(PSObject test)
    {
        if (Property(test, "ExpandedPath") is not string name
            || TestOutcomes.Parse(Property(test, "Result")?.ToString()) is not { } outcome)
        {
            throw new DataException(
                "InvalidRunFile",
                "Pester's result has lost its tests' properties, as it does on leaving a job. "
                + "Pipe it to Import-BayesRun inside the job.");
        }

        return RunAttempt.OfTest(name, outcome, (Property(test, "Duration") as TimeSpan?)?.TotalSeconds);
    }

    private static bool HasType(PSObject item, string type) =>
        item.TypeNames.Contains(type) || item.TypeNames.Contains("Deserialized." + type);

    private static object? Property(PSObject item, string name) => PipedRows.Unwrap(item.Properties[name]?.Value);
}
