using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Turns PowerShell's values and properties into cells.</summary>
internal static class PropertyCells
{
    public static Cell Of(object? value)
    {
        // Remoting sends an enum as its number, wrapped with its name.
        if (value is PSObject { BaseObject: int } wrapped && wrapped.TypeNames.Contains("Deserialized.System.Enum"))
        {
            return Cell.Of(wrapped.ToString());
        }

        return Cell.Of(PipedRows.Unwrap(value));
    }

    public static Cell Read(PSPropertyInfo property)
    {
        try
        {
            return property.IsGettable ? Of(property.Value) : default;
        }
        catch (ExtendedTypeSystemException failure)
        {
            return Unreadable(failure.InnerException?.Message ?? failure.Message);
        }
    }

    /// <summary>A cell that is an error only if its column is used.</summary>
    public static Cell Unreadable(string reason) => new(CellKind.Unreadable, 0, reason);
}
