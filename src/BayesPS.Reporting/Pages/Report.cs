using System.Globalization;

namespace BayesPS.Reporting;

/// <summary>A whole report, ready to be written as HTML or Markdown.</summary>
internal sealed record Report(string Title, IReadOnlyList<Section> Sections)
{
    public const string RepeatHeading = "To repeat it";
    public const string ChecksHeading = "Convergence checks";

    /// <summary>The author's own paragraphs, set under the title.</summary>
    public IReadOnlyList<string> Description { get; init; } = [];

    public DateTimeOffset Written { get; init; } = DateTimeOffset.Now;

    public static string Program => $"BayesPS {Engine.Product.Version}";

    public static string RepeatInstruction => $"Run this on the same data, in {Program}:";

    public string Dateline
    {
        get
        {
            string time = Written.ToString("d MMMM yyyy, HH:mm 'UTC'zzz", CultureInfo.InvariantCulture);
            return $"{time.Replace("+00:00", "", StringComparison.Ordinal)} · {Program}";
        }
    }

    /// <summary>Sections that share a title are numbered, so that the contents tell them apart.</summary>
    public IEnumerable<(string Heading, Section Section)> Headed()
    {
        var repeats = Sections.CountBy(section => section.Title).ToDictionary();
        var seen = new Dictionary<string, int>();
        foreach (var section in Sections)
        {
            int number = seen.GetValueOrDefault(section.Title) + 1;
            seen[section.Title] = number;
            yield return (repeats[section.Title] == 1 ? section.Title : $"{section.Title} ({number})", section);
        }
    }

    /// <summary>The large charts, each with its caption unless an earlier one has said the same.</summary>
    public static IEnumerable<(Chart Chart, string Caption)> Captioned(IEnumerable<Chart> charts)
    {
        var said = new HashSet<string>();
        var large = charts.Where(chart => !chart.IsSmall);
        return [.. large.Select(chart => (chart, said.Add(chart.Caption) ? chart.Caption : ""))];
    }

    /// <summary>
    /// A chart at the size that it has on a desktop page. On a phone it shrinks by a quarter at most.
    /// </summary>
    public static Sheet SheetFor(Chart chart) => new([chart]) { Width = WidthOf(chart), HasCaptions = false };

    private static double WidthOf(Chart chart) => chart switch
    {
        { IsSmall: true } => 310,
        { IsWide: true } => 820,
        _ => 460,
    };
}
