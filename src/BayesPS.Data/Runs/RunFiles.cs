using System.Text;
using System.Text.RegularExpressions;

namespace BayesPS.Data.Runs;

internal enum RunFormat
{
    TestXml,
    Hyperfine,
    BenchmarkDotNet,
}

/// <summary>Reads what test and benchmark tools write. The content tells the format, whatever the name.</summary>
internal static partial class RunFiles
{
    public const string Formats =
        "NUnit, JUnit, xUnit.net or TRX XML, hyperfine's JSON or BenchmarkDotNet's -measurements.csv";

    /// <summary>The format that a file begins in; null for none of them.</summary>
    public static RunFormat? FormatOf(InputFile file)
    {
        string head = HeadOf(file);
        if (head.StartsWith('<'))
        {
            return TestReportXml.MayBegin(head) ? RunFormat.TestXml : null;
        }

        if (head.StartsWith('{') && HyperfineOpening().IsMatch(head))
        {
            return RunFormat.Hyperfine;
        }

        bool namesMode = head.Contains(BenchmarkDotNetCsv.ModeColumn, StringComparison.Ordinal);
        return namesMode ? RunFormat.BenchmarkDotNet : null;
    }

    /// <summary>The runs in a file; null if it is in none of the formats.</summary>
    public static RunLog? Read(InputFile file, ReadOptions options)
    {
        var log = FormatOf(file) switch
        {
            RunFormat.TestXml => TestReportXml.Read(file, options),
            RunFormat.Hyperfine => HyperfineJson.Read(file, options),
            RunFormat.BenchmarkDotNet => BenchmarkDotNetCsv.Read(file, options),
            _ => null,
        };
        if (log is null)
        {
            return null;
        }

        if (log.Time is null)
        {
            options.Explain?.Invoke($"{file.Name} does not say when it ran, so Time is when the file was written.");
        }

        return log with { Path = file.Path, Time = log.Time ?? File.GetLastWriteTime(file.Path) };
    }

    /// <summary>Refuses a tool's table of means, which a user may take for its runs.</summary>
    public static void RefuseSummary(InputFile file)
    {
        string head = HeadOf(file).Replace("\"", "", StringComparison.Ordinal).Replace(';', ',');
        if (head.StartsWith("command,mean,stddev", StringComparison.Ordinal))
        {
            throw NoSingleRuns(file, "hyperfine's CSV", "Run hyperfine with --export-json.");
        }

        if (head.StartsWith("Method,", StringComparison.Ordinal) && head.Contains(",Mean,", StringComparison.Ordinal)
            && head.Contains(",Job,", StringComparison.Ordinal))
        {
            throw NoSingleRuns(
                file, "BenchmarkDotNet's summary", "Add [CsvMeasurementsExporter], and read its -measurements.csv.");
        }
    }

    public static DataException NoSingleRuns(InputFile file, string what, string remedy) =>
        new("NoSingleRuns", $"{file.Name} is {what}, which holds no single runs. {remedy}");

    /// <summary>The whole text, in the encoding that its bytes show.</summary>
    public static string TextOf(InputFile file, ReadOptions options)
    {
        using var lines = new TextLines(file, Encodings.Find(file, options)) { LongestLine = Limits.HeldBytes };
        var text = new StringBuilder();
        char[] buffer = new char[1 << 14];
        for (int read = lines.Read(buffer); read > 0; read = lines.Read(buffer))
        {
            text.Append(buffer, 0, read);
            if (text.Length > Limits.HeldBytes)
            {
                throw new DataException(
                    "FileTooLarge",
                    $"{file.Name} holds more than the limit of {Limits.HeldBytes >> 20} MB for a file of runs. "
                    + "Have the tool leave out the tests' output, or write several files.");
            }
        }

        return text.ToString();
    }

    // Every mark that is looked for is ASCII, so dropping the other bytes serves for UTF-16 too.
    private static string HeadOf(InputFile file) =>
        Encoding.ASCII.GetString(Array.FindAll(file.Head, code => code is > 0 and < 128)).TrimStart();

    [GeneratedRegex("""(?s)"results"\s*:\s*\[\s*\{.*"command"\s*:.*"(?:mean|times)"\s*:""")]
    private static partial Regex HyperfineOpening();
}
