using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Drops incomplete rows and counts them for a single warning.</summary>
internal sealed class MissingRows
{
    private const int RowsNamed = 5;

    private readonly List<string> first = [];
    private long count;

    public Table Drop(Table table, Column[] used)
    {
        if (!Array.Exists(used, column => column.HasMissing))
        {
            return table;
        }

        var kept = new List<int>(table.RowCount);
        for (int row = 0; row < table.RowCount; row++)
        {
            bool complete = true;
            foreach (var column in used)
            {
                complete &= !column.IsMissing(row);
            }

            if (complete)
            {
                kept.Add(row);
            }
            else if (count++ < RowsNamed)
            {
                first.Add(table.Origins.Locate(row));
            }
        }

        return table.Take([.. kept]);
    }

    public string? TakeWarning()
    {
        if (count == 0)
        {
            return null;
        }

        string warning = $"Dropped {count} {(count == 1 ? "row" : "rows")} with a missing value: {string.Join(", ", first)}{(count > RowsNamed ? ", …" : ".")}";
        first.Clear();
        count = 0;
        return warning;
    }
}
