namespace BayesPS.Data;

/// <summary>Where a table's rows came from: their numbers in the pipeline, or their lines in a file.</summary>
internal sealed class RowOrigins(long[] numbers, string?[] files)
{
    public int Count => numbers.Length;

    public static RowOrigins Piped(long first, int count) =>
        new([.. Enumerable.Range(0, count).Select(row => first + row)], new string?[count]);

    public static RowOrigins Join(IReadOnlyList<RowOrigins> parts) =>
        new([.. parts.SelectMany(part => part.Numbers)], [.. parts.SelectMany(part => part.Files)]);

    private long[] Numbers => numbers;

    private string?[] Files => files;

    /// <summary>The file that a row came from, or null if it was piped.</summary>
    public string? File(int row) => files[row];

    /// <summary>"Row 14", or "Line 15 of sites.csv".</summary>
    public string Locate(int row) => files[row] is { } file ? $"Line {numbers[row]} of {file}" : $"Row {numbers[row]}";

    public RowOrigins Take(int[] rows) => new([.. rows.Select(row => numbers[row])], [.. rows.Select(row => files[row])]);
}
