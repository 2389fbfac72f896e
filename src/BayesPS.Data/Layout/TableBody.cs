using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// Streams the rows under a header into batches, passing over comments and footnotes and refusing ragged rows.
/// </summary>
internal sealed class TableBody(
    RecordReader records, TableLayout layout, long lastLine, RowSource source, ReadOptions options)
{
    private const int MaxFootnotes = 100;

    private readonly TableBuilder builder =
        new(source, options) { HasHeader = layout.HasHeader, Marks = layout.Marks };
    private readonly Queue<Table> ready = new();
    private readonly List<Footnote> footnotes = [];
    private readonly int width = layout.Names.Length;
    private readonly int firstField = Array.FindIndex(layout.Names, name => name is not null);
    private readonly Remarks remarks = new(records, layout);
    private long nextExcludedLine = layout.ExcludedLines.ElementAtOrDefault(0);
    private int excludedRows;
    private int[] heldFields = [];
    private int[] unnamedFields = [];
    private long previousLine = long.MaxValue - 1;
    private long firstShortLine;
    private long shortRows;

    public IEnumerable<Table> Read(CancellationToken cancellation)
    {
        Prepare();
        for (bool more = firstField >= 0; more;)
        {
            cancellation.ThrowIfCancellationRequested();
            more = FillBatch();
            while (ready.TryDequeue(out var batch))
            {
                yield return batch;
            }
        }

        WarnOfOddRows();
        if (builder.Finish() is { } last)
        {
            yield return last;
        }
    }

    private void Prepare()
    {
        var held = new List<int>();
        var unnamed = new List<int>();
        for (int field = 0; field < width; field++)
        {
            if (layout.Names[field] is not { } name)
            {
                unnamed.Add(field);
            }
            else if (builder.AddColumn(name) >= 0)
            {
                held.Add(field);
            }
        }

        heldFields = [.. held];
        unnamedFields = [.. unnamed];
    }

    /// <summary>Reads until a batch is ready; false at the table's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FillBatch()
    {
        while (ready.Count == 0)
        {
            long line = records.Read() ? records.Line : -1;
            if (line < 0 || line > lastLine)
            {
                return false;
            }

            if (line == nextExcludedLine)
            {
                nextExcludedLine = layout.ExcludedLines.ElementAtOrDefault(++excludedRows);
                continue;
            }

            int first = records.FirstFilled();
            if (first < 0)
            {
                continue;
            }

            var lead = records.GetCell(first);
            bool afterBlank = line > previousLine + 1;
            previousLine = line;
            string? label = lead.Kind == CellKind.Text ? lead.Source as string : null;
            if (label is not null && IsNotARow(label, first, afterBlank))
            {
                continue;
            }

            if (layout.IsList)
            {
                AddList();
            }
            else
            {
                FillRow(first, lead);
                EndRow(line, label, first > firstField);
            }
        }

        return true;
    }

    /// <summary>
    /// Fills the builder's row from the record, whose field <paramref name="first"/> is already read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(int first, in Cell lead)
    {
        if (footnotes.Count > 0)
        {
            RestoreFootnotes();
        }

        int count = records.Count;
        if ((count != width || unnamedFields.Length > 0) && FindMisfit() is { } misfit)
        {
            throw misfit;
        }

        var row = builder.Row;
        for (int slot = 0; slot < heldFields.Length; slot++)
        {
            int field = heldFields[slot];
            row[slot] = field == first ? lead : CellAt(field);
        }
    }

    private Cell CellAt(int field) => field < records.Count ? records.GetCell(field) : default;

    private void EndRow(long line, string? label = null, bool firstCellEmpty = false)
    {
        if (builder.EndRow(line, label, firstCellEmpty) is { } batch)
        {
            ready.Enqueue(batch);
        }
    }

    private void AddList()
    {
        for (int field = 0; field < records.Count; field++)
        {
            if (!records.IsEmpty(field))
            {
                builder.Row.AsSpan(0, heldFields.Length).Fill(records.GetCell(field));
                EndRow(records.Line);
            }
        }
    }

    /// <summary>
    /// Whether a record that starts with text is to be passed over, or kept aside as a possible footnote.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsNotARow(string label, int first, bool afterBlank)
    {
        if (remarks.IsPassedOver(label, first))
        {
            return true;
        }

        bool hasRoom = !layout.IsList && footnotes.Count < MaxFootnotes;
        if (!hasRoom || !remarks.MayBeFootnote(label, first, afterBlank, afterFootnote: footnotes.Count > 0))
        {
            return false;
        }

        footnotes.Add(new(records.Line, label, FindMisfit(), Array.ConvertAll(heldFields, CellAt)));
        return true;
    }

    /// <summary>What looked like footnotes were rows after all, since data follows them.</summary>
    private void RestoreFootnotes()
    {
        foreach (var footnote in footnotes)
        {
            if (footnote.Misfit is not null)
            {
                throw footnote.Misfit;
            }

            footnote.Cells.CopyTo(builder.Row, 0);
            EndRow(footnote.Line, footnote.Label);
        }

        footnotes.Clear();
    }

    private DataException? FindMisfit()
    {
        int count = records.Count;
        bool overflows = false;
        for (int field = width; field < count && !overflows; field++)
        {
            overflows = !records.IsEmpty(field);
        }

        if (overflows || count < Math.Min(width, layout.MinFields))
        {
            return WrongWidth(overflows);
        }

        foreach (int field in unnamedFields)
        {
            if (field < count && !records.IsEmpty(field))
            {
                return CellWithoutHeading(field);
            }
        }

        bool stopsShort = count < width && layout.Names.AsSpan(count).ContainsAnyExcept((string?)null);
        if (stopsShort)
        {
            firstShortLine = shortRows == 0 ? records.Line : firstShortLine;
            shortRows++;
        }

        return null;
    }

    private DataException WrongWidth(bool overflows)
    {
        string cells = records.Count == 1 ? "1 cell" : $"{records.Count} cells";
        string columns = width == 1 ? "1 column" : $"{width} columns";
        string remedy = overflows
            ? "Quote any cell that holds the delimiter, such as a decimal comma, or give -Delimiter or -Skip."
            : "Fill in the row, with NA for what is missing, or give -Delimiter or -Skip.";
        return new("RaggedRow", $"{source.Locate(records.Line)} has {cells}, but the table has {columns}. {remedy}");
    }

    private DataException CellWithoutHeading(int field) => new(
        "RaggedRow",
        $"{source.Locate(records.Line)} has {RowSource.Quote(records.GetText(field))} in cell {field + 1}, "
        + "which has no heading. Name that column, or clear the cell.");

    private void WarnOfOddRows()
    {
        if (shortRows > 0 && (footnotes.Count == 0 || firstShortLine < footnotes[0].Line))
        {
            string stop = shortRows > 1 ? $"and {shortRows - 1} more stop" : "stops";
            options.Warn?.Invoke(
                $"{source.Locate(firstShortLine)} {stop} short of the last column. "
                + "The cells left off count as missing.");
        }

        if (footnotes.Count > 0)
        {
            options.Warn?.Invoke(
                $"{source.Locate(footnotes[0].Line)} ({RowSource.Quote(footnotes[0].Label)}) was taken for a note "
                + $"under the table, and was left out{RowSource.WithOthers(footnotes.Count)}.");
        }
    }

    private sealed record Footnote(long Line, string Label, DataException? Misfit, Cell[] Cells);
}
