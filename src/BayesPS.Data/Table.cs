namespace BayesPS.Data;

/// <summary>
/// Columns of one length, whose rows remember where they came from. Safe to read from several threads.
/// </summary>
/// <param name="columns">The columns that are held.</param>
/// <param name="origins">Where each row came from.</param>
/// <param name="hasHeader">Whether the names are the user's.</param>
/// <param name="names">Every column that the source has, held or not.</param>
internal sealed class Table(
    IReadOnlyList<Column> columns, RowOrigins origins, bool hasHeader, IReadOnlyList<string> names)
{
    public IReadOnlyList<Column> Columns => columns;

    public RowOrigins Origins => origins;

    public int RowCount => origins.Count;

    /// <summary>
    /// False when the names are ours: <c>Value</c> for a lone column, else <c>Column1</c>, <c>Column2</c>…
    /// </summary>
    public bool HasHeader => hasHeader;

    /// <summary>The names of all the source's columns, including those that are not held.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>Stacks batches. A column that a batch lacks is missing in its rows.</summary>
    public static Table Join(IReadOnlyList<Table> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        var joined = RowOrigins.Join([.. parts.Select(part => part.Origins)]);
        var pieces = new OrderedDictionary<string, Column?[]>(StringComparer.OrdinalIgnoreCase);
        for (int part = 0; part < parts.Count; part++)
        {
            foreach (var column in parts[part].Columns)
            {
                if (!pieces.TryGetValue(column.Name, out var stack))
                {
                    stack = new Column?[parts.Count];
                    pieces.Add(column.Name, stack);
                }

                stack[part] = column;
            }
        }

        string[] allNames = [.. parts.SelectMany(part => part.Names).Distinct(StringComparer.OrdinalIgnoreCase)];
        Column[] stacked = [.. pieces.Select(piece => Column.Join(piece.Key, piece.Value, parts, joined))];
        return new(stacked, joined, parts[0].HasHeader, allNames);
    }

    /// <summary>The column that best answers to a name, whatever its case, accents, spaces and unit.</summary>
    public Column? Find(string name)
    {
        Column? best = null;
        Column? tied = null;
        int least = ColumnNames.NoMatch;
        foreach (var column in columns)
        {
            int distance = ColumnNames.Distance(column.Name, name);
            if (column.Heading != column.Name)
            {
                distance = Math.Min(distance, ColumnNames.Distance(column.Heading, name));
            }

            if (distance < least)
            {
                best = column;
                tied = null;
                least = distance;
            }
            else if (distance == least && best is not null)
            {
                tied = column;
            }
        }

        if (tied is not null)
        {
            throw new DataException(
                "AmbiguousColumn",
                $"'{name}' could be the column '{best?.Heading}' or '{tied.Heading}'. Name it exactly.");
        }

        return best;
    }

    public Column Require(string name) =>
        Find(name) ?? throw new DataException("ColumnNotFound", $"No column '{name}'. {ListColumns()}");

    /// <summary>
    /// The named column or, with no name, the only one that <paramref name="fits"/>; else an error that asks for
    /// <paramref name="parameter"/>.
    /// </summary>
    public Column Choose(string? name, string parameter, Func<Column, bool> fits)
    {
        if (name is not null)
        {
            return Require(name);
        }

        bool isStan = origins.Sources is [{ Stan: not null }, ..];
        bool allCount = columns.Count == 1 || isStan;
        List<Column> candidates = [.. columns.Where(column => allCount || !IsBookkeeping(column.Name))];
        var fitting = candidates.Count == 1 ? candidates : candidates.FindAll(column => fits(column));

        // One mistyped cell among the measurements must not hand the choice to a column of serial numbers.
        bool HasAlternative(Column chosen) =>
            chosen.HoldsNumbers && candidates.Exists(other => other != chosen && other.MayBeMeantInsteadOf(chosen));

        return fitting is [var only] && !HasAlternative(only)
            ? only
            : throw new DataException("ColumnNotChosen", $"Name the column to use with -{parameter}. {ListColumns()}");
    }

    /// <summary>The sentence that ends an error about a column.</summary>
    public string ListColumns() => $"The columns are {ColumnNames.List(names)}.";

    /// <summary>The same rows with one more column.</summary>
    public Table With(Column column) => new([.. columns, column], origins, hasHeader, [.. names, column.Name]);

    public Table Take(int[] rows)
    {
        var taken = origins.Take(rows);
        return new([.. columns.Select(column => column.Take(rows, taken))], taken, hasHeader, names);
    }

    // Import-Csv calls R's unnamed first column H1, and remoting adds the computer's name.
    public static bool IsBookkeeping(string name) => name is ColumnNames.RowName or "H1" or "PSComputerName";
}
