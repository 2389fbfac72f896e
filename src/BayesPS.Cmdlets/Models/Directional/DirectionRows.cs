using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Dresses the rows of the direction commands: their views, and the user's columns beside the results.</summary>
internal static class DirectionRows
{
    /// <summary>Gives a row the view that shows latitude and longitude, or its group, where it has them.</summary>
    public static object WithView(object row, string typeName, bool geographic, string? group) =>
        DefaultView.Apply(row, typeName, geographic ? "Place" : null, group);

    public static IEnumerable<(string Name, object? Value)> GroupCell(BayesFit fit) => fit.Group is null ? [] : [("Group", fit.Group)];

    /// <summary>The direction that a row stands for, under names that every direction command looks for first.</summary>
    public static (string Name, object? Value)[] ObservedCells(Direction? observed, bool geographic) => geographic
        ? [("ObservedLatitude", observed?.Inclination), ("ObservedLongitude", observed?.Longitude)]
        : [("ObservedDeclination", observed?.Declination), ("ObservedInclination", observed?.Inclination)];

    /// <summary>The user's columns, of which any that shares a result's name becomes Input and that name.</summary>
    public static CarriedColumn[] Beside(IReadOnlyList<CarriedColumn> columns, IEnumerable<string> results, BayesFit fit)
    {
        CarriedColumn[] kept = [.. columns.Where(column => !RepeatsGroup(column))];
        return InputColumns.Beside(kept, results.Concat(GroupCell(fit).Select(cell => cell.Name)));

        bool RepeatsGroup(CarriedColumn column) => fit.Group is not null && column.Name.Equals("Group", StringComparison.OrdinalIgnoreCase)
            && column.Values.All(value => FormattableString.Invariant($"{value}") == fit.Group);
    }
}
