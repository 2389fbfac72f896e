using BayesPS.Engine;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>Turns the verdicts that -FailOn names into an error that stops the script.</summary>
internal static class ComparisonGate
{
    private const int MaxFindings = 3;

    /// <param name="rows">The comparisons that were made.</param>
    /// <param name="omissions">Sentences on those that could not be, which count as Undecided.</param>
    /// <param name="verdicts">The verdicts that fail.</param>
    /// <param name="hasFollowers">Whether commands follow in the pipeline, which the error will cut short.</param>
    public static void Check(
        IReadOnlyList<GroupComparison> rows, IReadOnlyList<string> omissions, string[] verdicts, bool hasFollowers)
    {
        bool Fails(string? verdict) => verdicts.Contains(verdict, StringComparer.OrdinalIgnoreCase);
        GroupComparison[] failed = [.. rows.Where(row => Fails(row.Verdict))];
        var sentences = failed.Take(MaxFindings).Select(row => row.Finding).ToList();
        if (failed.Length > MaxFindings)
        {
            var names = failed.Skip(MaxFindings).Select(row => row.Within ?? row.Group!);
            sentences.Add($"The gate fails for {Wording.List(names)} too.");
        }

        if (Fails("Undecided") && omissions.Count > 0)
        {
            sentences.AddRange(omissions.Take(MaxFindings));
            sentences.Add("That counts as Undecided.");
        }

        if (sentences.Count == 0)
        {
            return;
        }

        if (hasFollowers)
        {
            sentences.Add("The commands after this one did not finish; -OutVariable keeps the rows.");
        }

        // ThrowTerminatingError would end only the statement, and a build script would go on to exit with 0.
        string message = string.Join(' ', sentences);
        var cause = new BayesException("GateFailed", message);
        string errorId = $"{cause.ErrorId},{typeof(CompareBayesGroupCommand)}";
        var record = new ErrorRecord(cause, errorId, ErrorCategory.InvalidResult, failed);
        throw new RuntimeException(message, cause, record) { WasThrownFromThrowStatement = true };
    }
}
