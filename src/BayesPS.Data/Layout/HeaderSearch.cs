namespace BayesPS.Data;

/// <summary>Finds a sample's header and first row of data, among titles, notes and units.</summary>
internal sealed class HeaderSearch(List<SampleRow> sample, SampleShape shape, ReadOptions options, RowSource source, Dialect dialect)
{
    private const int LongestPreamble = 40;

    private readonly List<SampleRow> rows = shape.Rows;

    /// <summary>The header, if there is one, and the index in the shape's rows at which the data starts.</summary>
    public (SampleRow? Header, int Start) Find()
    {
        int top = options.Skip is null ? FindTop() : 0;
        bool hasHeader = options.HasHeader ?? (shape.HasNumbers ? HeadsNumbers(rows[top]) : options.Names is null && HeadsLabels(top));
        var remark = options.HasHeader is null && options.Names is null && !hasHeader ? FindCommentedHeader(rows[top]) : null;
        WarnOfTitles(top, hasHeader);
        if (hasHeader && top + 2 < rows.Count && IsUnits(rows[top + 1]))
        {
            options.Explain?.Invoke($"{source.Locate(rows[top + 1].Line)} holds units.");
            return (rows[top], top + 2);
        }

        return hasHeader ? (rows[top], top + 1) : (remark, top);
    }

    /// <summary>Whether a header lacks a name for the first field because that holds R's row names.</summary>
    public bool LeavesOutRowNames(SampleRow header)
    {
        var body = rows.FindAll(row => row.Line > header.Line && row.Count == shape.Width);
        if (header.Count != shape.Width - 1 || body.Count == 0 || body.DistinctBy(row => row.Texts[0]).Count() < body.Count || !body.Exists(row => row.IsFilled(shape.Width - 1)))
        {
            return false;
        }

        // Between commas they must be quoted or plainly labels: "1,12,5" under "Id,Length" is a decimal comma gone astray.
        return body.TrueForAll(row => row.StartsQuoted)
            || (dialect.Delimiter != ',' && (!shape.Numeric[0] || body.Select((row, index) => row.Cells[0].Value - index).Distinct().ToList() is [0 or 1]))
            || (!shape.Numeric[0] && body.Exists(row => row.Cells[^1].Kind is not (CellKind.Plain or CellKind.Identifier)));
    }

    private static string Pattern(string text) => string.Concat(text.Select(letter => char.IsDigit(letter) ? "" : $"{letter}"));

    private void WarnOfTitles(int top, bool hasHeader)
    {
        if (rows[..top].Find(row => row.Numbers == row.Filled || (row.Count == shape.Width && IsData(row))) is { } numbers)
        {
            options.Warn?.Invoke($"{source.Locate(numbers.Line)} ({numbers}) holds numbers, but was taken for a note above the table. If it is data, give -Skip.");
        }
        else if (!hasHeader && options.Names is null && top > 0 && !rows[top].AfterBlank && rows[top - 1] is { HasNumber: false, Count: > 1 } title && title.Count == shape.Width - 1)
        {
            options.Warn?.Invoke($"{source.Locate(title.Line)} ({title}) is a word short of a header, and was taken for a title. If it names columns, give them all with -Header.");
        }
    }

    private bool IsData(SampleRow row) => shape.Compare(row) is ( > 0, 0);

    /// <summary>Whether a row is wide enough to be the header or a row of the table, rather than a title.</summary>
    private bool IsFull(SampleRow row)
    {
        if (shape.Used == 1 && shape.HasNumbers && row.Texts[0].Contains(": ", StringComparison.Ordinal) && row.Line < rows.Find(IsData)?.Line)
        {
            // "Units: mm" is a caption, though as wide as a lone column.
            return false;
        }

        int filled = row.Filled + (row.Count > 1 && !row.IsFilled(0) && !row.HasNumber ? 1 : 0);
        bool wide = filled >= Math.Min(2, shape.Used) && 2 * filled > shape.Used;
        return (dialect.IsSpaced ? wide && row.Count == shape.Width : wide) || (!row.HasNumber && LeavesOutRowNames(row) && (row.StartsQuoted || row.Count > 1));
    }

    /// <summary>The header or, if there is none, the first row of data.</summary>
    private int FindTop()
    {
        if (!shape.HasNumbers)
        {
            int first = Math.Max(0, rows.FindIndex(IsFull));
            return first + 2 < rows.Count && rows[first + 1].AfterBlank && !rows[first + 2].AfterBlank && rows[first].IsProse ? first + 1 : first;
        }

        int from = SkipSettings();
        int data = rows.FindIndex(from, row => IsData(row) && row.Count >= shape.Width && IsFull(row));
        int top = -1, end = data < 0 ? rows.Count : data;
        for (int index = from; index < end; index++)
        {
            bool sparseData = top < 0 && IsData(rows[index]) && rows[index].Count == shape.Width && !rows[index..end].Exists(row => !row.HasNumber && IsFull(row));
            if (sparseData || (IsFull(rows[index]) && (top < 0 || Supplants(rows[index], rows[top]))))
            {
                top = index;
            }
        }

        return top >= 0 ? top : Math.Max(0, data);
    }

