namespace BayesPS.Cmdlets;

/// <summary>Prepares the user's columns to go out beside a command's results.</summary>
internal static class InputColumns
{
    private const string Prefix = "Input";

    /// <summary>
    /// The columns under names that no result has: Latent becomes InputLatent, or InputInputLatent if that is taken
    /// too.
    /// </summary>
    public static CarriedColumn[] Beside(IReadOnlyList<CarriedColumn> columns, IEnumerable<string> results)
    {
        var reserved = results.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var taken = reserved.Concat(columns.Select(column => column.Name)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. columns.Select(column => reserved.Contains(column.Name) ? Rename(column, taken) : column)];
    }

    private static CarriedColumn Rename(CarriedColumn column, HashSet<string> taken)
    {
        string name = Prefix + column.Name;
        while (!taken.Add(name))
        {
            name = Prefix + name;
        }

        return column with { Name = name };
    }
}
