using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Leaves rows out of a table, and says which.</summary>
internal static class RowExclusion
{
    private const int RowsNamed = 5;

    /// <summary>The table without the marked rows, after one warning; an error if no row would be left.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="excluded">Whether to leave out each.</param>
    /// <param name="reason">What follows "Left out 3 rows".</param>
    /// <param name="remedy">The sentence that says how to keep them.</param>
    /// <param name="warn">Writes a warning.</param>
    public static Table Apply(Table table, bool[] excluded, string reason, string remedy, Action<string> warn)
    {
        if (!excluded.Contains(true))
        {
            return table;
        }

        int[] kept = [.. Enumerable.Range(0, table.RowCount).Where(row => !excluded[row])];
        string message = $"Left out {Describe(table, excluded, reason)}. {remedy}";
        if (kept.Length == 0)
        {
            throw new DataException("NoRows", $"No row is left. {message}");
        }

        warn(message);
        return table.Take(kept);
    }

    /// <summary>"2 rows marked bad (Row 3, Row 9)".</summary>
    public static string Describe(Table table, bool[] marked, string reason)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => marked[row])];
        string first = string.Join(", ", rows.Take(RowsNamed).Select(table.Origins.Locate));
        string more = rows.Length > RowsNamed ? ", …" : "";
        return $"{rows.Length} {(rows.Length == 1 ? "row" : "rows")} {reason} ({first}{more})";
    }
}
