namespace BayesPS.Data;

/// <summary>Finds a sample's header and first row of data, among titles, notes and units.</summary>
internal sealed class HeaderSearch(
    List<SampleRow> sample, SampleShape shape, ReadOptions options, RowSource source, Dialect dialect)
{
    private const int LongestPreamble = 40;

    private readonly List<SampleRow> rows = shape.Rows;

    /// <summary>The header, if there is one, and the index in the shape's rows at which the data starts.</summary>
    public (SampleRow? Header, int Start) Find()
    {
        int top = options.Skip is null ? FindTop() : 0;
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

        if (top + 2 < rows.Count && !options.Keep.HasFlag(Kept.Units) && IsUnits(rows[top + 1], rows[top]))
        {
            Warn(rows[top + 1], "was taken for a row of units, and was left out. If it is data, give -Keep Units.");
            return (rows[top], top + 2);
        }

        return (rows[top], top + 1);
    }

    /// <summary>Whether a header lacks a name for the first field because that holds R's row names.</summary>
    public bool LeavesOutRowNames(SampleRow header)
    {
        var body = rows.FindAll(row => row.Line > header.Line && row.Count == shape.Width);
        if (header.Count != shape.Width - 1 || body.Count == 0)
        {
            return false;
        }

        bool firstCellsRepeat = body.DistinctBy(row => row.Texts[0]).Count() < body.Count;
        bool lastFieldIsEmpty = !body.Exists(row => row.IsFilled(shape.Width - 1));
        if (firstCellsRepeat || lastFieldIsEmpty)
        {
            return false;
        }

        if (body.TrueForAll(row => row.StartsQuoted))
        {
            return true;
        }

        bool areLabels = !shape.Numeric[0];
        if (dialect.Delimiter == ',')
        {
            // "a,12,5" under "Id,Length" has an unquoted decimal comma, not a row name.
            bool mayEndInDecimals = body.TrueForAll(row => row.Cells[^1].Kind is CellKind.Plain or CellKind.Identifier);
            return areLabels && !mayEndInDecimals;
        }

        bool countRows = body.Select((row, index) => row.Cells[0].Value - index).Distinct().ToList() is [0 or 1];
        return areLabels || countRows;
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
        var numbers = rows[..top].Find(row => row.Numbers == row.Filled || (row.Count == shape.Width && IsData(row)));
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

    private bool IsData(SampleRow row) => shape.Compare(row) is ( > 0, 0);

    /// <summary>Whether a row is wide enough to be the header or a row of the table, rather than a title.</summary>
    private bool IsFull(SampleRow row)
    {
        // "Units: mm" is a caption, though as wide as a lone column.
        bool isLoneColumn = shape.Used == 1 && shape.HasNumbers;
        bool isCaption = row.Texts[0].Contains(": ", StringComparison.Ordinal);
        if (isLoneColumn && isCaption && row.Line < rows.Find(IsData)?.Line)
        {
            return false;
        }

        bool leavesCornerBlank = row.Count > 1 && !row.IsFilled(0) && !row.HasNumber;
        int filled = row.Filled + (leavesCornerBlank ? 1 : 0);
        bool isWide = filled >= Math.Min(2, shape.Used) && 2 * filled > shape.Used;
        if (isWide && (!dialect.IsSpaced || row.Count == shape.Width))
        {
            return true;
        }

        return !row.HasNumber && LeavesOutRowNames(row) && (row.StartsQuoted || row.Count > 1);
    }

    private bool IsFullRowOfText(SampleRow row) => !row.HasNumber && IsFull(row);

    /// <summary>The header or, if there is none, the first row of data.</summary>
    private int FindTop() => shape.HasNumbers ? FindTopOfNumbers() : FindTopOfLabels();

    private int FindTopOfLabels()
    {
        int first = Math.Max(0, rows.FindIndex(IsFull));
        bool isSetApart = first + 2 < rows.Count && rows[first + 1].AfterBlank && !rows[first + 2].AfterBlank;
        return isSetApart && rows[first].IsProse ? first + 1 : first;
    }

    private int FindTopOfNumbers()
    {
        int from = SkipSettings();
        int firstFullData = rows.FindIndex(from, row => IsData(row) && row.Count >= shape.Width && IsFull(row));
        int end = firstFullData < 0 ? rows.Count : firstFullData;
        int top = -1;
        for (int index = from; index < end; index++)
        {
            var row = rows[index];
            if (top >= 0)
            {
                top = IsFull(row) && ReplacesAsHeader(row, rows[top]) ? index : top;
                continue;
            }

            bool isSparseData = IsData(row) && row.Count == shape.Width && !rows[index..end].Exists(IsFullRowOfText);
            if (isSparseData || IsFull(row))
            {
                top = index;
            }
        }

        return top >= 0 ? top : Math.Max(0, firstFullData);
    }

    /// <summary>Passes a block of "name, value" lines that a blank line and a header follow.</summary>
    private int SkipSettings()
    {
        for (int index = 1; index + 1 < Math.Min(rows.Count, LongestPreamble); index++)
        {
            bool followsSetting = rows[index - 1].Filled <= 2 && rows[index - 1].IsText(0);
            bool isInUpperHalf = 2 * index <= rows.Count + 2;
            if (!followsSetting || !isInUpperHalf)
            {
                break;
            }

            var row = rows[index];
            bool headsData = IsFullRowOfText(row) && shape.Compare(row).Texts > 0 && IsData(rows[index + 1]);
            bool isRepeated = rows[..index].Exists(row.Repeats);
            if (row.AfterBlank && headsData && !isRepeated)
            {
                return index;
            }
        }

        return 0;
    }

    /// <summary>
    /// Whether a later row of text is the header, and the earlier one a title. Otherwise it is a row with a fault,
    /// which will be named.
    /// </summary>
    private bool ReplacesAsHeader(SampleRow later, SampleRow earlier)
    {
        bool hasTextOverNumbers = !later.HasNumber && shape.Compare(later).Texts > 0;
        bool couldBeHeader = hasTextOverNumbers && !IsUnits(later, earlier) && !HoldsQualifiedNumbers(later);
        bool isNarrower = later.Filled < earlier.Filled && earlier.Count <= shape.Width;
        if (!couldBeHeader || isNarrower || later.Repeats(earlier))
        {
            return false;
        }

        bool earlierIsTitle = earlier.HasNumber || earlier.Count > shape.Width || earlier.Filled < later.Filled;
        bool laterHasNames = Array.Exists(later.Texts, HeaderWords.IsName);
        bool earlierHasNames = earlier.Filled > 1 && Array.TrueForAll(earlier.Texts, HeaderWords.IsName);
        if (earlierIsTitle)
        {
            return true;
        }

        bool replaces = later.AfterBlank || laterHasNames || earlier.IsProse;
        bool isPlain = (later.AfterBlank || laterHasNames) && !earlierHasNames;
        if (replaces && !isPlain)
        {
            Warn(earlier, "was taken for a title, and the next for the header. If that is wrong, give -Skip.");
        }

        return replaces;
    }

    /// <summary>A heading that is merged over both rows stands in the row of units too.</summary>
    private bool IsUnits(SampleRow row, SampleRow header)
    {
        bool IsUnit(string text, int field) =>
            text is "" or "-" || HeaderWords.IsUnit(text) || text == header.Texts.ElementAtOrDefault(field);

        bool hasTextOverNumbers = !row.HasNumber && shape.Compare(row).Texts > 0;
        bool allAreUnits = !row.Texts.Where((text, field) => !IsUnit(text, field)).Any();
        return hasTextOverNumbers && allAreUnits && !row.Repeats(header);
    }

    /// <summary>
    /// Whether the only text where numbers belong is like (12.5) or &lt;0.5, so that the row is data.
    /// </summary>
    private bool HoldsQualifiedNumbers(SampleRow row)
    {
        bool IsTextForNumber(int field) => field < shape.Width && shape.Numeric[field] && row.IsText(field);
        string[] texts = [.. row.Texts.Where((_, field) => IsTextForNumber(field))];
        return texts.Length > 0 && Array.TrueForAll(texts, NumberLookalike.IsQualified);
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
            return options.HasHeader == true && IsData(next) && !CommentMarks.ReadsAsRemark(commented.Texts[0]);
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

        if (HoldsQualifiedNumbers(row) && !Array.Exists(row.Texts, HeaderWords.IsName))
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
