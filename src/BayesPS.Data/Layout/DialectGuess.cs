namespace BayesPS.Data;

/// <summary>
/// Tries each way of splitting a file's first lines, and takes the one that gives the most even rows and the cleanest
/// cells.
/// </summary>
internal sealed class DialectGuess(List<string> lines, long linesBefore, ReadOptions options, RowSource source)
{
    // In order of preference: a later one must do better to win.
    private const string Delimiters = "\t;|, /";
    private const double Margin = 1e-9;

    private readonly string text = string.Join('\n', lines);
    private readonly List<string> content =
        lines.FindAll(line => !string.IsNullOrWhiteSpace(line) && !CommentMarks.Starts(line.TrimStart()));

    public bool HasQuotes { get; init; } = true;

    public (Dialect Dialect, List<SampleRow> Sample) Choose()
    {
        var best = new Dialect(options.Delimiter ?? Dialect.None) { HasQuotes = HasQuotes };
        List<SampleRow>? sample = null;
        double bestScore = 0;
        foreach (var dialect in Candidates())
        {
            var rows = Split(dialect);
            double score = Score(dialect, new SampleShape(rows));
            if (score > bestScore + Margin)
            {
                best = dialect;
                sample = rows;
                bestScore = score;
            }
        }

        bool maySplitNumbers = options.Delimiter is null && best.Delimiter is ',' or ' ';
        if (maySplitNumbers && sample is not null && IsLoneColumnOfNumbers(best, sample))
        {
            best = new(Dialect.None);
            sample = null;
        }

        return (best, sample ?? Split(best));
    }

    /// <summary>Whether a cell looks as if it still holds a delimiter.</summary>
    private static bool HoldsDelimiter(string cell)
    {
        for (int at = 0; at < cell.Length; at++)
        {
            bool digitBefore = at > 0 && char.IsAsciiDigit(cell[at - 1]);
            bool digitAfter = at + 1 < cell.Length && (char.IsAsciiDigit(cell[at + 1]) || cell[at + 1] == '-');
            bool delimits = cell[at] switch
            {
                '\t' or '"' => true,
                ';' or '|' or ',' => digitBefore || digitAfter || at == cell.Length - 1,
                ' ' => digitBefore && (digitAfter || cell[at + 1] == ' '),
                _ => false,
            };
            if (delimits)
            {
                return true;
            }
        }

        return false;
    }

    private static bool Occurs(char delimiter, string line) =>
        delimiter == ' ' ? line.AsSpan().Trim().ContainsAny(' ', '\t', '\u3000') : line.Contains(delimiter);

    private static double CleanShare(List<SampleRow> rows)
    {
        double clean = 0;
        double filled = 0;
        foreach (var row in rows)
        {
            for (int field = 0; field < row.Count; field++)
            {
                clean += row.IsFilled(field) && !(row.IsText(field) && HoldsDelimiter(row.Texts[field])) ? 1 : 0;
            }

            filled += row.Filled;
        }

        return clean / Math.Max(1, filled);
    }

    private IEnumerable<Dialect> Candidates()
    {
        foreach (char delimiter in options.Delimiter?.ToString() ?? Delimiters)
        {
            if (!lines.Exists(line => Occurs(delimiter, line)))
            {
                continue;
            }

            yield return new(delimiter) { HasQuotes = HasQuotes };
            if (delimiter == ' ' && FindAlignment() is { } columns)
            {
                yield return new(' ', columns);
            }
        }
    }

    /// <summary>The positions of the columns, if the header and the rows line up.</summary>
    private Range[]? FindAlignment()
    {
        var filled = content.FindAll(line => line.AsSpan().ContainsAnyExcept("-=_ "));
        bool isPadded = filled.Exists(line => line.Trim().Contains("  ", StringComparison.Ordinal));
        if (filled.Count < 3 || filled.Exists(line => line.Contains('\t')) || !isPadded)
        {
            return null;
        }

        // Up from the middle, the first line without a number is the header. Titles above it would close gaps.
        int top = filled.Count / 2;
        while (top > 0 && filled[top].Split(' ').Any(word => CellText.Parse(word).IsNumber))
        {
            top--;
        }

        var columns = SpacedRecords.FindColumns(filled[top..]);
        bool topLinesUp = top > 0 || columns.Length >= SpacedRecords.FindColumns(filled[1..]).Length - 1;
        return columns.Length > 1 && topLinesUp ? columns : null;
    }

    private List<SampleRow> Split(Dialect dialect)
    {
        using var reader = new StringReader(text);
        using var records = dialect.Open(reader, linesBefore, null);
        return SampleRow.ReadFrom(records);
    }

    private double Score(Dialect dialect, SampleShape shape)
    {
        if (shape.Width < 2)
        {
            return 0;
        }

        double evenShare = (double)shape.Regular.Count / shape.Rows.Count;

        // Labels hold spaces and bars ("Acer rubrum", "Low|Mid"), and dates hold slashes.
        bool credible = options.Delimiter is not null || dialect.Delimiter switch
        {
            ' ' when shape.HasNumbers => !IsLabelWithNumber(shape) && !HeaderShowsOtherDelimiter(shape),
            ' ' => evenShare == 1 && (dialect.Columns is not null || shape.Regular[^1].StartsQuoted),
            '|' when shape.HasNumbers => shape.Rows[0].Count > 1 || (evenShare > 0.5 && !IsReportList(shape)),
            '|' => evenShare == 1 && !IsReportList(shape),
            '/' => !shape.Numeric.Contains(false) && !MayBeDates(shape),
            _ => shape.HasNumbers || evenShare > 0.5,
        };
        return credible ? evenShare + (2 * CleanShare(shape.Regular)) : 0;
    }

