using System.Text.Json;

namespace BayesPS.Data.Runs;

/// <summary>Reads the file of hyperfine's --export-json.</summary>
internal static class HyperfineJson
{
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static RunLog Read(InputFile file, ReadOptions options)
    {
        try
        {
            using var document = JsonDocument.Parse(RunFiles.TextOf(file, options), Lenient);
            var results = document.RootElement.GetProperty("results").EnumerateArray();
            return new(RunLog.Command, [.. results.SelectMany(result => AttemptsOf(result, file, options))]);
        }
        catch (JsonException failure)
        {
            throw new DataException(
                "InvalidJson",
                $"Line {failure.LineNumber + 1} of {file.Name} is not valid JSON at byte "
                + $"{failure.BytePositionInLine + 1}. Check that the file is whole.");
        }
        catch (Exception failure) when (failure is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new DataException(
                "InvalidRunFile",
                $"{file.Name} begins as hyperfine's JSON does, but not every result has a 'command' in text, and "
                + "'times' and 'exit_codes' in numbers. Export it again.");
        }
    }

    private static List<RunAttempt> AttemptsOf(JsonElement result, InputFile file, ReadOptions options)
    {
        string command = result.GetProperty("command").GetString() ?? "";
        if (!result.TryGetProperty("times", out var times) || times.ValueKind == JsonValueKind.Null)
        {
            throw RunFiles.NoSingleRuns(file, "an export without 'times'", "Run hyperfine with --export-json.");
        }

        JsonElement[] codes = result.TryGetProperty("exit_codes", out var listed) ? [.. listed.EnumerateArray()] : [];
        (string, string?)[] parameters = result.TryGetProperty("parameters", out var given)
            ? [.. given.EnumerateObject().Select(parameter => (parameter.Name, (string?)parameter.Value.ToString()))]
            : [];
        var attempts = new List<RunAttempt>();
        foreach (var time in times.EnumerateArray())
        {
            // The code of a run that a signal ended is null.
            int run = attempts.Count;
            bool failed = run < codes.Length
                && (codes[run].ValueKind == JsonValueKind.Null || codes[run].GetDouble() != 0);
            attempts.Add(new(command, failed, failed ? null : time.GetDouble()) { Details = parameters });
        }

        int failures = attempts.Count(attempt => attempt.Failed == true);
        if (failures > 0)
        {
            options.Warn?.Invoke(
                $"In {file.Name}, {failures} of the {attempts.Count} runs of {RowSource.Quote(command)} had a "
                + "non-zero exit code, so their Seconds are null.");
        }

        return attempts;
    }
}
