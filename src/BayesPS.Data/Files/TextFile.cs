using System.Text;

namespace BayesPS.Data;

/// <summary>Reads a text file: finds its table or tables, then their dialect and layout, from the first lines.</summary>
internal sealed class TextFile(InputFile file, ReadOptions options)
{
    private const int SampleLength = 1 << 18;
    private const int FewestSampleLines = 4;

    private readonly Encoding encoding = Encodings.Find(file, options);
    private readonly RowSource source = new(file.Path, file.Name, "Line");

    public IEnumerable<Table> Read()
    {
        var whole = new TextSection("", options.Skip ?? 0);
        options.Explain?.Invoke($"{file.Name} is read as {encoding.WebName} text.");
        if (options.Delimiter is null && OpensAsJson(whole))
        {
            return new JsonFile(file, encoding, options).Read();
        }

        var top = Sample(whole);
        string opening = top.Find(line => !string.IsNullOrWhiteSpace(line))?.Trim() ?? "";
        if (TextSection.OpensMagic(opening))
        {
            using var lines = Lines(whole.Skip);
            var magic = options with { Delimiter = '\t', HasHeader = true, Skip = 0 };
            return ReadSections(TextSection.Magic(lines), magic, TableForm.Magic);
        }

        if (top.Exists(TextSection.IsSlash) && FindSlashed(whole) is { Count: > 0 } blocks)
        {
            return ReadSections(blocks, options with { Skip = null }, TableForm.Slashed);
        }

        if (opening is ['<', '?' or '!', ..] || opening.StartsWith("<html", StringComparison.OrdinalIgnoreCase) || opening.StartsWith("<table", StringComparison.OrdinalIgnoreCase))
        {
            throw new DataException("UnsupportedFormat", $"{file.Name} is an HTML or XML page. Open it in a spreadsheet, and save the table as CSV or xlsx.");
        }

        TableReader.RefuseTableName(file, options);
        return opening.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', .. var hint] && (hint.Length == 0 ? '\t' : hint[0]) is var hinted && DelimitedRecords.Allows(hinted)
            ? ReadSection(whole with { Skip = whole.Skip + 1 + top.FindIndex(line => line.Contains('=')) }, options with { Delimiter = options.Delimiter ?? hinted }, TableForm.Plain)
            : ReadSection(whole, options, TableForm.Plain, top);
    }

    private TextLines Lines(long skip) => new(file, encoding, skip);

    /// <summary>Whether the text starts as JSON does, and not as a title or a unit in brackets does.</summary>
    private bool OpensAsJson(TextSection whole)
    {
        using var lines = Lines(whole.Skip);
        char[] head = new char[1024];
        var start = head.AsSpan(0, lines.ReadBlock(head)).TrimStart();
        var next = start.IsEmpty ? start : start[1..].TrimStart();
        return start is ['{', ..] ? next is ['"' or '}', ..]
            : start is ['[', ..] && (next is ['{' or '[' or '"' or ']', ..] || next.TrimStart("0123456789+-.eENa").TrimStart() is [',' or ']', ..]
                || next.StartsWith("null") || next.StartsWith("true") || next.StartsWith("false"));
    }

    private List<TextSection> FindSlashed(TextSection whole)
    {
        using var lines = Lines(whole.Skip);
        return TextSection.Slashed(lines, options, source);
    }

    private IEnumerable<Table> ReadSections(List<TextSection> sections, ReadOptions settled, TableForm form)
    {
        foreach (var section in TextSection.Choose(sections, options.Table, file.Name))
        {
            options.Explain?.Invoke(form == TableForm.Magic ? $"{file.Name} holds the MagIC table '{section.Name}'." : $"{file.Name} has its values between slashes.");
            foreach (var batch in ReadSection(section, settled, form))
            {
                yield return batch;
            }
        }
    }

    private IEnumerable<Table> ReadSection(TextSection section, ReadOptions settled, TableForm form, List<string>? top = null)
    {
        var (dialect, sample) = new DialectGuess(top ?? Sample(section), section.Skip, settled, source).Choose();
        options.Explain?.Invoke($"{file.Name} has {dialect}.");
        if (new LayoutGuess(sample, settled, source, dialect).Choose(form) is not { } layout)
        {
            yield break;
        }

        using var lines = Lines(layout.FirstLine - 1);
        using var records = dialect.Open(lines, lines.Line, source);
        foreach (var batch in new TableBody(records, layout, section.Last, source, settled).Read(file.Cancellation))
        {
            yield return batch;
        }
    }

    /// <summary>The section's first lines. Comments and blank lines, of which Stan writes dozens, do not use up the sample.</summary>
    private List<string> Sample(TextSection section)
    {
        using var lines = Lines(section.Skip);
        var sample = new List<string>();
        for (int rows = 0, length = 0; rows < SampleRow.MostRows && (length < SampleLength || rows < FewestSampleLines) && length < 4 * Limits.LineLength;)
        {
            if (lines.Line >= section.Last || lines.ReadLine() is not { } line)
            {
                break;
            }

            sample.Add(line);
            length += line.Length + 16;
            rows += line.AsSpan().TrimStart() is [] or ['#', ' ', ..] ? 0 : 1;
        }

        return sample;
    }
}
