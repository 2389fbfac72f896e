using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Recognises a table of sites by species, and which way round it is.</summary>
internal static class WideLayout
{
    // With fewer columns of numbers, a table without a zero may as well hold measurements.
    private const int MinColumnsWithoutAbsences = 8;

    /// <summary>The layout when it is plain; otherwise Auto, for a long table or an error that asks for one.</summary>
    public static SpeciesTableLayout Detect(Table table, SpeciesArguments given)
    {
        Column[] free = given.FreeColumns(table);
        Column[] counts = [.. free.Where(column => HoldsCounts(column) && !IsLabelHeading(column.Name))];
        if (counts.Length < 2 || !LookLikeCounts(counts))
        {
            return SpeciesTableLayout.Auto;
        }

        bool speciesInRows = free.Any(column => SpeciesHeadings.IsSpecies(column.Name));
        bool sitesInRows = table.Columns.Any(column => SpeciesHeadings.IsSite(column.Name));
        if (!speciesInRows && !sitesInRows)
        {
            var labels = free.FirstOrDefault(column => !HoldsCounts(column))?.ToTexts().OfType<string>() ?? [];
            speciesInRows = AreMostlyBinomials([.. labels]);
            sitesInRows = AreMostlyBinomials([.. counts.Select(column => column.Name)]);
        }

        return (sitesInRows, speciesInRows) switch
        {
            (true, false) => SpeciesTableLayout.SiteRows,
            (false, true) => SpeciesTableLayout.SiteColumns,
            _ => SpeciesTableLayout.Auto,
        };
    }

    /// <summary>
    /// Whether a column is blank, true and false, or mostly numbers. A few cells of text among numbers are then an
    /// error that names them, not a reason to pass over a species.
    /// </summary>
    public static bool HoldsCounts(Column column)
    {
        if (column.HoldsNumbers)
        {
            return true;
        }

        Cell[] cells = [.. column.ToTexts().OfType<string>().Select(text => CellText.Parse(text))];
        return 2 * cells.Count(cell => cell.IsNumber || cell.Kind == CellKind.Logical) >= cells.Length;
    }

    private static bool IsLabelHeading(string heading) =>
        SpeciesHeadings.IsSpecies(heading)
        || SpeciesHeadings.IsCircumstance(heading)
        || SpeciesHeadings.IsBookkeeping(heading);

    private static bool LookLikeCounts(Column[] columns)
    {
        // A column headed Count is the count of a long table, whatever stands beside it.
        if (columns.Any(each => SpeciesHeadings.IsCount(each.Name) && !SummaryLabels.MentionsTotal(each.Name)))
        {
            return false;
        }

        return columns.Length >= MinColumnsWithoutAbsences
            || columns.Count(column => column.ToTexts().Any(IsAbsence)) >= 2;
    }

    private static bool IsAbsence(string? text) =>
        text is null || CellText.Parse(text) is { IsNumber: true, Value: 0 };

    private static bool AreMostlyBinomials(string[] labels) =>
        2 * labels.Count(SpeciesHeadings.IsBinomial) > labels.Length;
}
