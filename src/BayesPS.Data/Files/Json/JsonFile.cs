using System.Text;

namespace BayesPS.Data;

/// <summary>
/// Streams JSON rows: an array of them, one a line, an array under a name, an object of columns, or any of pandas's
/// orientations. A first pass finds which it is.
/// </summary>
internal sealed class JsonFile(InputFile file, Encoding encoding, long linesAbove, ReadOptions options)
{
    public IEnumerable<Table> Read()
    {
        var (outline, byLine) = Survey();
        options.Explain?.Invoke($"{file.Name} is JSON{(byLine ? " Lines" : "")}.");
        var rows = new JsonRows(new RowSource(file.Path, file.Name, byLine ? "Line" : "Row"), options);
        using var json = Open();
        foreach (long number in byLine ? ReadLines(json, rows) : ReadDocument(json, rows, outline))
        {
            if (rows.EndRow(number) is { } batch)
            {
                yield return batch;
            }
        }

        if (rows.Finish() is { } last)
        {
            yield return last;
        }
    }

    private static IEnumerable<long> ReadArray(JsonScanner json, JsonRows rows, JsonScanner? index = null)
    {
        json.Enter();
        index?.Enter();
        for (long number = 1; json.NextItem(); number++)
        {
            if (index?.NextItem() == true)
            {
                rows.SetRowName(index.ReadCell());
            }

            rows.ReadRow(json);
            yield return number;
        }
    }

    /// <summary>Each member is a row, and its key the row's name.</summary>
    private static IEnumerable<long> ReadMembers(JsonScanner json, JsonRows rows, JsonOutline outline)
    {
        json.Enter();
        for (long number = 1; json.NextKey() is { } key; number++)
        {
            if (!outline.KeysCountFromZero)
            {
                rows.SetRowName(CellText.Parse(key));
            }

            rows.ReadRow(json);
            yield return number;
        }
    }

    private static JsonScanner MoveTo(JsonScanner json, JsonArray member)
    {
        json.Enter();
        for (long place = 0; json.NextMember(out _) && place < member.Place; place++)
        {
            json.SkipValue();
        }

        return json;
    }

    private JsonScanner Open() =>
        new(new TextLines(file, encoding, linesAbove) { LongestLine = long.MaxValue }, file.Name);

    /// <summary>The outline, if the first value is an object, and whether more values follow the first.</summary>
    private (JsonOutline? Outline, bool ByLine) Survey()
    {
        using var json = Open();
        if (json.Peek() == '{')
        {
            var outline = new JsonOutline(json);
            return (outline, HasAnotherValue(json));
        }

        json.Enter();
        while (json.NextItem())
        {
            json.SkipValue();
            if (json.Offset > Limits.LineLength)
            {
                return (null, false);
            }
        }

        return (null, HasAnotherValue(json));
    }

    private static bool HasAnotherValue(JsonScanner json) => json.Peek() switch
    {
        JsonScanner.End => false,
        '[' or '{' or 'n' => true,
        _ => throw json.Invalid(),
    };

    private IEnumerable<long> ReadLines(JsonScanner json, JsonRows rows)
    {
        TableReader.RefuseTableName(file, options);
        while (json.Peek() != JsonScanner.End)
        {
            long line = json.Line;
            rows.ReadRow(json);
            yield return line;
        }
    }

    private IEnumerable<long> ReadDocument(JsonScanner json, JsonRows rows, JsonOutline? outline)
    {
        if (outline is null)
        {
            return ReadTopArray(json, rows);
        }

        if (outline.HoldsOnlyObjects)
        {
            return ObjectsAreRows(outline)
                ? ReadMembers(json, rows, outline)
                : new JsonColumns(rows, file.Name, options).Read(json, '{');
        }

        bool mayBeSplit = options.Table is null || options.Table.Equals("data", StringComparison.OrdinalIgnoreCase);
        if (mayBeSplit && outline.Find("data") is { } data && ReadSplitNames(outline, data) is { } names)
        {
            rows.Names = names;
            return ReadSplit(MoveTo(json, data), rows, data, outline.Find("index"));
        }

        var tables = outline.Arrays.FindAll(array => array.HoldsRows || options.Table is not null);
        if (tables.Count > 0 || options.Table is not null)
        {
            List<TextSection> sections = [.. tables.Select((table, index) => new TextSection(table.Name, index))];
            var chosen = tables[(int)TextSection.Choose(sections, options.Table, file.Name)[0].Skip];
            options.Explain?.Invoke($"The rows of {file.Name} are its array '{chosen.Name}'.");
            return ReadArray(MoveTo(json, chosen), rows);
        }

        return ReadFlatObject(json, rows, outline);
    }

