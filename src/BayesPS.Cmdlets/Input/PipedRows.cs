using System.Collections;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Gathers PowerShell objects into batches of columns.</summary>
internal sealed class PipedRows(ReadOptions options, Action<Table> consume, Action<string> readFile)
{
    private readonly OrderedDictionary<string, List<object?>> columns = new(StringComparer.OrdinalIgnoreCase);
    private long firstRow = 1;
    private int count;

    public void AddAll(object? rows)
    {
        object? inner = Unwrap(rows);
        foreach (object? row in inner is IEnumerable many and not (string or IDictionary) ? many : new[] { rows })
        {
            Add(row);
        }
    }

    public void Add(object? row)
    {
        switch (Unwrap(row))
        {
            case FileInfo file:
                Flush();
                readFile(file.FullName);
                return;
            case null:
                break;
            case IConvertible value:
                Set("Value", value);
                break;
            case IDictionary entries:
                foreach (DictionaryEntry entry in entries)
                {
                    Set($"{entry.Key}", entry.Value);
                }

                break;
            default:
                foreach (var property in PSObject.AsPSObject(row).Properties)
                {
                    Set(property.Name, property.Value);
                }

                break;
        }

        count++;
    }

    public void Flush()
    {
        if (count == 0)
        {
            return;
        }

        var origins = RowOrigins.Piped(firstRow, count);
        var batch = new Table([.. columns.Select(column => new Column(column.Key, [.. Pad(column.Value)], origins, options.Culture))], origins);
        columns.Clear();
        firstRow += count;
        count = 0;
        consume(batch);
    }

    private static object? Unwrap(object? value) => value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    private void Set(string name, object? value)
    {
        if (!columns.TryGetValue(name, out var cells))
        {
            columns[name] = cells = [];
        }

        Pad(cells).Add(Unwrap(value));
    }

    private List<object?> Pad(List<object?> cells)
    {
        while (cells.Count < count)
        {
            cells.Add(null);
        }

        return cells;
    }
}
