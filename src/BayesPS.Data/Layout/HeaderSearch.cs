namespace BayesPS.Data;

/// <summary>Finds a sample's header and first row of data, among titles, notes and units.</summary>
internal sealed class HeaderSearch(
    List<SampleRow> sample, SampleShape shape, ReadOptions options, RowSource source, Dialect dialect)
{
    private readonly List<SampleRow> rows = shape.Rows;

    public TitleSearch Titles => new(shape, dialect, Warn);

    /// <summary>The header, if there is one, and the index in the shape's rows at which the data starts.</summary>
    public (SampleRow? Header, int Start) Find()
    {
        int top = options.Skip is null ? Titles.FindTop() : 0;
        var commented = FindCommentedHeader(rows[top]);
        if (commented is not null && HeadsInstead(commented, rows[top]))
        {
            return (commented, top);
        }

        bool hasHeader = options.HasHeader ?? IsHeader(top);
        WarnOfTitles(top, hasHeader);
        if (!hasHeader)
        {
            bool isGuessed = options.HasHeader is null && options.Names is null;
            return (isGuessed ? commented : null, top);
        }

        if (top + 2 < rows.Count && !options.Keep.HasFlag(Kept.Units) && shape.IsUnits(rows[top + 1], rows[top]))
        {
            Warn(rows[top + 1], "was taken for a row of units, and was left out. If it is data, give -Keep Units.");
            return (rows[top], top + 2);
        }

        return (rows[top], top + 1);
    }

    private static string WithoutDigits(string text) => string.Concat(text.Where(letter => !char.IsDigit(letter)));

    /// <summary>Whether the cells after the first are numbers that rise by one.</summary>
    private static bool CountsUp(SampleRow row)
    {
        bool StepsByOne(int field) => row.IsNumber(field) && row.Cells[field + 1].Value == row.Cells[field].Value + 1;
        return row.Count > 2 && Enumerable.Range(1, row.Count - 2).All(StepsByOne);
    }

    private static bool IsMistypedNumber(string text)
    {
        bool startsAsNumber = text is [>= '0' and <= '9', ..] && text.Count(char.IsLetter) <= 1;
        return startsAsNumber || NumberLookalike.KindOf(new Cell(CellKind.Text, 0, text)) is not null;
    }

    private void Warn(SampleRow row, string message) =>
        options.Warn?.Invoke($"{source.Locate(row.Line)} ({row}) {message}");

    private bool IsHeader(int top) =>
        shape.HasNumbers ? HeadsNumbers(rows[top]) : options.Names is null && HeadsLabels(top);

    private void WarnOfTitles(int top, bool hasHeader)
    {
        bool MayBeData(SampleRow row) => row.Numbers == row.Filled || (row.Count == shape.Width && shape.IsData(row));
        var numbers = rows[..top].Find(MayBeData);
        if (numbers is not null)
        {
            Warn(numbers, "holds numbers, but was taken for a note above the table. If it is data, give -Skip.");
            return;
        }

        if (hasHeader || options.Names is not null || top == 0 || rows[top].AfterBlank)
        {
            return;
        }

        var title = rows[top - 1];
        if (!title.HasNumber && title.Count > 1 && title.Count == shape.Width - 1)
        {
            Warn(
                title,
                "is a word short of a header, and was taken for a title. "
                + "If it names columns, give them all with -Header.");
        }
    }

    /// <summary>Whether a header with a comment mark is meant, where the row under it could be taken for one.</summary>
    private bool HeadsInstead(SampleRow commented, SampleRow next)
    {
        if (options.HasHeader == false || options.Names is not null)
        {
            return false;
        }

        if (shape.HasNumbers)
        {
            bool isRemark = CommentMarks.ReadsAsRemark(commented.Texts[0]);
            return options.HasHeader == true && shape.IsData(next) && !isRemark;
        }

        bool hasUsualName = commented.Texts.Select(CommentMarks.Strip).Any(HeaderWords.IsName);
        return hasUsualName && !commented.IsProse && !Array.Exists(next.Texts, HeaderWords.IsName);
    }

    private bool HeadsNumbers(SampleRow row)
    {
        var (numbers, texts) = shape.Compare(row);
        if (numbers >= 2 && NumbersColumns(row))
        {
            return true;
        }

        if (shape.HoldsQualifiedNumbers(row) && !Array.Exists(row.Texts, HeaderWords.IsName))
        {
            return false;
        }

        bool mayBeData = numbers > 0 || Array.Exists(row.Texts, IsMistypedNumber);
        if (texts > 0 && mayBeData)
        {
            Warn(row, "was taken for the header, though it holds numbers. If it is data, give -Header $false.");
        }

        return texts > 0 || (numbers == 0 && row.Count < shape.Width);
    }

    /// <summary>
    /// Whether a row's numbers name its columns: years after a label, or 0, 1, 2… after an empty cell, as pandas
    /// writes.
    /// </summary>
    private bool NumbersColumns(SampleRow row)
    {
        if (row.IsNumber(0) || !CountsUp(row) || CountsUp(rows[^1]))
        {
            return false;
        }

        double first = row.Cells[1].Value;
        return row.IsFilled(0) ? first is >= 1800 and <= 2200 : first is 0 or 1;
    }

    /// <summary>Among labels alone, a first row is data if it recurs or is numbered like the rest.</summary>
    private bool HeadsLabels(int top)
    {
        var first = rows[top];
        var rest = rows[(top + 1)..];
        bool hasUsualName = Array.Exists(first.Texts, HeaderWords.IsName);
        if (hasUsualName && rest.Count(row => row.Texts[0] == first.Texts[0]) < 2)
        {
            return true;
        }

        for (int field = 0; field < first.Count; field++)
        {
            string text = first.Texts[field];
            string[] below = [.. rest.Where(row => field < row.Count).Select(row => row.Texts[field])];
            bool recurs = text.Length > 0 && below.Contains(text);
            bool isNumberedAlike = text.Any(char.IsDigit) && below.Select(WithoutDigits).Contains(WithoutDigits(text));
            if (recurs || isNumberedAlike)
            {
                return false;
            }
        }

        if (first.Filled == 1 && rest.Count > 0 && !options.AsksFor(first.Texts[0]))
        {
            Warn(first, "was taken for the header. Give -Header $false if it is data, or -Header $true to confirm it.");
        }

        return true;
    }

    /// <summary>
    /// A header that starts with a comment mark, as NumPy writes it, or whose first name is "#" or "% cover".
    /// </summary>
    private SampleRow? FindCommentedHeader(SampleRow firstData)
    {
        var above = sample.FindLast(row => row.Line < firstData.Line);
        if (above is not { IsComment: true, HasNumber: false })
        {
            return null;
        }

        if (shape.Width < 2)
        {
            string text = above.Texts[0];
            bool isPercentage = text is ['%', not '%', ..] && text.Count(' ') <= 1;
            bool namesQuantity = isPercentage || text.StartsWith("# of ", StringComparison.Ordinal);
            return shape.HasNumbers && above.Count == 1 && namesQuantity ? above : null;
        }

        bool markIsOwnField = dialect.IsSpaced && above.Texts[0].Length == 1;
        int names = above.Count - (markIsOwnField ? 1 : 0);
        bool namesEveryColumn = names == shape.Width && above.Filled >= shape.Used;
        bool readsAsNames = Array.Exists(above.Texts, HeaderWords.IsName) || (!dialect.IsSpaced && !above.IsProse);
        return namesEveryColumn && readsAsNames ? above : null;
    }
}
