namespace BayesPS.Data;

/// <summary>One of a file's first rows, kept for the guesses.</summary>
internal sealed class SampleRow
{
    public const int MaxRows = 200;

    private SampleRow(RecordReader record, int first, bool afterBlank)
    {
        Line = record.Line;
        AfterBlank = afterBlank;
        StartsQuoted = record.StartsQuoted;
        Texts = new string[record.Count];
        Cells = new Cell[record.Count];
        for (int field = 0; field < Texts.Length; field++)
        {
            Texts[field] = record.GetText(field).Trim();
            Cells[field] = record.GetCell(field);
            Filled += Texts[field].Length > 0 ? 1 : 0;
            Numbers += Cells[field].IsNumber ? 1 : 0;
        }

        // "#3,12.5" may be a row whose label starts so; the body decides once the columns are known.
        IsComment = !StartsQuoted && first == 0 && HasCommentMark(Texts[0]) && !(Numbers > 0 && MayBeLabel(Texts[0]));
    }

    public long Line { get; }

    public string[] Texts { get; }

    public Cell[] Cells { get; }

    public int Count => Texts.Length;

    public int Filled { get; }

    public int Numbers { get; }

    public bool HasNumber => Numbers > 0;

    public bool AfterBlank { get; }

    public bool StartsQuoted { get; }

    public bool IsComment { get; }

    /// <summary>Whether a cell reads like a sentence or a caption rather than a name.</summary>
    public bool IsProse =>
        Array.Exists(Texts, text => text.Contains(':') || ColumnNames.WithoutUnit(text).AsSpan().Count(' ') >= 2);

    /// <summary>The first rows that are neither blank nor rules.</summary>
    public static List<SampleRow> ReadFrom(RecordReader records)
    {
        var rows = new List<SampleRow>();
        long previous = long.MaxValue - 1;
        for (int counted = 0; counted < MaxRows && records.Read();)
        {
            Limits.CheckColumns(records.Count, $"Line {records.Line}");
            int first = records.FirstFilled();
            if (first >= 0)
            {
                if (!IsRule(records, first))
                {
                    rows.Add(new SampleRow(records, first, records.Line > previous + 1));
                    counted += rows[^1].IsComment ? 0 : 1;
                }

                previous = records.Line;
            }
        }

        return rows;
    }

    public static bool HasCommentMark(string text) =>
        text is ['#' or '%' or '!', ..] or ['/', '/', ..] && !CellText.IsSpreadsheetError(text);

    public static bool MayBeLabel(string text) =>
        text is ['#', not (' ' or '#' or '\t'), ..] && !text.StartsWith("#TYPE", StringComparison.Ordinal);

    /// <summary>Whether a record only underlines a header or fences a table, as Format-Table and Markdown do.</summary>
    public static bool IsRule(RecordReader record, int first)
    {
        int length = 0;
        for (int field = first; field < record.Count; field++)
        {
            string text = record.GetText(field);
            if (text.AsSpan().Trim("-=_+:` ").Length > 0)
            {
                return false;
            }

            length = Math.Max(length, text.Length);
        }

        return length >= 3;
    }

    public bool IsText(int field) => field < Count && Cells[field].Kind == CellKind.Text;

    public bool IsNumber(int field) => field < Count && Cells[field].IsNumber;

    public bool IsFilled(int field) => field < Count && Texts[field].Length > 0;

    public override string ToString() => RowSource.Quote(string.Join(' ', Texts.Where(text => text.Length > 0)));
}
