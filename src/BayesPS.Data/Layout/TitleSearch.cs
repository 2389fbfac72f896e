namespace BayesPS.Data;

/// <summary>Finds where the titles and settings at the top of a sample end, and its table begins.</summary>
internal sealed class TitleSearch(SampleShape shape, Dialect dialect, Action<SampleRow, string> warn)
{
    private const int MaxPreambleRows = 40;

    private readonly List<SampleRow> rows = shape.Rows;

    /// <summary>The index in the shape's rows of the header or, if there is none, the first row of data.</summary>
    public int FindTop() => shape.HasNumbers ? FindTopOfNumbers() : FindTopOfLabels();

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

    /// <summary>Whether a row is wide enough to be the header or a row of the table, rather than a title.</summary>
    private bool IsFull(SampleRow row)
    {
        // "Units: mm" is a caption, though as wide as a lone column.
        bool isLoneColumn = shape.Used == 1 && shape.HasNumbers;
        bool isCaption = row.Texts[0].Contains(": ", StringComparison.Ordinal);
        if (isLoneColumn && isCaption && row.Line < rows.Find(shape.IsData)?.Line)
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

    private int FindTopOfLabels()
    {
        int first = Math.Max(0, rows.FindIndex(IsFull));
        bool isSetApart = first + 2 < rows.Count && rows[first + 1].AfterBlank && !rows[first + 2].AfterBlank;
        return isSetApart && rows[first].IsProse ? first + 1 : first;
    }

    private int FindTopOfNumbers()
    {
        int from = SkipSettings();
        int firstFullData = rows.FindIndex(from, row => shape.IsData(row) && row.Count >= shape.Width && IsFull(row));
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

            bool fitsTable = shape.IsData(row) && row.Count == shape.Width;
            bool isSparseData = fitsTable && !rows[index..end].Exists(IsFullRowOfText);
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
        for (int index = 1; index + 1 < Math.Min(rows.Count, MaxPreambleRows); index++)
        {
            bool followsSetting = rows[index - 1].Filled <= 2 && rows[index - 1].IsText(0);
            bool isInUpperHalf = 2 * index <= rows.Count + 2;
            if (!followsSetting || !isInUpperHalf)
            {
                break;
            }

            var row = rows[index];
            bool headsData = IsFullRowOfText(row) && shape.Compare(row).Texts > 0 && shape.IsData(rows[index + 1]);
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
        bool isUnitsOrData = shape.IsUnits(later, earlier) || shape.HoldsQualifiedNumbers(later);
        bool couldBeHeader = hasTextOverNumbers && !isUnitsOrData;
        bool isNarrower = later.Filled < earlier.Filled && earlier.Count <= shape.Width;
        if (!couldBeHeader || isNarrower || later.Repeats(earlier))
        {
            return false;
        }

        bool earlierIsTitle = earlier.HasNumber || earlier.Count > shape.Width || earlier.Filled < later.Filled;
        if (earlierIsTitle)
        {
            return true;
        }

        bool laterLooksLikeHeader = later.AfterBlank || Array.Exists(later.Texts, HeaderWords.IsName);
        bool earlierLooksLikeHeader = earlier.Filled > 1 && Array.TrueForAll(earlier.Texts, HeaderWords.IsName);
        bool replaces = laterLooksLikeHeader || earlier.IsProse;
        bool isCertain = laterLooksLikeHeader && !earlierLooksLikeHeader;
        if (replaces && !isCertain)
        {
            warn(earlier, "was taken for a title, and the next for the header. If that is wrong, give -Skip.");
        }

        return replaces;
    }
}
