namespace BayesPS.Data;

/// <summary>Chooses a workbook's sheet: the one that is named, or else the first visible one with a table.</summary>
internal sealed class SheetChoice(IReadOnlyList<Sheet> sheets, string fileName, ReadOptions options)
{
    private const int MinRowsOfLabels = 3;
    private const int ManyRows = 20;

    private static readonly HashSet<string> CoverNames = new(
        ["cover", "readme", "read me", "notes", "about", "info", "metadata", "contents", "legend", "instructions"],
        StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> CoverFields = new(
        ["title", "author", "authors", "project", "contact", "version", "created", "description", "license", "licence"],
        StringComparer.OrdinalIgnoreCase);

    private enum Content
    {
        Nothing,
        Notes,
        PossibleTable,
        Table,
    }

    public Sheet ByName(string wanted)
    {
        int Distance(Sheet sheet) => sheet.Name == wanted ? -1 : ColumnNames.Distance(sheet.Name.Trim(), wanted);
        int least = sheets.Select(Distance).DefaultIfEmpty(ColumnNames.NoMatch).Min();
        List<Sheet> closest = [.. sheets.Where(sheet => Distance(sheet) == least)];
        if (least > ColumnNames.SameButForSpacing || closest.Count > 1)
        {
            string listed = ColumnNames.List([.. sheets.Select(sheet => sheet.Name)]);
            throw new DataException(
                "WorksheetNotFound", $"{fileName} has no sheet '{wanted}'. Its sheets are {listed}.");
        }

        if (least == ColumnNames.SameButForSpacing)
        {
            options.Warn?.Invoke(
                $"{fileName} has no sheet '{wanted}', so '{closest[0].Name}' was read. "
                + "Give that name to -WorksheetName to confirm it.");
        }

        return closest[0];
    }

    /// <summary>
    /// Null if no visible sheet holds anything. Other sheets that may hold data are named in a warning.
    /// </summary>
    public Sheet? ByContent(Func<Sheet, List<SampleRow>> sampleOf)
    {
        List<Sheet> visible = [.. sheets.Where(sheet => sheet.IsVisible)];
        if (visible.Count <= 1)
        {
            return visible.FirstOrDefault();
        }

        var contents = visible.ToDictionary(sheet => sheet, sheet => Judge(sheet, sampleOf(sheet)));
        var chosen = visible.MaxBy(sheet => contents[sheet])!;
        string[] NamesOfOthers(Func<Content, bool> holds) =>
            [.. visible.Where(sheet => sheet != chosen && holds(contents[sheet])).Select(sheet => $"'{sheet.Name}'")];

        if (NamesOfOthers(content => content == Content.Notes) is [_, ..] notes)
        {
            options.Explain?.Invoke($"Sheets of {fileName} that hold only notes: {ColumnNames.List(notes)}.");
        }

        if (NamesOfOthers(content => content > Content.Notes) is [_, ..] tables)
        {
            options.Warn?.Invoke(
                $"Only the sheet '{chosen.Name}' of {fileName} was read; {tables.Length} more may hold data: "
                + $"{ColumnNames.List(tables)}. Choose a sheet with -WorksheetName.");
        }

        return chosen;
    }

    private static Content Judge(Sheet sheet, List<SampleRow> sample)
    {
        if (sample.Count == 0)
        {
            return Content.Nothing;
        }

        int rowsWithNumbers = sample.Count(row => row.HasNumber);
        bool mostlyNumbers = rowsWithNumbers >= 2 && 2 * rowsWithNumbers >= sample.Count;
        bool mostlyLabels = sample.Count >= 2 && 2 * sample.Count(row => row.IsProse) < sample.Count;
        bool hasColumns = 2 * sample.Count(row => row.Filled > 1) > sample.Count;
        bool hasUsualHeader = Array.Exists(sample[0].Texts, HeaderWords.IsName);
        bool isTableOfText = sample.Count >= MinRowsOfLabels && (mostlyLabels || hasUsualHeader);
        if (mostlyNumbers || isTableOfText)
        {
            return IsCover(sheet, sample) ? Content.PossibleTable : Content.Table;
        }

        bool mayBeTable = mostlyLabels || hasColumns || rowsWithNumbers > 0 || sample.Count >= ManyRows;
        return mayBeTable ? Content.PossibleTable : Content.Notes;
    }

    /// <summary>Whether a sheet describes the workbook, by its name or by fields such as Title and Author.</summary>
    private static bool IsCover(Sheet sheet, List<SampleRow> sample) =>
        CoverNames.Contains(sheet.Name.Trim())
        || sample.Count(row => CoverFields.Contains(row.Texts[0].TrimEnd(':'))) > 1;
}
