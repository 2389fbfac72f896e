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
    private readonly int firstField = Array.FindIndex(layout.Names, name => name is not null);
    private readonly NonDataLines nonData = new(records, layout, source, options);
    private readonly RowWidthCheck widthCheck = new(records, layout, source);
    private readonly LineTally joinedByQuote = new();
    private readonly bool takesFootnotes = !layout.IsList && !options.Keep.HasFlag(Kept.Notes);
    private long nextExcludedLine = layout.ExcludedLines.ElementAtOrDefault(0);
    private int excludedRows;
    private int[] heldFields = [];
    private int[] summedFields = [];
    private int labelField;
    private long previousLine = long.MaxValue - 1;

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

        Report();
        if (builder.Finish() is { } last)
        {
            yield return last;
        }
    }

    private void Prepare()
    {
        var held = new List<int>();
        var summed = new List<int>();
        for (int field = 0; field < layout.Names.Length; field++)
        {
            if (layout.Names[field] is not { } name)
            {
                continue;
            }

            if (builder.AddColumn(name) >= 0)
            {
                held.Add(field);
            }
            else if (layout.Numeric[field] && source.Stan is null)
            {
                summed.Add(field);
            }
        }

        // The builder's slots are for the held fields, and then for those that are only summed.
        summed.ForEach(_ => builder.AddSummaryColumn());
        heldFields = [.. held];
        summedFields = [.. summed];
        labelField = firstField < 0 ? -1 : Array.IndexOf(layout.Numeric, false, firstField + 1);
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
                excludedRows++;
                nextExcludedLine = layout.ExcludedLines.ElementAtOrDefault(excludedRows);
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
                string? summaryLabel = FindSummaryLabel(label, first);
                FillRow(first, lead, mayBeSummary: summaryLabel is not null);
                EndRow(line, summaryLabel, unlabelled: first > firstField && label is null);
            }
        }

        return true;
    }

    /// <summary>A summary's label is the row's first filled cell, or stands in the next column of text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? FindSummaryLabel(string? lead, int first)
    {
        if (lead is not null && SummaryLabels.MayMatch(lead))
        {
            return lead;
        }

        return labelField > first && labelField < records.Count ? records.SummaryLabel(labelField) : null;
    }

    /// <summary>
    /// Fills the builder's row from the record, whose field <paramref name="first"/> is already read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(int first, in Cell lead, bool mayBeSummary)
    {
        if (footnotes.Count > 0)
        {
            RestoreFootnotes();
        }

        if (widthCheck.FindMisfit() is { } misfit)
        {
            throw misfit;
        }

        var row = builder.Row;
        for (int slot = 0; slot < heldFields.Length; slot++)
        {
            int field = heldFields[slot];
            row[slot] = field == first ? lead : CellAt(field);
        }

        if (mayBeSummary || builder.SumsAllColumns)
        {
            for (int index = 0; index < summedFields.Length; index++)
            {
                row[heldFields.Length + index] = CellAt(summedFields[index]);
            }
        }

        if (records.QuoteTakesInRows())
        {
            joinedByQuote.Add(records.Line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cell CellAt(int field) => field < records.Count ? records.GetCell(field) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRow(long line, string? label = null, bool unlabelled = false)
    {
        if (builder.EndRow(line, label, unlabelled) is { } batch)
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
        if (nonData.IsPassedOver(label, first))
        {
            return true;
        }

        bool hasRoom = takesFootnotes && footnotes.Count < MaxFootnotes;
        if (!hasRoom || !nonData.MayBeFootnote(label, first, afterBlank, afterFootnote: footnotes.Count > 0))
        {
            return false;
        }

        footnotes.Add(new(records.Line, label, widthCheck.FindMisfit(), Array.ConvertAll(heldFields, CellAt)));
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

    private void Report()
    {
        nonData.Report();
        var shortRows = widthCheck.ShortRows;
        if (footnotes.Count == 0 || shortRows.First < footnotes[0].Line)
        {
            shortRows.Tell(options.Warn, source, "stops short of the last column", "The cells left off are missing.");
        }

        joinedByQuote.Tell(
            options.Warn,
            source,
            "has a quote that takes in the following lines, which look like rows, and was read as one row",
            "If they are rows, delete the quote.");

        var notes = new LineTally();
        footnotes.ForEach(footnote => notes.Add(footnote.Line, footnote.Label));
        notes.Tell(
            options.Warn,
            source,
            "was taken for a note under the table, and was left out",
            "If it is data, give -Keep Notes.");
    }

    private sealed record Footnote(long Line, string Label, DataException? Misfit, Cell[] Cells);
}
