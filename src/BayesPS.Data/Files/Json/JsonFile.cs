using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace BayesPS.Data;

/// <summary>Reads JSON rows: an array of them, one a line, an array under a name, or an object of columns.</summary>
internal sealed class JsonFile(InputFile file, Encoding encoding, long linesAbove, ReadOptions options)
{
    private readonly Dictionary<string, int> slots = [];

    public IEnumerable<Table> Read()
    {
        bool byLine = HasValueEachLine();
        options.Explain?.Invoke($"{file.Name} is JSON{(byLine ? " Lines" : "")}.");
        var builder = new TableBuilder(new RowSource(file.Path, file.Name, byLine ? "Line" : "Row"), options);
        foreach (long number in byLine ? FillFromLines(builder) : FillFromDocument(builder))
        {
            file.Cancellation.ThrowIfCancellationRequested();
            if (builder.EndRow(number) is { } batch)
            {
                yield return batch;
            }
        }

        if (builder.Finish() is { } last)
        {
            yield return last;
        }
    }

    private static JsonDocument Parse(string text)
    {
        // Python writes NaN and Infinity bare, which JSON forbids.
        if (text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal))
        {
            text = QuoteBareWords(text);
        }

        return JsonDocument.Parse(text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    }

    private static string QuoteBareWords(string text) =>
        Regex.Replace(text, "\"(?>[^\"\\\\]+|\\\\.?)*\"?|NaN|-?Infinity", match => match.Value[0] == '"' ? match.Value : $"\"{match.Value}\"");

    private static Cell ToCell(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.TryGetInt64(out long whole) ? Cell.Of((object)whole) : Cell.Of(value.GetDouble()),
        JsonValueKind.String => Cell.Of(value.GetString()),
        JsonValueKind.True or JsonValueKind.False => Cell.Of(value.GetBoolean()),
        JsonValueKind.Null => default,
        _ => new(CellKind.Text, 0, value.GetRawText()),
    };

    private static bool HoldsRows(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0 && value[0].ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    private TextLines Open() => new(file, encoding, linesAbove) { LongestLine = Limits.HeldBytes };

    private bool HasValueEachLine()
    {
        using var lines = Open();
        try
        {
            Parse(NextFilled(lines) ?? "").Dispose();
            return NextFilled(lines) is not null;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string? NextFilled(TextLines lines)
    {
        string? line;
        while ((line = lines.ReadLine()) is not null && line.AsSpan().Trim() is [] or ['#' or '`', ..] or ['/', '/', ..])
        {
        }

        return line;
    }

    private IEnumerable<long> FillFromLines(TableBuilder builder)
    {
        TableReader.RefuseTableName(file, options);
        using var lines = Open();
        while (NextFilled(lines) is { } line)
        {
            using var document = ParseAt(line, lines.Line);
            Fill(builder, document.RootElement);
            yield return lines.Line;
        }
    }

    private IEnumerable<long> FillFromDocument(TableBuilder builder)
    {
        using var document = ParseAt(ReadWhole(), linesAbove + 1);
        var root = ChooseTable(document.RootElement);
        long number = 0;
        if (root.ValueKind == JsonValueKind.Array)
        {
            foreach (var row in root.EnumerateArray())
            {
                Fill(builder, row);
                yield return ++number;
            }

            yield break;
        }

        var columns = root.EnumerateObject().Where(column => column.Value.ValueKind == JsonValueKind.Array).Select(column => (Name: Guarded(() => column.Name), Cells: column.Value.EnumerateArray().ToArray())).ToList();
        if (columns.Count == 0)
        {
            Fill(builder, root);
            yield return 1;
        }
        else if (columns.Exists(column => column.Cells.Length != columns[0].Cells.Length))
        {
            throw new DataException("RaggedRow", $"The arrays in {file.Name} differ in length, so they are not one table's columns. Name one with -Table.");
        }

        for (int row = 0; columns.Count > 0 && row < columns[0].Cells.Length; row++)
        {
            columns.ForEach(column => Set(builder, column.Name, column.Cells[row]));
            yield return row + 1;
        }
    }

    private JsonElement ChooseTable(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            TableReader.RefuseTableName(file, options);
            return root;
        }

        var arrays = root.EnumerateObject().Where(member => options.Table is null ? HoldsRows(member.Value) : member.Value.ValueKind == JsonValueKind.Array).ToList();
        return arrays.Count == 0 && options.Table is null
            ? root
            : arrays[(int)TextSection.Choose([.. arrays.Select((member, index) => new TextSection(Guarded(() => member.Name), index))], options.Table, file.Name)[0].Skip].Value;
    }

    private string ReadWhole()
    {
        file.OpenWhole().Dispose();
        using var lines = Open();
        return lines.ReadToEnd().TrimEnd(' ', '\r', '\n', '`');
    }

    private JsonDocument ParseAt(string text, long line)
    {
        try
        {
            return Parse(text);
        }
        catch (JsonException failure)
        {
            throw new DataException("InvalidJson", $"Line {line + failure.LineNumber} of {file.Name} is not valid JSON at byte {failure.BytePositionInLine + 1}. Correct it, or check that the file is whole.");
        }
    }

    private void Fill(TableBuilder builder, JsonElement row)
    {
        builder.HasHeader = row.ValueKind == JsonValueKind.Object || (row.ValueKind == JsonValueKind.Null && builder.HasHeader);
        if (row.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in row.EnumerateObject())
            {
                Set(builder, Guarded(() => member.Name), member.Value);
            }
        }
        else if (row.ValueKind == JsonValueKind.Array)
        {
            int index = 0;
            foreach (var value in row.EnumerateArray())
            {
                Set(builder, ColumnNames.Numbered(index++), value);
            }
        }
        else if (row.ValueKind != JsonValueKind.Null)
        {
            Set(builder, ColumnNames.Lone, row);
        }
    }

    private void Set(TableBuilder builder, string name, JsonElement value)
    {
        name = CellText.Clean(name) is { Length: > 0 } clean ? clean : ColumnNames.RowName;
        if (!slots.TryGetValue(name, out int slot))
        {
            slots[name] = slot = builder.AddColumn(name);
        }

        if (slot >= 0)
        {
            builder.Row[slot] = Guarded(() => ToCell(value));
        }
    }

    // The parser accepts an escape for half a surrogate pair, and then refuses to give the text.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw new DataException("InvalidJson", $"{file.Name} has a \\u escape that is not a character. Correct it.");
        }
    }
}
