using System.Runtime.CompilerServices;

namespace BayesPS.Cmdlets;

/// <summary>Makes rows whose columns depend on the user's data.</summary>
internal static class OpenRow
{
    /// <summary>
    /// A custom object, with <paramref name="typeName"/> for its default view. Of two columns with one name, the later
    /// stays.
    /// </summary>
    public static PSObject Create(string? typeName, IEnumerable<(string Name, object? Value)> cells)
    {
        var row = Empty(cells.TryGetNonEnumeratedCount(out int columns) ? columns : 0);
        if (typeName is not null)
        {
            row.TypeNames.Insert(0, typeName);
        }

        foreach (var (name, value) in cells)
        {
            // Checking a name costs more than adding it, and only those that begin with PS can be reserved.
            bool mayBeReserved = name.StartsWith("PS", StringComparison.OrdinalIgnoreCase);
            row.Properties.Add(new PSNoteProperty(name, value), preValidated: !mayBeReserved);
        }

        return row;
    }

    /// <summary>
    /// A custom object with room for its columns. This public constructor of PowerShell 7 is not in the library that we
    /// compile against; the plain one enters every row in a global weak table, which is slow for many rows.
    /// </summary>
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    public static extern PSObject Empty(int columns);
}
