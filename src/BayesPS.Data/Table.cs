namespace BayesPS.Data;

/// <summary>Columns of one length, whose rows remember where they came from.</summary>
internal sealed class Table(IReadOnlyList<Column> columns, RowOrigins origins, bool hasHeader = true)
{
    public IReadOnlyList<Column> Columns => columns;

    public RowOrigins Origins => origins;

    public int RowCount => origins.Count;

    /// <summary>False when the names are ours: <c>Value</c> for a lone column, else <c>Column1</c>, <c>Column2</c>…</summary>
    public bool HasHeader => hasHeader;

    /// <summary>Stacks batches that have the first one's columns.</summary>
    public static Table Join(IReadOnlyList<Table> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        var joined = RowOrigins.Join([.. parts.Select(part => part.Origins)]);
        return new([.. parts[0].Columns.Select(column => Column.Join([.. parts.Select(part => part.Require(column.Name))], joined))], joined, parts[0].HasHeader);
    }

    /// <summary>The column of that name, whatever its case and outer spaces.</summary>
    public Column? Find(string name) =>
        columns.FirstOrDefault(column => column.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    public Column Require(string name) =>
        Find(name) ?? throw new DataException("ColumnNotFound", $"No column '{name}'. The columns are {string.Join(", ", columns.Select(column => column.Name))}.");

    /// <summary>The named column or, with no name, the only one that <paramref name="fits"/>; else an error that asks for <paramref name="parameter"/>.</summary>
    public Column Choose(string? name, string parameter, Func<Column, bool> fits)
    {
        if (name is not null)
        {
            return Require(name);
        }

        var fitting = columns.Count == 1 ? columns : [.. columns.Where(fits)];
        return fitting.Count == 1
            ? fitting[0]
            : throw new DataException("ColumnNotChosen", $"Name the column to use with -{parameter}. The columns are {string.Join(", ", columns.Select(column => column.Name))}.");
    }

    public Table Take(int[] rows)
    {
        var taken = origins.Take(rows);
        return new([.. columns.Select(column => column.Take(rows, taken))], taken, hasHeader);
    }
}
