namespace BayesPS.Data;

/// <summary>The worksheets of a workbook, in either of Excel's formats. One sheet is read at a time.</summary>
internal interface IWorksheets : IDisposable
{
    IReadOnlyList<Sheet> Sheets { get; }

    /// <summary>The rows that hold a value, from the top.</summary>
    IEnumerable<SheetRow> ReadRows(Sheet sheet);

    IEnumerable<MergedRange> ReadMergedRanges(Sheet sheet);
}

internal sealed record Sheet(int Index, string Name, bool IsVisible);

/// <summary>A row, numbered from 1, with the cells that hold values.</summary>
internal sealed record SheetRow(long Number, bool IsHidden, List<SheetCell> Cells)
{
    /// <summary>How many of its formulas were saved without a value.</summary>
    public int UncalculatedFormulas { get; init; }
}

/// <summary>A value, and its column from 0.</summary>
internal readonly record struct SheetCell(int Column, object Value)
{
    public static bool IsBlank(object? value) => value is null || (value is string text && text.IsWhiteSpace());
}

/// <summary>The first column of a merged range, and its rows.</summary>
internal readonly record struct MergedRange(int Column, long FirstRow, long LastRow);
