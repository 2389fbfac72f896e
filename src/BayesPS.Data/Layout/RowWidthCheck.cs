using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>Checks that a record has its values under the table's headings, and counts those that stop short.</summary>
internal sealed class RowWidthCheck(RecordReader records, TableLayout layout, RowSource source)
{
    private readonly int width = layout.Names.Length;
    private readonly int[] unnamedFields =
        [.. Enumerable.Range(0, layout.Names.Length).Where(field => layout.Names[field] is null)];

    public LineTally ShortRows { get; } = new();

    /// <summary>The error for the current record, or null if it can be a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DataException? FindMisfit() => records.Count == width && unnamedFields.Length == 0 ? null : Compare();

    private DataException? Compare()
    {
        int count = records.Count;
        bool overflows = records.HasValueFrom(width);
        if (overflows && records.ColumnLetters(width) is not null)
        {
            return CellWithoutHeading(width);
        }

        if (overflows || count < Math.Min(width, layout.MinFields))
        {
            return WrongWidth(overflows);
        }

        foreach (int field in unnamedFields)
        {
            if (field < count && !records.IsEmpty(field))
            {
                return CellWithoutHeading(field);
            }
        }

        bool stopsShort = count < width && layout.Names.AsSpan(count).ContainsAnyExcept((string?)null);
        if (stopsShort)
        {
            ShortRows.Add(records.Line);
        }

        return null;
    }

    private DataException WrongWidth(bool overflows)
    {
        string cells = records.Count == 1 ? "1 cell" : $"{records.Count} cells";
        string columns = width == 1 ? "1 column" : $"{width} columns";
        string remedy = overflows
            ? "Quote any cell that holds the delimiter, such as a decimal comma, or give -Delimiter or -Skip."
            : "Fill in the row, with NA for what is missing, or give -Delimiter or -Skip.";
        return new("RaggedRow", $"{source.Locate(records.Line)} has {cells}, but the table has {columns}. {remedy}");
    }

    private DataException CellWithoutHeading(int field)
    {
        string place = records.ColumnLetters(field) is { } letters ? $"column {letters}" : $"cell {field + 1}";
        return new(
            "RaggedRow",
            $"{source.Locate(records.Line)} has {RowSource.Quote(records.GetText(field))} in {place}, "
            + "which has no heading. Name that column, or clear the cell.");
    }
}
