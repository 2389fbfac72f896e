using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Gives the rows of the direction commands their views, and the user's columns beside the results.</summary>
internal static class DirectionRows
{
    /// <summary>Gives a row the view that shows latitude and longitude, or its group, where it has them.</summary>
    public static object WithView(IGroupedRow row, bool geographic) =>
        WithView(row, row.GetType().FullName!, geographic, row.Group);

    /// <summary>The same for a row that does not tell its own type or group.</summary>
    public static object WithView(object row, string typeName, bool geographic, string? group) =>
        DefaultView.Apply(row, typeName, geographic ? "Place" : null, group);

    public static IEnumerable<(string Name, object? Value)> GroupCell(string? group) =>
        group is null ? [] : [("Group", group)];

    /// <summary>A row's own direction, under the names that every direction command looks for first.</summary>
    public static (string Name, object? Value)[] ObservedCells(Direction? observed, bool geographic) => geographic
        ? [("ObservedLatitude", observed?.Inclination), ("ObservedLongitude", observed?.Longitude)]
        : [("ObservedDeclination", observed?.Declination), ("ObservedInclination", observed?.Inclination)];

    public static IEnumerable<(string Name, object? Value)> CarriedCells(CarriedColumn[] columns, int row) =>
        columns.Select(column => (column.Name, column.Values[row]));

    /// <summary>The user's columns, of which any that shares a result's name becomes Input and that name.</summary>
    public static CarriedColumn[] Beside(
        IReadOnlyList<CarriedColumn> columns, IEnumerable<(string Name, object? Value)> results, string? group)
    {
        CarriedColumn[] kept = [.. columns.Where(column => !RepeatsGroup(column))];
        return InputColumns.Beside(kept, results.Concat(GroupCell(group)).Select(cell => cell.Name));

        bool RepeatsGroup(CarriedColumn column) => group is not null
            && column.Name.Equals("Group", StringComparison.OrdinalIgnoreCase)
            && column.Values.All(value => FormattableString.Invariant($"{value}") == group);
    }
}