    /// <summary>Passes a block of "name, value" lines that a blank line and a header follow.</summary>
    private int SkipSettings()
    {
        for (int index = 1; index + 1 < Math.Min(rows.Count, LongestPreamble) && rows[index - 1].Filled <= 2 && rows[index - 1].IsText(0); index++)
        {
            var row = rows[index];
            if (row.AfterBlank && !row.HasNumber && IsFull(row) && shape.Compare(row).Texts > 0 && IsData(rows[index + 1]) && 2 * index <= rows.Count + 2
                && !row.Texts.SequenceEqual(rows[0].Texts))
            {
                return index;
            }
        }

        return 0;
    }

    /// <summary>Whether a later row of text is the header, and the earlier one a title. Otherwise it is a row with a fault, which will be named.</summary>
    private bool Supplants(SampleRow later, SampleRow earlier)
    {
        if (later.HasNumber || shape.Compare(later).Texts == 0 || IsUnits(later) || (later.Filled < earlier.Filled && earlier.Count <= shape.Width))
        {
            return false;
        }

        if (later.AfterBlank || later.Filled > earlier.Filled || earlier.HasNumber || earlier.Count > shape.Width || Array.Exists(later.Texts, HeaderWords.IsName))
        {
            return true;
        }

        if (earlier.IsProse)
        {
            options.Warn?.Invoke($"{source.Locate(earlier.Line)} ({earlier}) was taken for a title, and the next for the header. If that is wrong, give -Skip.");
        }

        return earlier.IsProse;
    }

    private bool IsUnits(SampleRow row) =>
        !row.HasNumber && shape.Compare(row).Texts > 0 && Array.TrueForAll(row.Texts, text => text is "" or "-" || HeaderWords.IsUnit(text));

    private bool HeadsNumbers(SampleRow row)
    {
        var (numbers, texts) = shape.Compare(row);
        if (numbers >= 2 && NumbersColumns(row))
        {
            return true;
        }

        bool mistyped = numbers > 0 || Array.Exists(row.Texts, text => text is [>= '0' and <= '9', ..] && text.Count(char.IsLetter) <= 1);
        if (texts > 0 && mistyped)
        {
            options.Warn?.Invoke($"{source.Locate(row.Line)} ({row}) was taken for the header, though it holds numbers. If it is data, give -Header $false.");
        }

        return texts > 0 || (numbers == 0 && row.Count < shape.Width);
    }

    /// <summary>Whether a row's numbers name its columns: years after a label, or 0, 1, 2… after an empty cell, as pandas writes.</summary>
    private bool NumbersColumns(SampleRow row)
    {
        bool InSteps(SampleRow other) => other.Count > 2 && Enumerable.Range(1, other.Count - 2).All(field => other.IsNumber(field) && other.Cells[field + 1].Value == other.Cells[field].Value + 1);
        return !row.IsNumber(0) && InSteps(row) && (row.IsFilled(0) ? row.Cells[1].Value is >= 1800 and <= 2200 : row.Cells[1].Value is 0 or 1) && !InSteps(rows[^1]);
    }

    /// <summary>Among labels alone, a first row is data if it recurs or is numbered like the rest.</summary>
    private bool HeadsLabels(int top)
    {
        var first = rows[top];
        var rest = rows[(top + 1)..];
        if (Array.Exists(first.Texts, HeaderWords.IsName) && rest.Count(row => row.Texts[0] == first.Texts[0]) < 2)
        {
            return true;
        }

        for (int field = 0; field < first.Count; field++)
        {
            string text = first.Texts[field];
            if (text.Length > 0 && rest.Exists(row => field < row.Count && (row.Texts[field] == text || (text.Any(char.IsDigit) && Pattern(row.Texts[field]) == Pattern(text)))))
            {
                return false;
            }
        }

        if (first.Filled == 1 && rest.Count > 0 && options.Columns?.Any(name => ColumnNames.Distance(first.Texts[0], name) != ColumnNames.NoMatch) != true)
        {
            options.Warn?.Invoke($"{source.Locate(first.Line)} ({first}) was taken for the header. Give -Header $false if it is data, or -Header $true to confirm it.");
        }

        return true;
    }

    /// <summary>A header that starts with a comment mark, as NumPy writes it, or whose first name is "#" or "% cover".</summary>
    private SampleRow? FindCommentedHeader(SampleRow firstData)
    {
        if (sample.FindLast(row => row.Line < firstData.Line) is not { IsComment: true, HasNumber: false } remark || shape.Width < 2)
        {
            return null;
        }

        int count = remark.Count - (dialect.IsSpaced && remark.Texts[0].Length == 1 ? 1 : 0);
        return count == shape.Width && remark.Filled >= shape.Used && (Array.Exists(remark.Texts, HeaderWords.IsName) || (!dialect.IsSpaced && !remark.IsProse)) ? remark : null;
    }
}
