namespace BayesPS.Cmdlets;

/// <summary>Chooses a row's default view: a named variant of its type's, and with a Group column if it belongs to a group.</summary>
internal static class DefaultView
{
    public static object Apply(object row, string? variant = null)
    {
        string suffix = (variant is null ? "" : "#" + variant) + (row is IGroupedRow { Group: not null } ? "#Grouped" : "");
        if (suffix.Length == 0)
        {
            return row;
        }

        var wrapped = PSObject.AsPSObject(row);
        wrapped.TypeNames.Insert(0, row.GetType().FullName + suffix);
        return wrapped;
    }
}
