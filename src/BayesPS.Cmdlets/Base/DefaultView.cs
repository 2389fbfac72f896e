namespace BayesPS.Cmdlets;

/// <summary>
/// Chooses a row's default view: a named variant of its type's, and with a Group column if it belongs to a group.
/// </summary>
internal static class DefaultView
{
    public static object Apply(object row, string? variant = null) =>
        Apply(row, row.GetType().FullName!, variant ?? (row as IViewedRow)?.View, (row as IGroupedRow)?.Group);

    /// <summary>The same for a row that does not tell its own type or group.</summary>
    public static object Apply(object row, string typeName, string? variant, string? group)
    {
        if (variant is null && group is null)
        {
            return row;
        }

        var wrapped = PSObject.AsPSObject(row);
        string variantSuffix = variant is null ? "" : "#" + variant;
        string groupSuffix = group is null ? "" : "#Grouped";
        wrapped.TypeNames.Insert(0, typeName + variantSuffix + groupSuffix);
        return wrapped;
    }
}
