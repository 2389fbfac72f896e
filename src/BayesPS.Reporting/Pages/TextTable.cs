namespace BayesPS.Reporting;

/// <summary>A table of finished text.</summary>
/// <param name="Caption">What the rows are, and what the columns mean.</param>
internal sealed record TextTable(string Caption, IReadOnlyList<TextColumn> Columns, IReadOnlyList<string[]> Rows)
{
    /// <summary>The number of rows before any were left out.</summary>
    public long Total { get; init; } = Rows.Count;

    /// <summary>Says which rows are left out, if any are.</summary>
    public string? Omission =>
        Total > Rows.Count
            ? $"Only the first {Wording.Whole(Rows.Count)} of {Wording.Count(Total, "row")} are shown."
            : null;

    /// <summary>A row for each item. A column that is null, or has nothing in it, is dropped.</summary>
    public static TextTable Of<T>(
        string caption,
        IEnumerable<T> items,
        params (TextColumn? Column, Func<T, string> Cell)[] columns)
    {
        T[] rows = [.. items];
        var filled = columns.Where(column => column.Column is not null)
            .Select(column => (Column: column.Column!, Cells: Array.ConvertAll(rows, row => column.Cell(row))))
            .Where(column => column.Cells.Any(cell => cell is not ("" or Wording.Absent)))
            .ToArray();
        var cells = rows.Select((_, row) => Array.ConvertAll(filled, column => column.Cells[row]));
        return new(caption, [.. filled.Select(column => column.Column)], [.. cells]);
    }

    public TextTable Limit(int rows) => this with { Rows = [.. Rows.Take(rows)] };
}

/// <summary>A column's heading. Numbers are set to the right.</summary>
internal sealed record TextColumn(string Name, bool HoldsNumbers)
{
    public static TextColumn Words(string name) => new(name, false);

    public static TextColumn Numbers(string name) => new(name, true);
}
