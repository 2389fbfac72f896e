using System.Text;
using System.Text.RegularExpressions;

namespace BayesPS.Reporting;

/// <summary>Writes a report as Markdown with pipe tables, and its pictures as SVG files to stand beside it.</summary>
internal sealed partial class MarkdownPage
{
    private readonly StringBuilder text = new();
    private readonly List<(string Name, string Svg)> pictures = [];
    private readonly string stem;
    private readonly CancellationToken cancellation;

    /// <param name="stem">Begins the name of each picture's file.</param>
    public MarkdownPage(Report report, string stem, CancellationToken cancellation)
    {
        this.stem = stem;
        this.cancellation = cancellation;
        Block("# ", report.Title);
        Block("", report.Dateline);
        foreach (string paragraph in report.Description)
        {
            Block("", paragraph);
        }

        foreach (var (heading, section) in report.Headed())
        {
            Write(heading, section);
        }
    }

    public string Text => text.ToString().TrimEnd() + "\n";

    public IReadOnlyList<(string Name, string Svg)> Pictures => pictures;

    /// <summary>Text that no dialect reads as markup, a tag, a formula or a link.</summary>
    public static string Escape(string plain) =>
        Markup().Replace(PlainText.Clean(plain).Trim(), match => match.Value switch
        {
            "&" => "&amp;",
            "<" => "&lt;",
            ">" => "&gt;",
            _ => "\\" + match.Value,
        });

    // Marks that count anywhere; those that begin a link; and those that begin a list or a rule.
    [GeneratedRegex(
        @"[\\`*_\[\]<>&|~#${}^@]|:(?=//)|(?<=www)\.|^[-+=](?![\d.])|(?<=^\d+)[.)](?!\S)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Markup();

    private void Write(string heading, Section section)
    {
        Block("## ", heading);
        Block("", section.Finding);
        foreach (string warning in section.Warnings)
        {
            Block("> **Warning.** ", warning);
        }

        foreach (var table in section.Tables)
        {
            Write(table);
        }

        Write(section.Charts);
        Block("", section.ChartNote);
        if (section.Checks is { } checks)
        {
            Block("### ", Report.ChecksHeading);
            Block("", checks.Verdict);
            Write(checks.Charts);
        }

        if (section.Commands.Count > 0)
        {
            Block("### ", Report.RepeatHeading);
            Block("", $"{section.Method} {Report.RepeatInstruction}");
            Write(section.Commands);
        }
    }

    private void Write(TextTable table)
    {
        Row(table.Columns.Select(column => Escape(column.Name)));
        Row(table.Columns.Select(column => column.HoldsNumbers ? "---:" : "---"));
        foreach (string[] row in table.Rows)
        {
            Row(row.Select(Escape));
        }

        text.Append('\n');
        Block("", $"{table.Caption} {table.Omission}");

        void Row(IEnumerable<string> cells) => text.Append("| ").AppendJoin(" | ", cells).Append(" |\n");
    }

    private void Write(IReadOnlyList<Chart> charts)
    {
        foreach (var (chart, caption) in Report.Captioned(charts))
        {
            var sheet = Report.SheetFor(chart);
            Write(chart.IsWide ? sheet : sheet with { Width = 560 }, caption);
        }

        if (charts.Where(chart => chart.IsSmall).ToArray() is { Length: > 0 } set)
        {
            Write(new Sheet(set) { HasCaptions = false }, Chart.JoinCaptions(set));
        }
    }

    private void Write(Sheet sheet, string caption)
    {
        string name = $"{stem}-{pictures.Count + 1:00}.svg";
        pictures.Add((name, sheet.ToSvg(cancellation)));
        string description = Escape(Wording.List(sheet.Charts.Select(chart => chart.Title)));
        text.Append("![").Append(description).Append("](").Append(Uri.EscapeDataString(name)).Append(")\n\n");
        Block("", caption);
    }

    private void Write(IReadOnlyList<string> commands)
    {
        // Nothing can be escaped inside a fence, and not every reader knows fences, so a doubtful command goes in as
        // plain text.
        if (commands.Any(command => command.AsSpan().ContainsAny("`<[")))
        {
            commands.ToList().ForEach(command => Block("", command));
            return;
        }

        text.Append("```powershell\n").AppendJoin('\n', commands.Select(PlainText.Clean)).Append("\n```\n\n");
    }

    private void Block(string opening, string? plain)
    {
        if (!string.IsNullOrWhiteSpace(plain))
        {
            text.Append(opening).Append(Escape(plain)).Append("\n\n");
        }
    }
}
