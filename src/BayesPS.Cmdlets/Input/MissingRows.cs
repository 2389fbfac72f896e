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
            else
            {
                count++;
                if (count <= RowsNamed)
                {
                    first.Add(table.Origins.Locate(row));
                }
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

        string noun = count == 1 ? "row" : "rows";
        string ending = count > RowsNamed ? ", …" : ".";
        string warning = $"Dropped {count} {noun} with a missing value: {string.Join(", ", first)}{ending}";
        first.Clear();
        count = 0;
        return warning;
    }
}
