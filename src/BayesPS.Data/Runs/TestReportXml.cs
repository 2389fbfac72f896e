using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace BayesPS.Data.Runs;

/// <summary>Reads test results in the XML of NUnit 2.5 and 3, JUnit, xUnit.net and Visual Studio (TRX).</summary>
internal sealed partial class TestReportXml(XElement root, string fileName)
{
    private static readonly string[] Roots =
        ["test-results", "test-run", "testsuites", "testsuite", "TestRun", "assemblies"];

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        CheckCharacters = false,
    };

    /// <summary>False if the start of a file shows a root element of another kind.</summary>
    public static bool MayBegin(string head)
    {
        using var reader = XmlReader.Create(new StringReader(head), Settings);
        try
        {
            reader.MoveToContent();
            return Roots.Contains(reader.LocalName);
        }
        catch (XmlException)
        {
            return true;
        }
    }

    /// <summary>The results; null if the XML is something else.</summary>
    public static RunLog? Read(InputFile file, ReadOptions options)
    {
        // Tests print colour codes, which tools copy although XML forbids them.
        string text = ControlCharacter().Replace(RunFiles.TextOf(file, options), " ").TrimStart();
        using var reader = XmlReader.Create(new StringReader(text), Settings);
        try
        {
            reader.MoveToContent();
            if (!Roots.Contains(reader.LocalName))
            {
                return null;
            }

            return new TestReportXml(XDocument.Load(reader, LoadOptions.SetLineInfo).Root!, file.Name).ToLog();
        }
        catch (XmlException failure)
        {
            string place =
                failure.LineNumber > 0 ? $" at line {failure.LineNumber}, position {failure.LinePosition}" : "";
            string cause = Position().Replace(failure.Message, "");
            throw new DataException(
                "InvalidXml",
                $"{file.Name} is cut off or malformed{place}: {cause} If the run was interrupted, leave the file out.");
        }
    }

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, params string[] names) =>
        elements.Where(element => names.Contains(element.Name.LocalName));

    private static string? Text(XElement? element, string attribute) =>
        element?.Attribute(attribute)?.Value.Trim() is { Length: > 0 } value ? CellText.Clean(value) : null;

    /// <summary>The class and the name, unless the name has the class already or the class is a file.</summary>
    private static string Qualify(string? className, string name) =>
        className is null || name == className || SourceFile().IsMatch(className)
            || name.StartsWith(className + ".", StringComparison.Ordinal)
            ? name
            : $"{className}.{name}";

    private static DateTime? Earliest(IEnumerable<string?> stamps) => stamps.Min(stamp =>
        DateTime.TryParse(stamp, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : (DateTime?)null);

    private static RunLog Log(IEnumerable<RunAttempt> attempts, IEnumerable<string?> stamps) =>
        new(RunLog.Test, [.. attempts], Earliest(stamps));

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]")]
    private static partial Regex ControlCharacter();

    [GeneratedRegex(@"\s*Line \d+, position \d+\.$")]
    private static partial Regex Position();

    [GeneratedRegex(@"\.(?i:psm?1)$|\.(?:[cm]?[jt]sx?|py|rb|php|go|rs|cs|cpp|java|sh|bats|feature)$")]
    private static partial Regex SourceFile();

    private RunLog ToLog() => root.Name.LocalName switch
    {
        "test-results" => Log(All("test-case").Select(NUnit), [$"{Text(root, "date")} {Text(root, "time")}"]),
        "test-run" => Log(All("test-case").Select(NUnit), [Text(root, "start-time")]),
        "TestRun" => Log(Trx(), All("Times").Select(times => Text(times, "start"))),
        "assemblies" => Log(
            All("test").Select(test => Attempt(test, NameOf(test, "name"), Text(test, "result"), "time")),
            All("assembly").Select(assembly => $"{Text(assembly, "run-date")} {Text(assembly, "run-time")}")),
        _ => Log(
            All("testcase").SelectMany(JUnit),
            All("testsuites", "testsuite").Select(suite => Text(suite, "timestamp"))),
    };

    private IEnumerable<XElement> All(params string[] names) => Named(root.DescendantsAndSelf(), names);

    private RunAttempt NUnit(XElement test)
    {
        string? outcome = Text(test, "result") ?? (Text(test, "success") == "True" ? "Passed" : "Failed");
        if (string.Equals(Text(test, "executed"), "False", StringComparison.OrdinalIgnoreCase))
        {
            outcome = "Skipped";
        }

        string name = Text(test, "fullname") ?? NameOf(test, "name");
        return Attempt(test, name, outcome, test.Attribute("duration") is null ? "time" : "duration");
    }

    /// <summary>Surefire lists failures before a pass as flaky, and those after a first failure as reruns.</summary>
    private IEnumerable<RunAttempt> JUnit(XElement test)
    {
        string name = Qualify(Text(test, "classname"), NameOf(test, "name"));
        string outcome = Text(test, "status")?.ToUpperInvariant() switch
        {
            _ when Named(test.Elements(), "failure", "error").Any() => "Failed",
            "INCONCLUSIVE" => "Inconclusive",
            _ when Named(test.Elements(), "skipped").Any() => "Skipped",
            "SKIPPED" or "NOTRUN" or "DISABLED" or "PENDING" => "Skipped",
            "FAILED" or "FAIL" => "Failed",
            _ => "Passed",
        };
        return Retries("flakyFailure", "flakyError")
            .Append(Attempt(test, name, outcome, "time"))
            .Concat(Retries("rerunFailure", "rerunError"));

        IEnumerable<RunAttempt> Retries(params string[] kinds) =>
            Named(test.Elements(), kinds).Select(retry => Attempt(retry, name, "Failed", "time"));
    }

    /// <summary>A result with inner results only adds them up.</summary>
    private IEnumerable<RunAttempt> Trx()
    {
        var classes = All("TestMethod").ToLookup(
            method => Text(method.Parent, "id"), method => Text(method, "className")?.Split(',')[0]);
        foreach (var result in All("UnitTestResult"))
        {
            if (!Named(result.Elements(), "InnerResults").Elements().Any())
            {
                string name = Qualify(classes[Text(result, "testId")].FirstOrDefault(), NameOf(result, "testName"));
                yield return Attempt(result, name, Text(result, "outcome") ?? "Error", "duration");
            }
        }
    }

    private RunAttempt Attempt(XElement test, string name, string? outcome, string timeAttribute)
    {
        var known = TestOutcomes.Parse(outcome)
            ?? throw Fault(test, $"{RowSource.Quote(outcome)} is no known outcome.");
        return RunAttempt.OfTest(name, known, SecondsOf(test, timeAttribute));
    }

    private string NameOf(XElement test, string attribute) =>
        Text(test, attribute) ?? throw Fault(test, $"a test has no '{attribute}'.");

    private double? SecondsOf(XElement test, string attribute)
    {
        if (Text(test, attribute) is not { } text)
        {
            return null;
        }

        if (text.Contains(':') && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var span))
        {
            return span.TotalSeconds;
        }

        // Tools write 1,234.5 or, in the machine's language, 0,25. A lone comma is the decimal mark.
        bool hasDecimalComma = text.LastIndexOf(',') > text.LastIndexOf('.');
        string plain = hasDecimalComma ? text.Replace(".", "").Replace(',', '.') : text.Replace(",", "");
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds))
        {
            throw Fault(test, $"{RowSource.Quote(text)} is not a number of seconds.");
        }

        return double.IsFinite(seconds) ? seconds : null;
    }

    private DataException Fault(XElement element, string problem) =>
        new("InvalidRunFile", $"Line {((IXmlLineInfo)element).LineNumber} of {fileName}: {problem} Correct it.");
}
