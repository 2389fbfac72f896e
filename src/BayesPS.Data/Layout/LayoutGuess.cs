namespace BayesPS.Data;

/// <summary>Settles a table's columns, and their names, from its first rows.</summary>
internal sealed class LayoutGuess(List<SampleRow> sample, ReadOptions options, RowSource source, Dialect dialect)
{
    // Three numbers on a line may be a direction; four are a list.
    private const int MinListLength = 4;

    private readonly SampleShape shape = new(sample);

    /// <summary>The layout, or null if there are no rows.</summary>
    public TableLayout? Choose(TableForm form)
    {
        if (shape.Rows.Count == 0)
        {
            return null;
        }

        if (IsList(form))
        {
            options.Explain?.Invoke($"The numbers in {source.Name} run on along the lines, as one column.");
            return new(shape.Rows[0].Line, [ColumnNames.Lone], [true]) { IsList = true };
        }

        var search = new HeaderSearch(sample, shape, options, source, dialect);
        var (header, start) = search.Find();
        options.Explain?.Invoke(header is null
            ? $"{source.Locate(shape.Rows[start].Line)} is the first row; there is no header."
            : $"{source.Locate(header.Line)} is the header.");
        if (start == shape.Rows.Count)
        {
            return null;
        }

        var body = shape.Rows[start..];
        string?[] headings = header is null ? new string[shape.Width] : Headings(header, search);
        string?[] names = Name(headings, body, header is not null);
        bool[] numeric = [.. names.Select((_, field) => field < shape.Width && shape.Numeric[field])];
        long firstLine = FirstLine(header, start);
        ExplainTitles(header?.Line ?? firstLine);
        return new(firstLine, names, numeric)
        {
            HasHeader = header is not null || options.Names is not null,
            Header = header?.Texts,
            IsSpaced = dialect.IsSpaced,
            MinFields = form == TableForm.Magic ? 2 : MinFields(names, body, header is not null),
            Marks = SeeMarks(body, numeric),
        };
    }

    /// <summary>
    /// Only remarks at a row's end may be left off: a number that slips into another column would go unnoticed.
    /// </summary>
    private int MinFields(string?[] names, List<SampleRow> body, bool hasHeader)
    {
        bool remarksAreOptional = hasHeader && shape.HasNumbers && !dialect.IsSpaced;
        bool IsOptional(int field) =>
            names[field] is null || (remarksAreOptional && !body.Exists(row => row.IsNumber(field)));

        int count = names.Length;
        while (count > 1 && IsOptional(count - 1))
        {
            count--;
        }

        return count;
    }

    private MarkEvidence SeeMarks(List<SampleRow> body, bool[] numeric)
    {
        var marks = new MarkEvidence { Semicolons = dialect.Delimiter == ';' };
        foreach (var row in body)
        {
            for (int field = 0; field < Math.Min(row.Count, numeric.Length); field++)
            {
                marks.See(numeric[field] ? row.Cells[field].Kind : CellKind.Missing);
            }
        }

        return marks;
    }

    /// <summary>
    /// The line at which the body starts. Lines with a comment mark are for it to judge, as they may be rows.
    /// </summary>
    private long FirstLine(SampleRow? header, int start)
    {
        if (header is { IsComment: false })
        {
            return sample[sample.IndexOf(shape.Rows[start - 1]) + 1].Line;
        }

        int first = sample.IndexOf(shape.Rows[start]);
        while (header is null && first > 0 && sample[first - 1].IsComment)
        {
            first--;
        }

        return sample[first].Line;
    }

    private void ExplainTitles(long tableLine)
    {
        var titles = new LineTally();
        foreach (var row in sample.TakeWhile(row => row.Line < tableLine))
        {
            titles.Add(row.Line, Array.Find(row.Texts, text => text.Length > 0));
        }

        titles.Tell(options.Explain, source, "stands above the table, and was passed over", "-Skip overrides this.");
    }

    private bool IsList(TableForm form)
    {
        bool hasNames = options.HasHeader == true || options.Names is not null;
        bool hasText = shape.Rows.Exists(row => Array.Exists(row.Cells, cell => cell.Kind == CellKind.Text));
        if (hasNames || hasText)
        {
            return false;
        }

        if (form == TableForm.Slashed)
        {
            return shape.Width >= MinListLength || shape.Regular.Count < shape.Rows.Count;
        }

        return shape.Rows is [{ Numbers: >= MinListLength }];
    }

    private string?[] Headings(SampleRow header, HeaderSearch search)
    {
        string[] texts = header.Texts;
        if (header.IsComment)
        {
            bool markIsInName = texts[0] is not ['#', _, ..] || texts[0].StartsWith("# of ", StringComparison.Ordinal);
            if (texts.Length > shape.Width)
            {
                texts = texts[1..];
            }
            else if (!markIsInName)
            {
                texts = [texts[0][1..], .. texts[1..]];
            }
        }
        else if (search.Titles.LeavesOutRowNames(header))
        {
            texts = ["", .. texts];
        }

        return Array.ConvertAll(texts, text => ColumnNames.Tidy(text) is { Length: > 0 } name ? name : null);
    }

    private string?[] Name(string?[] headings, List<SampleRow> body, bool hasHeader)
    {
        // A footnote alone on its row does not make a column.
        bool IsFootnote(SampleRow row, int field) => row.Filled == 1 && row.IsText(field) && shape.HasNumbers;
        bool IsColumn(int field) =>
            headings[field] is not null || body.Exists(row => row.IsFilled(field) && !IsFootnote(row, field));

        int[] fields = [.. Enumerable.Range(0, headings.Length).Where(IsColumn)];
        if (options.Names is { } given && given.Count != fields.Length)
        {
            throw new DataException(
                "HeaderMismatch",
                $"-Header gives {given.Count} names, but {source.Name} has {fields.Length} columns. "
                + "Give a name for each, or set -Delimiter.");
        }

        string?[] names = new string?[headings.Length];
        for (int index = 0; index < fields.Length; index++)
        {
            string fallback = index switch
            {
                0 when fields.Length == 1 => ColumnNames.Lone,
                0 when hasHeader => ColumnNames.RowName,
                _ => ColumnNames.Numbered(index),
            };
            names[fields[index]] = options.Names?[index].Trim() ?? headings[fields[index]] ?? fallback;
        }

        return names;
    }
}
