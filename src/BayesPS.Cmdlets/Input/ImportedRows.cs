using System.Runtime.CompilerServices;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>
/// Lets a row from Import-BayesData tell the next command what its properties cannot: the Stan run that it belongs to,
/// and headings that differ only in case. It is not a property, so that Export-Csv and Get-Member do not show it.
/// </summary>
internal static class ImportedRows
{
    private static readonly ConditionalWeakTable<object, RowSource> Sources = [];

    /// <summary>The source that a file's rows have once they are piped; null if their properties say it all.</summary>
    public static RowSource? SourceFor(Table table)
    {
        var file = table.Origins.Sources[0];
        var headings = table.Columns
            .Where(column => column.Heading != column.Name)
            .ToDictionary(column => column.Name, column => column.Heading);
        if (file.Stan is null && headings.Count == 0)
        {
            return null;
        }

        return new(file.Path, $"the rows piped from {file.Name}", "Row") { Stan = file.Stan, Headings = headings };
    }

    public static void Mark(PSObject row, RowSource source) => Sources.Add(row, source);

    public static RowSource? SourceOf(object row) => Sources.TryGetValue(row, out var source) ? source : null;
}
