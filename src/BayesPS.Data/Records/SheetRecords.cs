namespace BayesPS.Data;

/// <summary>A worksheet's rows as records. The value of cells merged downwards stands in each of their rows.</summary>
/// <param name="sheetRows">The rows that hold values.</param>
/// <param name="merged">The merged ranges.</param>
/// <param name="columns">The sheet's column of each field. A value in any other column is one field too many.</param>
/// <param name="skip">The rows above the first that is wanted.</param>
/// <param name="options">Whether to leave out hidden rows, and where to warn.</param>
internal sealed class SheetRecords(
    IEnumerable<SheetRow> sheetRows, List<MergedRange> merged, int[] columns, long skip, ReadOptions options)
    : RecordReader
{
    private readonly IEnumerator<SheetRow> rows = sheetRows.GetEnumerator();
    private readonly ILookup<long, MergedRange> rangesByFirstRow =
        merged.Where(range => range.LastRow > range.FirstRow).ToLookup(range => range.FirstRow);

    private readonly List<(SheetCell Cell, long LastRow)> openRanges = [];
    private readonly bool omitsHidden = options.Omit.HasFlag(Omitted.HiddenRows);
    private readonly LineTally hidden = new();
    private readonly LineTally filled = new();
    private readonly LineTally uncalculated = new();
    private readonly object?[] values = new object?[columns.Length + 1];
    private int? strayColumn;

    public override long Line => rows.Current.Number;

    public override int Count => strayColumn is null ? columns.Length : columns.Length + 1;

    public override bool Read()
    {
        while (rows.MoveNext())
        {
            var row = rows.Current;
            OpenRanges(row);
            if (row.Number <= skip)
            {
                continue;
            }

            if (row.IsHidden)
            {
                hidden.Add(row.Number);
            }

            if (!(row.IsHidden && omitsHidden))
            {
                Place(row);
                return true;
            }
        }

        return false;
    }

    public override bool IsEmpty(int field) => values[field] is null;

    public override string GetText(int field) => values[field] as string ?? GetCell(field).Text ?? "";

    public override Cell GetCell(int field) => Cell.Of(values[field]);

    public override string? ColumnLetters(int field)
    {
        string letters = "";
        int column = field < columns.Length ? columns[field] : strayColumn.GetValueOrDefault();
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / 26)
        {
            letters = (char)('A' + ((rest - 1) % 26)) + letters;
        }

        return letters;
    }

    /// <summary>Tells of the rows read so far that are not as a user sees them.</summary>
    public void Report(RowSource source)
    {
        if (omitsHidden)
        {
            hidden.Tell(options.Explain, source, "is hidden, and was left out");
        }
        else
        {
            hidden.Tell(
                options.Warn,
                source,
                "is hidden, by a filter or by hand, but was kept",
                "To leave out hidden rows, give -Omit HiddenRows.");
        }

        filled.Tell(
            options.Warn,
            source,
            "has a cell that is merged with the one above it, and was given its value",
            "To read such cells as missing, give -Keep MergedCells.");
        uncalculated.Tell(
            options.Warn,
            source,
            "has a formula that was saved without its value, and counts it as missing",
            "Open the workbook in a spreadsheet, and save it again.");
    }

    public override void Dispose()
    {
        rows.Dispose();
        base.Dispose();
    }

    private void OpenRanges(SheetRow row)
    {
        if (rangesByFirstRow.Count == 0)
        {
            return;
        }

        openRanges.RemoveAll(range => range.LastRow < row.Number);
        foreach (var range in rangesByFirstRow[row.Number])
        {
            int anchor = row.Cells.FindIndex(cell => cell.Column == range.Column);
            if (anchor >= 0)
            {
                openRanges.Add((row.Cells[anchor], range.LastRow));
            }
        }
    }

    private void Place(SheetRow row)
    {
        Array.Clear(values);
        strayColumn = null;
        foreach (var cell in row.Cells)
        {
            TrySet(cell);
        }

        bool tookMergedValue = false;
        foreach (var range in openRanges)
        {
            tookMergedValue |= TrySet(range.Cell);
        }

        if (tookMergedValue)
        {
            filled.Add(row.Number);
        }

        if (row.UncalculatedFormulas > 0)
        {
            uncalculated.Add(row.Number);
        }
    }

    private bool TrySet(SheetCell cell)
    {
        int field = Array.BinarySearch(columns, cell.Column);
        if (field < 0)
        {
            field = columns.Length;
            strayColumn ??= cell.Column;
        }

        bool wasEmpty = values[field] is null;
        values[field] ??= cell.Value;
        return wasEmpty;
    }
}
