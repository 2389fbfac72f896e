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
        bool isMarked = !StartsQuoted && first == 0 && CommentMarks.Starts(Texts[0]);
        IsComment = isMarked && !(HasNumber && CommentMarks.IsAttached(Texts[0]));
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

    public bool IsComment { get; private set; }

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

        TakeMarkedRowsAsData(rows);
        TakeMarkedLabelsAsData(rows);
        return rows;
    }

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

    public bool Repeats(SampleRow other) => Texts.SequenceEqual(other.Texts);

    public bool IsText(int field) => field < Count && Cells[field].Kind == CellKind.Text;

    public bool IsNumber(int field) => field < Count && Cells[field].IsNumber;

    public bool IsFilled(int field) => field < Count && Texts[field].Length > 0;

    /// <summary>When only marked lines hold numbers, as in "% cover,12" on every row, they are the table.</summary>
    private static void TakeMarkedRowsAsData(List<SampleRow> rows)
    {
        var unmarked = rows.FindAll(row => !row.IsComment);
        if (unmarked.Exists(row => row.HasNumber))
        {
            return;
        }

        bool MayBeData(SampleRow row)
        {
            bool startsWithLabel = CellText.Parse(CommentMarks.Strip(row.Texts[0])).Kind == CellKind.Text;
            var header = unmarked.LastOrDefault();
            bool fitsUnderHeader = header is null || (row.Line > header.Line && row.Count == header.Count);
            return row.HasNumber && startsWithLabel && fitsUnderHeader;
        }

        var marked = rows.FindAll(MayBeData);
        if (marked.Count + 1 >= unmarked.Count)
        {
            marked.ForEach(row => row.IsComment = false);
        }
    }

    /// <summary>Among labels alone, several words such as #tag are labels too, unless a header follows them.</summary>
    private static void TakeMarkedLabelsAsData(List<SampleRow> rows)
    {
        if (rows.Exists(row => row.HasNumber))
        {
            return;
        }

        var unmarked = rows.Find(row => !row.IsComment);
        long headerLine = unmarked is not null && Array.Exists(unmarked.Texts, HeaderWords.IsName) ? unmarked.Line : 0;
        int width = unmarked?.Count ?? 1;
        var labels = rows.FindAll(row =>
            row.IsComment && row.Line > headerLine && row.Count == width && CommentMarks.IsWord(row.Texts[0]));
        if (labels.Count > 1)
        {
            labels.ForEach(row => row.IsComment = false);
        }
    }

    public override string ToString() => RowSource.Quote(string.Join(' ', Texts.Where(text => text.Length > 0)));
}
