using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;

namespace BayesPS.Reporting;

/// <summary>
/// Writes a report as one HTML file that needs no script and no network. The template encodes all but the SVG and the
/// style.
/// </summary>
internal static class HtmlPage
{
    /// <summary>A table with more rows than this scrolls in a box on screen.</summary>
    private const int LongTable = 25;

    /// <summary>The characters that fit across a printed page.</summary>
    private const int WideTable = 115;

    private static readonly IFluidTemplate Template = new FluidParser().Parse(Resource("report.liquid"));
    private static readonly TemplateOptions Options = new() { MemberAccessStrategy = new UnsafeMemberAccessStrategy() };
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public static string Write(Report report, CancellationToken cancellation)
    {
        int pictures = 0;
        var page = new
        {
            Title = Clean(report.Title),
            Description = Clean(report.Description),
            report.Dateline,
            Report.Program,
            Report.RepeatHeading,
            Report.RepeatInstruction,
            Report.ChecksHeading,
            Style = Resource("report.css"),
            Sections = report.Headed().Select(headed => View(headed.Heading, headed.Section)).ToArray(),
        };
        return Template.Render(new TemplateContext(page, Options), Encoder);

        object View(string heading, Section section) => new
        {
            Title = Clean(heading),
            Finding = Clean(section.Finding),
            Warnings = Clean(section.Warnings),
            Tables = section.Tables.Select(TableView).ToArray(),
            Figures = Figures(section.Charts),
            ChartNote = Clean(section.ChartNote),
            Checks = section.Checks is { } checks
                ? new { Verdict = Clean(checks.Verdict), checks.Passed, Figures = Figures(checks.Charts) }
                : null,
            Method = Clean(section.Method),
            Commands = Clean(section.Commands).Select(SplitAtParameters).ToArray(),
        };

        // Small charts come in a set, with one caption.
        object Figures(IReadOnlyList<Chart> charts) => new
        {
            Large = Report.Captioned(charts)
                .Select(large => new { Svg = Svg(large.Chart), Caption = Clean(large.Caption), large.Chart.IsWide })
                .ToArray(),
            Small = charts.Where(chart => chart.IsSmall).Select(Svg).ToArray(),
            SmallCaption = Clean(Chart.JoinCaptions(charts.Where(chart => chart.IsSmall))),
        };

        string Svg(Chart chart)
        {
            pictures++;
            return (Report.SheetFor(chart) with { InlineId = $"p{pictures}" }).ToSvg(cancellation);
        }
    }

    /// <summary>Keeps each parameter with its value, or a browser would break the line after the hyphen.</summary>
    private static string[] SplitAtParameters(string command) =>
        [.. command.Split(" -").Select((part, index) => index == 0 ? part : "-" + part)];

    private static object TableView(TextTable table) => new
    {
        Caption = Clean(table.Caption),
        table.Omission,
        IsLong = table.Rows.Count > LongTable,
        Length = Wording.Count(table.Rows.Count, "row"),
        Columns = table.Columns.Select(column => new { Name = Clean(column.Name), column.HoldsNumbers }).ToArray(),
        Rows = IsWide(table)
            ? table.Rows.Select(row => Stack(table, Clean(row))).ToArray()
            : table.Rows.Select(Clean).ToArray(),
    };

    private static bool IsWide(TextTable table)
    {
        int Width(TextColumn column, int index) =>
            table.Rows.Select(row => row[index].Length).Append(column.Name.Length).Max();
        return table.Columns.Select(Width).Sum(width => width + 3) > WideTable;
    }

    /// <summary>Sets each interval under its estimate.</summary>
    private static string[] Stack(TextTable table, string[] row) =>
    [
        .. table.Columns.Zip(row, (column, cell) =>
            column.HoldsNumbers ? cell.Replace(" (", "\n(", StringComparison.Ordinal) : cell),
    ];

    private static string? Clean(string? text) => string.IsNullOrEmpty(text) ? null : PlainText.Clean(text);

    private static string[] Clean(IReadOnlyList<string> texts) => [.. texts.Select(PlainText.Clean)];

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
