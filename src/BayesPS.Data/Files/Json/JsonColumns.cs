using System.Globalization;

namespace BayesPS.Data;

/// <summary>
/// Turns an object of columns into rows. A column is an array or, as pandas writes by default, an object whose keys
/// name the rows. No row is whole before the last column is read, so the wanted columns are held until then.
/// </summary>
internal sealed class JsonColumns(JsonRows rows, string fileName, ReadOptions options)
{
    private readonly List<(string Name, CellStore? Cells)> columns = [];
    private readonly CellStore keys = new(fileName);
    private Dictionary<string, long>? rowOfKey;
    private bool keysCountFromZero = true;
    private long rowCount;

    /// <summary>
    /// Reads the members that start with <paramref name="opener"/>, and gives each row's number as it is set.
    /// </summary>
    public IEnumerable<long> Read(JsonScanner json, char opener)
    {
        json.Enter();
        while (json.NextKey() is { } name)
        {
            if (json.Peek() == opener)
            {
                ReadColumn(json, name);
            }
            else
            {
                json.SkipValue();
            }
        }

        var nameField = keysCountFromZero ? null : rows.AddField(ColumnNames.RowName);
        var fields = columns.ConvertAll(column => rows.AddField(column.Name));
        for (long row = 0; row < rowCount; row++)
        {
            if (nameField is not null)
            {
                rows.Set(nameField, CellText.Parse(keys.Take(row).Text!));
            }

            for (int column = 0; column < columns.Count; column++)
            {
                rows.Set(fields[column], columns[column].Cells?.Take(row) ?? default);
            }

            yield return row + 1;
        }
    }

    private void ReadColumn(JsonScanner json, string name)
    {
        // The first column is held in any case, for it labels the summary rows.
        bool isWanted = columns.Count == 0 || options.Wants(name) || options.Wants($"{name}_{columns.Count + 1}");
        var cells = isWanted ? new CellStore(fileName) : null;
        columns.Add((name, cells));
        Limits.CheckColumns(columns.Count, fileName);
        bool hasKeys = json.Peek() == '{';
        json.Enter();
        var key = ReadOnlySpan<char>.Empty;
        for (long place = 0; hasKeys ? json.NextMember(out key) : json.NextItem(); place++)
        {
            long row = hasKeys ? RowOf(key, place) : place;
            rowCount = Math.Max(rowCount, row + 1);
            if (cells is null)
            {
                json.SkipValue();
            }
            else
            {
                cells[row] = json.ReadCell();
            }
        }
    }

    /// <summary>
    /// pandas gives every column the same keys in the same order. Only other writers need the look-up.
    /// </summary>
    private long RowOf(ReadOnlySpan<char> key, long place)
    {
        if (columns.Count == 1)
        {
            return AddRow(key);
        }

        if (place < rowCount && IsSameKey(keys[place], key))
        {
            return place;
        }

        if (rowOfKey is null)
        {
            rowOfKey = [];
            for (long known = 0; known < rowCount; known++)
            {
                rowOfKey.TryAdd(keys[known].Text!, known);
            }
        }

        string text = key.ToString();
        if (!rowOfKey.TryGetValue(text, out long row))
        {
            row = AddRow(key);
            rowOfKey.Add(text, row);
        }

        return row;
    }

    private static bool IsWholeNumber(ReadOnlySpan<char> key, out long number)
    {
        bool isPlain = key.Length <= 15 && key is not ['0', _, ..];
        return long.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out number) && isPlain;
    }

    private static bool IsSameKey(in Cell known, ReadOnlySpan<char> key) => known.Source is string text
        ? key.SequenceEqual(text)
        : IsWholeNumber(key, out long number) && number == known.Value;

    private long AddRow(ReadOnlySpan<char> key)
    {
        keysCountFromZero &= JsonOutline.CountsFromZero(key, rowCount);
        keys[rowCount] = IsWholeNumber(key, out long number) ? Cell.Of(number) : new(CellKind.Text, 0, key.ToString());
        return rowCount;
    }

    /// <summary>A column's cells in blocks, each of which is let go once it has been taken.</summary>
    private sealed class CellStore(string fileName)
    {
        private const int BlockLength = 256;
        private const int BlocksBetweenChecks = 256;

        private readonly List<Cell[]?> blocks = [];

        public Cell this[long row]
        {
            get => row / BlockLength < blocks.Count ? blocks[(int)(row / BlockLength)]![row % BlockLength] : default;
            set
            {
                while (row / BlockLength >= blocks.Count)
                {
                    blocks.Add(new Cell[BlockLength]);
                    if (blocks.Count % BlocksBetweenChecks == 0)
                    {
                        Limits.CheckMemory(fileName);
                    }
                }

                blocks[(int)(row / BlockLength)]![row % BlockLength] = value;
            }
        }

        public Cell Take(long row)
        {
            var cell = this[row];
            if ((row + 1) % BlockLength == 0 && row / BlockLength < blocks.Count)
            {
                blocks[(int)(row / BlockLength)] = null;
            }

            return cell;
        }
    }
}
