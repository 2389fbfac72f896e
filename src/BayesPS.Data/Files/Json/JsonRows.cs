using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>Puts JSON values into the columns that their keys or places name. Keys are told apart by case.</summary>
internal sealed class JsonRows(RowSource source, ReadOptions options)
{
    private readonly TableBuilder builder = new(source, options);
    private readonly Dictionary<string, Field> fieldsByKey = [];
    private readonly List<Field> fieldsByPlace = [];
    private long rowsEnded;
    private bool rowIsEmpty = true;
    private string? label;
    private bool mayBeSummary;

    /// <summary>
    /// The names of the values in a row that is an array or a single value, if the document gives them.
    /// </summary>
    public List<string>? Names { get; set; }

    /// <summary>Reads a row: an object, an array of values, or a single value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRow(JsonScanner json)
    {
        char opener = json.Peek();
        if (opener == '{')
        {
            builder.HasHeader = true;
            json.Enter();
            while (json.NextMember(out var key))
            {
                Read(json, FieldOf(key));
            }
        }
        else if (opener == '[')
        {
            builder.HasHeader = Names is not null;
            ReadArray(json);
        }
        else if (opener == 'n' && Names is null)
        {
            // null is a row that lacks every value.
            json.SkipValue();
        }
        else
        {
            builder.HasHeader = Names is not null;
            Set(FieldOf(Names?.FirstOrDefault() ?? ColumnNames.Lone), json.ReadCell());
        }
    }

    /// <summary>Sets the row's name, from a pandas index.</summary>
    public void SetRowName(in Cell name) => Set(FieldOf(ColumnNames.RowName), name);

    public Field AddField(string key)
    {
        string heading = CellText.Clean(key) is { Length: > 0 } clean ? clean : ColumnNames.RowName;
        int slot = builder.AddColumn(heading);
        return new(slot >= 0 ? slot : builder.AddSummaryColumn(), slot >= 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Field field, in Cell cell)
    {
        builder.Row[field.Slot] = cell;
        if (rowIsEmpty && cell.Kind != CellKind.Missing)
        {
            rowIsEmpty = false;
            label = cell.Kind == CellKind.Text ? cell.Source as string : null;
            mayBeSummary = label is not null && SummaryLabels.MayMatch(label);
        }
    }

    public Table? EndRow(long number)
    {
        var batch = builder.EndRow(number, mayBeSummary ? label : null);
        rowsEnded++;
        rowIsEmpty = true;
        mayBeSummary = false;
        return batch;
    }

    public Table? Finish()
    {
        if (builder.ColumnCount == 0)
        {
            builder.HasHeader = false;
            AddField(ColumnNames.Lone);
        }

        return builder.Finish();
    }

    private void ReadArray(JsonScanner json)
    {
        json.Enter();
        int place = 0;
        for (; json.NextItem(); place++)
        {
            if (place == fieldsByPlace.Count)
            {
                fieldsByPlace.Add(AddField(Names?.ElementAtOrDefault(place) ?? ColumnNames.Numbered(place)));
            }

            Read(json, fieldsByPlace[place]);
        }

        if (Names is not null && place != Names.Count)
        {
            throw new DataException(
                "RaggedRow",
                $"{source.Locate(rowsEnded + 1)} has {place} values, but {Names.Count} columns are named. Correct it.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(JsonScanner json, Field field)
    {
        bool helpsFindSummaries = rowIsEmpty || mayBeSummary || builder.SumsAllColumns;
        if (field.IsHeld || (helpsFindSummaries && json.Peek() is not ('[' or '{')))
        {
            Set(field, json.ReadCell());
        }
        else
        {
            json.SkipValue();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Field FieldOf(ReadOnlySpan<char> key)
    {
        var lookup = fieldsByKey.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(key, out var field))
        {
            field = AddField(key.ToString());
            lookup[key] = field;
        }

        // A key that comes twice in one object makes a second column, as a repeated heading does.
        while (field.LatestRow == rowsEnded)
        {
            field.Repeat ??= AddField(key.ToString());
            field = field.Repeat;
        }

        field.LatestRow = rowsEnded;
        return field;
    }

    /// <summary>A column, with its place in the builder's row.</summary>
    public sealed record Field(int Slot, bool IsHeld)
    {
        public long LatestRow { get; set; } = -1;

        public Field? Repeat { get; set; }
    }
}
