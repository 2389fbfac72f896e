namespace BayesPS.Data;

/// <summary>Reads one worksheet of an xlsx or xls file.</summary>
internal sealed class Workbook(InputFile file, ReadOptions options)
{
    public IEnumerable<Table> Read()
    {
        TableReader.RefuseTableName(file, options);
        using var stream = file.OpenSeekable();
        using var book = Guard(() => Open(stream));
        var choice = new SheetChoice(book.Sheets, file.Name, options);
        var sheet = options.Worksheet is { } wanted
            ? choice.ByName(wanted)
            : choice.ByContent(candidate => Sample(book, candidate, []).Rows);
        if (sheet is null)
        {
            yield break;
        }

        options.Explain?.Invoke($"{file.Name} is a workbook; reading its sheet '{sheet.Name}'.");
        bool fillsMerged = !options.Keep.HasFlag(Kept.MergedCells);
        var merged = fillsMerged ? Guard(() => book.ReadMergedRanges(sheet).ToList()) : [];
        var (sample, columns) = Sample(book, sheet, merged);
        var source = new RowSource(file.Path, $"sheet '{sheet.Name}' in {file.Name}", "Row");
        var guess = new LayoutGuess(sample, options, source, new Dialect(Dialect.None));
        if (guess.Choose(TableForm.Plain) is not { } layout)
        {
            yield break;
        }

        using var records = new SheetRecords(Rows(book, sheet), merged, columns, layout.FirstLine - 1, options);
        foreach (var batch in new TableBody(records, layout, long.MaxValue, source, options).Read(file.Cancellation))
        {
            yield return batch;
        }

        records.Report(source);
    }

    private IWorksheets Open(Stream stream) =>
        file.IsZip ? new XlsxWorksheets(stream, file) : new XlsWorksheets(stream, file.Name);

    /// <summary>A sheet's first rows, and the columns in which they have values.</summary>
    private (List<SampleRow> Rows, int[] Columns) Sample(IWorksheets book, Sheet sheet, List<MergedRange> merged)
    {
        int skip = options.Skip ?? 0;
        var top = new List<SheetRow>();
        var columns = new SortedSet<int>();
        bool omitsHidden = options.Omit.HasFlag(Omitted.HiddenRows);
        foreach (var row in Rows(book, sheet).Where(row => row.Number > skip && !(omitsHidden && row.IsHidden)))
        {
            top.Add(row);
            columns.UnionWith(row.Cells.Select(cell => cell.Column));
            if (top.Count == SampleRow.MaxRows)
            {
                break;
            }
        }

        using var records = new SheetRecords(top, merged, [.. columns], skip, options);
        return (SampleRow.ReadFrom(records), [.. columns]);
    }

    private IEnumerable<SheetRow> Rows(IWorksheets book, Sheet sheet)
    {
        using var rows = book.ReadRows(sheet).GetEnumerator();
        Func<bool> advance = rows.MoveNext;
        while (Guard(advance))
        {
            file.Cancellation.ThrowIfCancellationRequested();
            yield return rows.Current;
        }
    }

    /// <summary>A damaged workbook causes exceptions of many kinds; all mean the same to a user.</summary>
    private T Guard<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure)
            when (failure is not (DataException or OperationCanceledException or OutOfMemoryException))
        {
            throw new DataException(
                "DamagedFile",
                $"{file.Name} is damaged, or is not an Excel workbook. "
                + "Open it in a spreadsheet, and save it again as xlsx or CSV.");
        }
    }
}
