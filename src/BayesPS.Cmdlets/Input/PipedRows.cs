using System.Collections;
using System.Data;
using BayesPS.Data;
using DataException = BayesPS.Data.DataException;

namespace BayesPS.Cmdlets;

/// <summary>Gathers PowerShell objects into batches of columns.</summary>
internal sealed class PipedRows(
    ReadOptions options, SelectedColumns selected, Action<Table> consume, RowSource? source = null)
{
    // After so many rows have shown their columns, only the needed properties are asked for.
    private const int RowsReadWhole = 200;

    private readonly TableBuilder builder = new(source ?? RowSource.Pipeline(), options) { HasHeader = false };
    private readonly Dictionary<string, int> slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> slotsBySpelling = new(StringComparer.Ordinal);
    private readonly List<(string Name, int Slot)> needed = [];
    private readonly Dictionary<string, int> computedSlots = new(StringComparer.OrdinalIgnoreCase);

    // What may be a property of a bare value, such as a TimeSpan's TotalMilliseconds or a string's Length.
    private readonly string[] valueProperties =
        [.. selected.Names.Except([ColumnNames.Lone], StringComparer.OrdinalIgnoreCase)];

    private readonly bool hasScripts = selected.Scripts.Count > 0;
    private string? firstName;
    private string? label;
    private int? valueSlot;
    private long number;
    private bool rowIsEmpty = true;

    /// <summary>The object inside PowerShell's wrapper; a custom object stays as it is.</summary>
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    /// <summary>Whether an object is one cell, rather than a row of them.</summary>
    public static bool IsValue(object? bare) =>
        bare is null or double or string or int || (bare is not PSObject && IsRareValue(bare));

    public void AddValue(object? value)
    {
        if (Unwrap(value) is { } bare)
        {
            valueSlot ??= SlotOf(ColumnNames.Lone);
            if (valueSlot >= 0)
            {
                builder.Row[valueSlot.Value] = Cell.Of(bare);
            }

            if (valueProperties.Length > 0)
            {
                AddValueProperties(PSObject.AsPSObject(value));
            }
        }

        EndRow(value);
    }

    public void AddList(object?[] values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            Set(ColumnNames.Numbered(index), PropertyCells.Of(values[index]));
        }

        EndRow(values);
    }

    public void AddObject(object item, object bare)
    {
        if (bare is IDictionary entries)
        {
            foreach (DictionaryEntry entry in entries)
            {
                string key = $"{entry.Key}";
                KeepCasesApart(key, entries.Keys);
                Set(key, PropertyCells.Of(entry.Value));
            }
        }
        else if (bare is PSObject || !TryAddDataRow(bare))
        {
            AddProperties(PSObject.AsPSObject(item));
        }

        if (number == 0 && builder.ColumnCount == 1)
        {
            UnsplitRows.Refuse(firstName!, options.Columns);
        }

        EndRow(item);
    }

    public void Finish()
    {
        if (builder.ColumnCount == 0)
        {
            SlotOf(ColumnNames.Lone);
        }

        if (builder.Finish() is { } batch)
        {
            consume(batch);
        }
    }

    private static bool IsRareValue(object bare) =>
        bare is IConvertible or (ValueType and IFormattable) or Uri or Version;

    // What remoting and jobs add to every object.
    private static bool IsTransport(string name) =>
        name is "RunspaceId" or "PSShowComputerName" or "PSSourceJobInstanceId";

    private bool TryAddDataRow(object bare)
    {
        if ((bare as DataRow ?? (bare as DataRowView)?.Row) is not { } row)
        {
            return false;
        }

        foreach (DataColumn column in row.Table.Columns)
        {
            KeepCasesApart(column.ColumnName, row.Table.Columns);
            Set(column.ColumnName, row.RowState == DataRowState.Deleted ? default : PropertyCells.Of(row[column]));
        }

        return true;
    }

    private void AddValueProperties(PSObject value)
    {
        foreach (string name in valueProperties)
        {
            if (value.Properties[name] is not { } property)
            {
                continue;
            }

            int slot = SlotOf(property.Name);
            if (slot >= 0)
            {
                builder.Row[slot] = PropertyCells.Read(property);
            }
        }
    }

    private void AddComputed(object? item)
    {
        foreach (var script in selected.Scripts)
        {
            if (!computedSlots.TryGetValue(script.Name, out int slot))
            {
                if (slots.ContainsKey(script.Name))
                {
                    selected.RequireInherited(script);
                    continue;
                }

                slot = builder.AddColumn(script.Name);
                computedSlots[script.Name] = slot;
                slots[script.Name] = slot;
            }

            if (slot >= 0)
            {
                builder.Row[slot] = script.Evaluate(item);
            }
        }
    }

    private void AddProperties(PSObject row)
    {
        var properties = row.Properties;
        bool foundAllWanted = needed.Count + computedSlots.Count >= options.Columns?.Count;
        if (number >= RowsReadWhole && foundAllWanted && TryAddNeeded(properties))
        {
            return;
        }

        foreach (var property in properties)
        {
            if (!IsTransport(property.Name))
            {
                Set(property.Name, PropertyCells.Read(property));
            }
        }
    }

    private bool TryAddNeeded(PSMemberInfoCollection<PSPropertyInfo> properties)
    {
        foreach (var (name, slot) in needed)
        {
            if (properties[name] is not { } property)
            {
                return false;
            }

            builder.Row[slot] = PropertyCells.Read(property);
        }

        // The first property may label a totals row, even if its column is not held.
        string? first = (properties[firstName] as PSNoteProperty)?.Value as string;
        label = first is { Length: > 0 } && char.IsLetter(first[0]) ? first.TrimEnd() : null;
        return true;
    }

    private void Set(string name, Cell cell)
    {
        int slot = SlotOf(name);
        if (slot >= 0)
        {
            builder.Row[slot] = cell;
        }

        if (rowIsEmpty && cell.Kind != CellKind.Missing)
        {
            rowIsEmpty = false;
            label = cell.Kind == CellKind.Text ? cell.Source as string : null;
        }

        if (number < RowsReadWhole)
        {
            builder.Marks.See(cell.Kind);
        }
    }

    private int SlotOf(string name)
    {
        if (slotsBySpelling.TryGetValue(name, out int slot))
        {
            return slot;
        }

        string tidy = ColumnNames.Tidy(name) is { Length: > 0 } text ? text : ColumnNames.RowName;
        if (!slots.TryGetValue(tidy, out slot))
        {
            // Rows that Import-BayesData made from a file without a header still have none.
            builder.HasHeader |= tidy != ColumnNames.Numbered(builder.ColumnCount) && tidy != ColumnNames.Lone;
            slot = builder.AddColumn(tidy);
            slots[tidy] = slot;
            if (slot >= 0 && name.Length > 0)
            {
                needed.Add((name, slot));
            }
        }

        firstName ??= name.Length > 0 ? name : tidy;
        slotsBySpelling[name] = slot;
        return slot;
    }

    /// <summary>
    /// Names that differ only in case are one column, unless one row has both, as a case-sensitive dictionary can.
    /// </summary>
    private void KeepCasesApart(string name, IEnumerable namesInRow)
    {
        if (slotsBySpelling.ContainsKey(name))
        {
            return;
        }

        var siblings = namesInRow.Cast<object>().Select(sibling => $"{sibling}").Where(slotsBySpelling.ContainsKey);
        if (siblings.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            slotsBySpelling[name] = builder.AddColumn(ColumnNames.Tidy(name));
        }
    }

    private void EndRow(object? item)
    {
        if (hasScripts)
        {
            AddComputed(item);
        }

        number++;
        var batch = builder.EndRow(number, label);
        label = null;
        rowIsEmpty = true;
        if (batch is not null)
        {
            consume(batch);
        }
    }
}
