using System.Collections;
using System.Data;
using System.Text.RegularExpressions;
using BayesPS.Engine;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>Reads piped objects for the reporting assembly, which knows nothing of PowerShell.</summary>
internal static partial class PipedResults
{
    /// <summary>
    /// The objects in a value, however its lists are nested: <c>$fits, $rows</c> is a list of two lists.
    /// </summary>
    public static IEnumerable<PSObject> Unroll(object? value, int depth = 0)
    {
        const int MaxDepth = 8;
        var item = value is null ? null : PSObject.AsPSObject(value);
        return item?.BaseObject switch
        {
            null => [],
            DataTable table => table.Rows.Cast<DataRow>().Select(PSObject.AsPSObject),
            IEnumerable list and not (string or IDictionary or System.Xml.XmlNode) when depth < MaxDepth =>
                list.Cast<object?>().SelectMany(element => Unroll(element, depth + 1)),
            _ => [FitTransport.Revive(item)],
        };
    }

    /// <summary>Files the engine's result behind a row, and says whether there was one.</summary>
    public static bool TryAddResult(ResultCollector collector, PSObject item)
    {
        if (item.BaseObject is not IResultRow row)
        {
            return false;
        }

        collector.Add(row.Result, row.ReportContext);
        return true;
    }

    public static void AddRow(ResultCollector collector, PSObject item)
    {
        string[] types = [.. item.TypeNames.Select(name => Decoration().Replace(name, ""))];
        string kind = Array.Find(types, OurRow().IsMatch) ?? types.FirstOrDefault("");
        if (kind.StartsWith("Microsoft.PowerShell.Commands.Internal.Format.", StringComparison.Ordinal))
        {
            throw new BayesException(
                "FormattedInput",
                "The input was already formatted for the screen. Leave out Format-Table or Format-List; "
                    + "Select-Object chooses columns.");
        }

        switch (item.BaseObject)
        {
            case IDictionary dictionary:
                var cells = dictionary.Keys.Cast<object>()
                    .DistinctBy(key => key.ToString())
                    .ToDictionary(key => key.ToString() ?? "", key => dictionary[key]);
                // A plain hashtable's order changes from one process to the next.
                string[] keys = dictionary is Hashtable
                    ? [.. cells.Keys.Order(StringComparer.OrdinalIgnoreCase)]
                    : [.. cells.Keys];
                collector.AddRow(kind, null, keys, name => PipedRows.Unwrap(cells[name]));
                break;
            case DataRow row:
                string[] columns = [.. row.Table.Columns.Cast<DataColumn>().Select(column => column.ColumnName)];
                collector.AddRow(kind, null, columns, name => row[name]);
                break;
            case IConvertible or IFormattable:
                collector.AddRow("Value", null, ["Value"], _ => item.BaseObject);
                break;
            default:
                string[] names = ColumnNames(item);
                if (names.Length > 0)
                {
                    collector.AddRow(kind, Heading(kind), names, name => Read(item, name));
                }
                else
                {
                    collector.AddRow(kind, Heading(kind), ["Value"], _ => item.ToString());
                }

                break;
        }
    }

    /// <summary>
    /// BayesPS.SpeciesPrediction becomes "Species predictions". Other rows are known by their columns.
    /// </summary>
    private static string? Heading(string kind)
    {
        if (OurRow().Match(kind) is not { Success: true } ours)
        {
            return null;
        }

        string words = WordStart().Replace(ours.Groups["name"].Value, letter => " " + letter.Value.ToLowerInvariant());
        return (words + "s").Replace("ys", "ies", StringComparison.Ordinal);
    }

    /// <summary>
    /// The properties that PowerShell shows by default, where a type names them, as files and processes do; otherwise
    /// all.
    /// </summary>
    private static string[] ColumnNames(PSObject item) =>
        item.Members["PSStandardMembers"] is PSMemberSet standard
            && standard.Members["DefaultDisplayPropertySet"] is PSPropertySet shown
            ? [.. shown.ReferencedPropertyNames]
            : [.. item.Properties.Where(property => property.IsGettable).Select(property => property.Name)];

    private static object? Read(PSObject item, string name)
    {
        try
        {
            return PipedRows.Unwrap(item.Properties[name]?.Value);
        }
        catch (GetValueException)
        {
            // As in Export-Csv, a property that cannot be read is an empty cell.
            return null;
        }
    }

    [GeneratedRegex(@"^BayesPS\.(?:Bayes|Vmf|Sglmm)?(?<name>\w+)$")]
    private static partial Regex OurRow();

    // What remoting, Select-Object and our own views add to a type's name.
    [GeneratedRegex(@"^(?:Deserialized\.|Selected\.)+|#.*")]
    private static partial Regex Decoration();

    [GeneratedRegex("(?<=[a-z])[A-Z]")]
    private static partial Regex WordStart();
}
