using System.Globalization;
using BayesPS.Data;

namespace BayesPS;

/// <summary>Turns a table's columns into the plain ones that a result carries.</summary>
internal static class CarriedColumns
{
    extension(CarriedColumn)
    {
        public static CarriedColumn[] From(Table table) => [.. table.Columns.Select(Carry)];
    }

    private static CarriedColumn Carry(Column column) => new(column.Name, [.. column.ToValues().Select(Plain)]);

    private static object? Plain(object? value) => value switch
    {
        null or string or int or long or double or bool => value,
        DateTime time => time.ToString("o", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
