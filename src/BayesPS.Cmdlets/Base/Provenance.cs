using System.Collections;
using System.Globalization;
using System.Management.Automation.Language;

namespace BayesPS.Cmdlets;

/// <summary>Spells out the arguments of a call, so that a report can say how to repeat it.</summary>
internal static class Provenance
{
    /// <summary>An argument with more values than this is data rather than a setting, and is not kept.</summary>
    private const int MaxValues = 400;

    /// <summary>
    /// The arguments that were given to a model's own parameters, as PowerShell source. Data are stood in for by a
    /// variable.
    /// </summary>
    public static Dictionary<string, string> Arguments(PSCmdlet cmdlet)
    {
        var arguments = new Dictionary<string, string>();
        foreach (var (name, value) in cmdlet.MyInvocation.BoundParameters)
        {
            // A lone grouping column is in the fit's context already.
            bool shared = typeof(SamplerCmdlet).GetProperty(name) is not null
                && value is not ColumnList { Selectors: not [{ Expression: null }] };
            if (cmdlet.GetType().GetProperty(name) is not null && !shared && value is not SwitchParameter)
            {
                int room = MaxValues;
                arguments[name] = Spell(value, ref room) ?? "$" + name;
            }
        }

        return arguments;
    }

    private static string? Spell(object? value, ref int room)
    {
        if (room <= 0)
        {
            return null;
        }

        room--;
        object? unwrapped = value is PSObject wrapped ? wrapped.BaseObject : value;
        return unwrapped switch
        {
            string text => $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'",
            ColumnSelector column => column.Source,
            ColumnList columns => columns.Source,
            IConvertible scalar => scalar.ToString(CultureInfo.InvariantCulture),
            IDictionary table => Spell(table, ref room),
            IList list and not Array { Rank: > 1 } => Spell(list, ref room),
            _ => null,
        };
    }

    private static string? Spell(IList list, ref int room)
    {
        var items = new List<string>();
        foreach (object? item in list)
        {
            if (Spell(item, ref room) is not { } source)
            {
                return null;
            }

            items.Add(source);
        }

        return items.Count == 1 ? $"(, {items[0]})" : $"({string.Join(", ", items)})";
    }

    private static string? Spell(IDictionary table, ref int room)
    {
        var entries = new List<string>();
        foreach (DictionaryEntry entry in table)
        {
            if (Spell(entry.Key, ref room) is not { } key || Spell(entry.Value, ref room) is not { } source)
            {
                return null;
            }

            entries.Add($"{key} = {source}");
        }

        // A plain hashtable's order changes from one process to the next.
        return table is Hashtable
            ? $"@{{ {string.Join("; ", entries.Order(StringComparer.Ordinal))} }}"
            : $"([ordered] @{{ {string.Join("; ", entries)} }})";
    }
}
