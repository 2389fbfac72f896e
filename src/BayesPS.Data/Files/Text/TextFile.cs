using System.Text;

namespace BayesPS.Data;

/// <summary>
/// Reads a text file: finds its table or tables, then their dialect and layout, from the first lines.
/// </summary>
internal sealed class TextFile(InputFile file, ReadOptions options)
{
    private const int SampleLength = 1 << 18;
    private const int MinSampleLines = 4;

    private readonly Encoding encoding = Encodings.Find(file, options);
    private RowSource source = new(file.Path, file.Name, "Line");

    public IEnumerable<Table> Read()
    {
        var whole = new TextSection("", options.Skip ?? 0);
        options.Explain?.Invoke($"{file.Name} is read as {encoding.WebName} text.");
        if (options.Delimiter is null && FindJson(whole) is { } above)
        {
            return new JsonFile(file, encoding, above, options).Read();
        }

        var top = Sample(whole);
        string opening = top.Find(line => !string.IsNullOrWhiteSpace(line))?.Trim() ?? "";
        if (TextSection.OpensMagic(opening))
        {
            using var lines = Lines(whole.Skip);
            var magic = options with
            {
                Delimiter = '\t',
                HasHeader = true,
                Skip = 0,
                Keep = options.Keep | Kept.Comments,
            };
            return ReadSections(TextSection.Magic(lines), magic, TableForm.Magic);
        }

        if (StanOutput.Recognize(top, whole.Skip) is { } stan && options.HasHeader != false)
        {
            TableReader.RefuseTableName(file, options);
            source = new(file.Path, file.Name, "Line") { Stan = stan };
            options.Explain?.Invoke($"{file.Name} was written by Stan.");
            return ReadSection(whole, options with { Delimiter = ',', HasHeader = true }, TableForm.Stan, top);
        }

        if (top.Exists(TextSection.IsSlash) && FindSlashed(whole) is { Count: > 0 } blocks)
        {
            return ReadSections(blocks, options with { Skip = null }, TableForm.Slashed);
        }

        if (IsMarkup(opening))
        {
            throw new DataException(
                "UnsupportedFormat",
                $"{file.Name} is an HTML or XML page. Open it in a spreadsheet, and save the table as CSV or xlsx.");
        }

        TableReader.RefuseTableName(file, options);
        if (HintedDelimiter(opening) is { } hinted)
        {
            var underHint = whole with { Skip = whole.Skip + 1 + top.FindIndex(line => line.Contains('=')) };
            return ReadSection(underHint, options with { Delimiter = options.Delimiter ?? hinted }, TableForm.Plain);
        }

        return ReadSection(whole, options, TableForm.Plain, top);
    }

    private static bool IsMarkup(string line) =>
        line is ['<', '?' or '!', ..]
        || line.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
        || line.StartsWith("<table", StringComparison.OrdinalIgnoreCase);

    /// <summary>The delimiter that Excel's "sep=;" names. Trimming has taken a tab away.</summary>
    private static char? HintedDelimiter(string line)
    {
        line = line.Trim('"') + '\t';
        bool isHint = line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
        return isHint && DelimitedRecords.Allows(line[4]) ? line[4] : null;
    }

    private static bool IsJsonScalar(string word) => word == "null" || CellText.Parse(word).Kind != CellKind.Text;

    private TextLines Lines(long skip) => new(file, encoding, skip);

    /// <summary>
    /// The lines above the JSON, or null if the text is not JSON. A title or a unit in brackets is not.
    /// </summary>
    private long? FindJson(TextSection whole)
    {
        using var lines = Lines(whole.Skip);
        while (lines.Peek() is '#' or '/' or '`' or '\r' or '\n')
        {
            lines.ReadLine();
        }

        char[] head = new char[1024];
        var start = head.AsSpan(0, lines.ReadBlock(head)).TrimStart();
        var next = start.IsEmpty ? start : start[1..].TrimStart();
        bool opensObject = start is ['{', ..] && next is ['"' or '}', ..];
        int itemEnd = next.IndexOfAny(',', ']');
        bool scalarFollows = itemEnd > 0 && IsJsonScalar(next[..itemEnd].Trim().ToString());

        // "[12.5]" above "13.25" is a value in brackets.
        var afterFirstLine = start[Math.Max(0, start.IndexOfAny('\r', '\n'))..].TrimStart();
        bool isBracketedValue = scalarFollows && next[itemEnd] == ']' && afterFirstLine is [not ('[' or '`'), ..];
        scalarFollows &= !isBracketedValue;
        bool opensArray = start is ['[', ..] && (next is ['{' or '[' or '"' or ']', ..] || scalarFollows);
        return opensObject || opensArray ? lines.Line : null;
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
            options.Explain?.Invoke(form == TableForm.Magic
                ? $"{file.Name} holds the MagIC table '{section.Name}'."
                : $"{file.Name} has its values between slashes.");
            foreach (var batch in ReadSection(section, settled, form))
            {
                yield return batch;
            }
        }
    }

    private IEnumerable<Table> ReadSection(
        TextSection section, ReadOptions settled, TableForm form, List<string>? top = null)
    {
        var guess = new DialectGuess(top ?? Sample(section), section.Skip, settled, source)
        {
            HasQuotes = form != TableForm.Magic,
        };
        var (dialect, sample) = guess.Choose();
        options.Explain?.Invoke($"{file.Name} has {dialect}.");
        if (new LayoutGuess(sample, settled, source, dialect).Choose(form) is not { } layout)
        {
            yield break;
        }

        layout = layout with { ExcludedLines = FindStanWarmup() };
        using var lines = Lines(layout.FirstLine - 1);
        using var records = dialect.Open(lines, lines.Line, source);
        var body = new TableBody(records, layout, section.Last, source, settled);
        foreach (var batch in body.Read(file.Cancellation))
        {
            yield return batch;
        }
    }

    private List<long> FindStanWarmup()
    {
        if (source.Stan is not { } stan || options.Keep.HasFlag(Kept.Warmup))
        {
            return [];
        }

        var warmup = new StanWarmup(stan);
        using var lines = Lines(stan.HeaderLine);
        var found = warmup.IsPossible ? warmup.FindLines(lines) : [];
        warmup.Report(source, options.Warn);
        return found;
    }

    /// <summary>
    /// The section's first lines. Comments and blank lines, of which Stan writes dozens, do not use up the sample.
    /// </summary>
    private List<string> Sample(TextSection section)
    {
        using var lines = Lines(section.Skip);
        var sample = new List<string>();
        int rows = 0;
        int length = 0;
        while (rows < SampleRow.MaxRows && length < 4 * Limits.LineLength)
        {
            bool isLongEnough = length >= SampleLength && rows >= MinSampleLines;
            if (isLongEnough || lines.Line >= section.Last || lines.ReadLine() is not { } line)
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
