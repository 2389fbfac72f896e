using BayesPS.Data;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Leaves out the rows of a MagIC table that its authors would not count, with a warning a kind.</summary>
/// <param name="keep">The values of -KeepMagic.</param>
/// <param name="groupBy">The column of groups, within each of which a site may appear once.</param>
/// <param name="warn">Writes a warning.</param>
internal sealed class MagicScreen(string[] keep, string? groupBy, Action<string> warn)
{
    /// <summary>Two directions that agree to this many decimals are the same.</summary>
    private const int Decimals = 9;

    private bool KeepsPlanes => Keeps("Planes");

    /// <summary>The rows that count, without the poles of planes.</summary>
    public Table Lines(Table table, DirectionColumns columns)
    {
        var rows = WithoutRepeats(WithoutRejected(table), columns);
        const string Remedy = "Only a Fisher mean can use them. -KeepMagic Planes takes them as directions.";
        return RowExclusion.Apply(rows, Planes(rows, columns), "with the pole of a plane", Remedy, warn);
    }

    /// <summary>The rows that count, for a command that takes planes as great circles.</summary>
    public Table LinesAndPlanes(Table table, DirectionColumns columns)
    {
        var rows = WithoutRepeats(WithoutRejected(table), columns);
        bool[] planes = Planes(rows, columns);
        if (planes.Contains(true))
        {
            warn($"Took {RowExclusion.Describe(rows, planes, "with the pole of a plane")} as great circles on which "
                + "the direction lies. -KeepMagic Planes takes the poles as directions.");
        }

        return rows;
    }

    /// <summary>Whether each row is to be read as the pole of a plane.</summary>
    public bool[] Planes(Table rows, DirectionColumns columns)
    {
        if (KeepsPlanes || columns.Geographic)
        {
            return new bool[rows.RowCount];
        }

        var used = columns.In(rows);
        return [.. MagicTable.Planes(rows).Select((plane, row) => plane && !used.Any(each => each.IsMissing(row)))];
    }

    private bool Keeps(string kind) => keep.Contains(kind, StringComparer.OrdinalIgnoreCase);

    private Table WithoutRejected(Table table)
    {
        bool[] rejected = new bool[table.RowCount];
        foreach (var flags in Keeps("Rejected") ? [] : MagicTable.Flags(table))
        {
            foreach (var (row, flag) in flags.ToTexts().Index())
            {
                rejected[row] |= flag is "b" or "B";
            }
        }

        return RowExclusion.Apply(table, rejected, "marked bad", "-KeepMagic Rejected keeps them.", warn);
    }

    private Table WithoutRepeats(Table table, DirectionColumns columns)
    {
        if (Keeps("Repeats") || MagicTable.RecordNames(table) is not { } nameColumn)
        {
            return table;
        }

        string?[] names = nameColumn.ToTexts();
        string?[]? groups = groupBy is null ? null : table.Require(groupBy).ToTexts();
        object?[]? tilts = MagicTable.Tilts(table)?.ToValues();
        var directions = columns.Read(table);
        var seen = new HashSet<(Record, Vector3D)>();
        var records = new HashSet<Record>();
        bool[] repeated = new bool[table.RowCount];
        bool[] differing = new bool[table.RowCount];
        for (int row = 0; row < table.RowCount; row++)
        {
            if (names[row] is { } name && directions[row] is { } direction)
            {
                var record = new Record(name, groups?[row], tilts?[row]);
                repeated[row] = !seen.Add((record, Rounded(direction)));
                differing[row] = !records.Add(record) && !repeated[row];
            }
        }

        if (differing.Contains(true))
        {
            string reason = $"with a further direction for the same '{nameColumn.Name}'";
            warn($"Counted {RowExclusion.Describe(table, differing, reason)}. If they are other components, choose one "
                + "with Where-Object or -GroupBy. -KeepMagic Repeats counts every row without this warning.");
        }

        string repeat = $"repeating an earlier row's '{nameColumn.Name}' and direction";
        return RowExclusion.Apply(table, repeated, repeat, "-KeepMagic Repeats counts them.", warn);
    }

    private static Vector3D Rounded(Direction direction) =>
        new(Math.Round(direction.X, Decimals), Math.Round(direction.Y, Decimals), Math.Round(direction.Z, Decimals));

    private readonly record struct Record(string Name, string? Group, object? Tilt);
}
