namespace BayesPS.Data;

/// <summary>Where a table's rows came from: their numbers in the pipeline, or their lines in a file.</summary>
/// <param name="numbers">Each row's number in its source.</param>
/// <param name="sources">The sources, each once.</param>
/// <param name="sourceOfRow">Each row's index in <paramref name="sources"/>; null when there is one source.</param>
internal sealed class RowOrigins(long[] numbers, RowSource[] sources, int[]? sourceOfRow = null)
{
    public int Count => numbers.Length;

    public RowSource[] Sources => sources;

    private long[] Numbers => numbers;

    public static RowOrigins Join(IReadOnlyList<RowOrigins> parts)
    {
        RowSource[] all = [.. parts.SelectMany(part => part.Sources).Distinct()];
        long[] joined = new long[parts.Sum(part => part.Count)];
        int[]? indices = all.Length > 1 ? new int[joined.Length] : null;
        int offset = 0;
        foreach (var part in parts)
        {
            part.Numbers.CopyTo(joined, offset);
            if (indices is not null)
            {
                int[] moved = Array.ConvertAll(part.Sources, source => Array.IndexOf(all, source));
                for (int row = 0; row < part.Count; row++)
                {
                    indices[offset + row] = moved[part.SourceOf(row)];
                }
            }

            offset += part.Count;
        }

        return new(joined, all, indices);
    }

    /// <summary>The row's index in <see cref="Sources"/>.</summary>
    public int SourceOf(int row) => sourceOfRow is null ? 0 : sourceOfRow[row];

    /// <summary>The row's number in its source.</summary>
    public long NumberOf(int row) => numbers[row];

    /// <summary>The full path of the file that a row came from, or null if it was piped.</summary>
    public string? File(int row) => sources[SourceOf(row)].Path;

    /// <summary>The run of Stan that wrote a row, whether it came by path or through Import-BayesData.</summary>
    public StanOutput? Stan(int row) => sources[SourceOf(row)].Stan;

    /// <summary>"Row 14", or "Line 15 of sites.csv".</summary>
    public string Locate(int row) => sources[SourceOf(row)].Locate(numbers[row]);

    public RowOrigins Take(int[] rows) =>
        new(Pick(numbers, rows), sources, sourceOfRow is null ? null : Pick(sourceOfRow, rows));

    internal static T[] Pick<T>(T[] items, int[] rows)
    {
        var picked = new T[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            picked[row] = items[rows[row]];
        }

        return picked;
    }
}