    private IEnumerable<long> ReadTopArray(JsonScanner json, JsonRows rows)
    {
        TableReader.RefuseTableName(file, options);
        foreach (long number in ReadArray(json, rows))
        {
            yield return number;
        }

        if (json.Peek() != JsonScanner.End)
        {
            throw json.Invalid();
        }
    }

    /// <summary>An object without arrays of rows: columns, a series, or one row.</summary>
    private IEnumerable<long> ReadFlatObject(JsonScanner json, JsonRows rows, JsonOutline outline)
    {
        if (outline.Arrays.Exists(array => array.Length != outline.Arrays[0].Length))
        {
            throw new DataException(
                "RaggedRow",
                $"The arrays in {file.Name} differ in length, so they are not one table's columns. "
                + "Name one with -Table.");
        }

        if (outline.Arrays.Count > 0)
        {
            options.Explain?.Invoke($"The columns of {file.Name} are its {outline.Arrays.Count} arrays.");
            return new JsonColumns(rows, file.Name, options).Read(json, '[');
        }

        if (outline.IsSeries)
        {
            return ReadMembers(json, rows, outline);
        }

        rows.ReadRow(json);
        return outline.Members > 0 ? [1] : [];
    }

    /// <summary>Tells pandas's orientation 'index' from its default, 'columns'.</summary>
    private bool ObjectsAreRows(JsonOutline outline)
    {
        bool? areRows = options.Table?.ToUpperInvariant() switch
        {
            null => outline.InnerObjectsAreRows(),
            "INDEX" => true,
            "COLUMNS" => false,
            _ => throw new DataException(
                "TableNotFound",
                $"{file.Name} has no table '{options.Table}'. Give -Table columns if each of its objects is a column, "
                + "or -Table index if each is a row."),
        };
        if (areRows is null)
        {
            options.Warn?.Invoke(
                $"Each of the {outline.Members} objects in {file.Name} was taken for a column, as pandas writes by "
                + "default. Give -Table index if they are rows, or -Table columns to confirm it.");
        }
        else
        {
            options.Explain?.Invoke($"Each object in {file.Name} is a {(areRows.Value ? "row" : "column")}.");
        }

        return areRows == true;
    }

    /// <summary>
    /// The names that pandas's orientation 'split' gives apart from the data; null for any other document.
    /// </summary>
    private List<string>? ReadSplitNames(JsonOutline outline, JsonArray data)
    {
        if (outline.Find("columns") is { FirstItem: not '{' } columns && data.FirstItem is '[' or ']')
        {
            Limits.CheckColumns((int)Math.Min(columns.Length, int.MaxValue), file.Name);
            using var json = MoveTo(Open(), columns);
            var names = new List<string>();
            json.Enter();
            while (json.NextItem())
            {
                names.Add(json.ReadText() ?? ColumnNames.Numbered(names.Count));
            }

            return names;
        }

        bool isSeries = outline.HasName && outline.Members == 3 && outline.Find("index") is not null;
        return isSeries && outline.Find("name") is null && !data.HoldsRows ? [ReadSeriesName()] : null;
    }

    private string ReadSeriesName()
    {
        using var json = Open();
        json.Enter();
        while (json.NextKey() != "name")
        {
            json.SkipValue();
        }

        return json.ReadText() ?? ColumnNames.Lone;
    }

    private IEnumerable<long> ReadSplit(JsonScanner json, JsonRows rows, JsonArray data, JsonArray? index)
    {
        bool namesRows = index is { IsDefaultIndex: false } && index.Length == data.Length;
        using var rowNames = namesRows ? MoveTo(Open(), index!) : null;
        foreach (long number in ReadArray(json, rows, rowNames))
        {
            yield return number;
        }
    }
}
