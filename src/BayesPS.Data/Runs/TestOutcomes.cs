namespace BayesPS.Data.Runs;

internal enum TestOutcome
{
    Passed,
    Failed,
    Skipped,
    Inconclusive,
}

/// <summary>The words that test tools have for their outcomes.</summary>
internal static class TestOutcomes
{
    /// <summary>Null for a word that is not known.</summary>
    public static TestOutcome? Parse(string? word) => word?.ToUpperInvariant() switch
    {
        "PASSED" or "PASS" or "SUCCESS" or "WARNING" or "COMPLETED" or "PASSEDBUTRUNABORTED" => TestOutcome.Passed,
        "FAILED" or "FAIL" or "FAILURE" or "ERROR" or "TIMEOUT" or "ABORTED" => TestOutcome.Failed,
        "INCONCLUSIVE" => TestOutcome.Inconclusive,
        "SKIPPED" or "SKIP" or "IGNORED" or "NOTRUN" or "NOTRUNNABLE" or "NOTEXECUTED" or "EXPLICIT" or "PENDING"
            or "CANCELLED" or "INPROGRESS" or "DISCONNECTED" or "NONE" => TestOutcome.Skipped,
        _ => null,
    };
}