    /// <summary>"Lat,Lon" over "12 30 S,31 5 W": the header fits the rows by its commas, and not by spaces.</summary>
    private bool HeaderShowsOtherDelimiter(SampleShape spaced)
    {
        int firstData = content.FindIndex(line => line.AsSpan().ContainsAnyInRange('0', '9'));
        if (firstData < 1)
        {
            return false;
        }

        string header = content[firstData - 1];
        bool FitsRows(char delimiter) =>
            header.Contains(delimiter)
            && content[firstData..].TrueForAll(line => line.Count(delimiter) == header.Count(delimiter));

        int words = header.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Length;
        return words < spaced.Width && "\t;|,".Any(FitsRows);
    }

    private static bool MayBeDates(SampleShape shape)
    {
        bool hasFractionOrSign = shape.Regular.SelectMany(row => row.Texts).Any(cell => cell.ContainsAny('.', '-'));
        return shape.Rows.Count != 1 && !hasFractionOrSign;
    }

    /// <summary>"Plot 1", "Plot 2": one word throughout, and no header of two.</summary>
    private static bool IsLabelWithNumber(SampleShape shape)
    {
        bool isWordAndNumber = shape.Width == 2 && !shape.Numeric[0] && shape.Regular.Count > 1;
        return isWordAndNumber && shape.Regular.TrueForAll(row => row.Texts[0] == shape.Regular[0].Texts[0]);
    }

    /// <summary>
    /// "Low|Mid" among "Low" and "Mid": the parts of one row are whole rows, or stand in other fields, elsewhere.
    /// </summary>
    private static bool IsReportList(SampleShape shape)
    {
        bool IsPartElsewhere(string text) => shape.Regular.Exists(other => other.Texts.Contains(text));
        var later = shape.Rows[1..];
        bool partStandsAlone = later.Exists(row => row.Count == 1 && IsPartElsewhere(row.Texts[0]));
        bool firstPartRecurs = later.Exists(row => row.Texts.Contains(shape.Rows[0].Texts[0]));
        return partStandsAlone || (!shape.HasNumbers && firstPartRecurs);
    }

    /// <summary>
    /// Whether the commas or spaces are inside numbers, as in 12,5 or 1 204,5, rather than between them.
    /// </summary>
    private bool IsLoneColumnOfNumbers(Dialect dialect, List<SampleRow> split)
    {
        int start = content.FindIndex(line => CellText.Parse(line).IsNumber);
        if (start < 0)
        {
            return false;
        }

        bool HasDelimiter(string line) => line.Trim().Contains(dialect.Delimiter);
        var body = content[start..].FindAll(line => CellText.Parse(line).Kind != CellKind.Missing);
        var numbers = body.FindAll(line => CellText.Parse(line).IsNumber);
        bool someMustSplit = body.Except(numbers).Any(line => HasDelimiter(line) && !char.IsLetter(line.Trim()[0]));
        if (someMustSplit || 2 * numbers.Count < content.Count - 2)
        {
            return false;
        }

        long lineAbove = linesBefore + lines.IndexOf(content[start]);
        var above = split.FindLast(row => row.Line <= lineAbove && !row.IsComment);
        if (above is null && dialect.Delimiter == ',')
        {
            above = split.Find(row => row.Line == lineAbove && IsMarkedHeader(row));
        }

        bool someWhole = !numbers.TrueForAll(HasDelimiter);
        if (above is not null)
        {
            bool isNameAndUnit = above.Texts is [_, { Length: > 1 } unit] && HeaderWords.IsUnit(unit);
            return above.Filled == 1 || isNameAndUnit || (dialect.IsSpaced && someWhole);
        }

        if (options.Names is not null)
        {
            return options.Names.Count == 1;
        }

        if (someWhole || dialect.IsSpaced)
        {
            return someWhole;
        }

        if (options.Culture is not { } culture)
        {
            throw AmbiguousDelimiter(numbers[0]);
        }

        bool hasDecimalCommas = numbers.Exists(line => CellText.Parse(line).Kind == CellKind.Comma);
        return culture.NumberFormat.NumberDecimalSeparator == "," || !hasDecimalCommas;
    }

    /// <summary>Whether a line like "%N,%C" names columns, although it starts with a comment mark.</summary>
    private static bool IsMarkedHeader(SampleRow row) =>
        row is { Filled: > 1, HasNumber: false } && !row.Texts.Any(text => text.Contains(' '));

    private DataException AmbiguousDelimiter(string line) => new(
        "AmbiguousDelimiter",
        $"{source.Locate(linesBefore + 1 + lines.IndexOf(line))}: {RowSource.Quote(line)} could be one number or "
        + "several, and no header tells which. Give -Delimiter ',' for columns, or -Culture (de-DE for decimal "
        + "commas, en-US for thousands).");
}
