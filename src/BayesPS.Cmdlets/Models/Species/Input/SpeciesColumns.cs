using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>
/// The columns of a long table that hold a sample of species: raw labels (a label alone), a row per species (a count,
/// perhaps with a label) or a spectrum (a frequency, and a count of species).
/// </summary>
internal sealed record SpeciesColumns(string? Label, string? Count, string? Frequency)
{
    /// <summary>
    /// Columns that the user did not name, and that together seem to say which species a count is of.
    /// </summary>
    public IReadOnlyList<string> InferredLabels { get; private init; } = [];

    /// <summary>A warning that the rows could be read another way.</summary>
    public string? Doubt { get; private init; }

    public string Description => this switch
    {
        { Frequency: not null } => $"Reading a spectrum: '{Count}' species were each seen '{Frequency}' times.",
        { Count: not null } => $"Reading the number of observations of each species from '{Count}'.",
        _ => $"Reading one observation a row, labelled by '{Label}'.",
    };

    /// <summary>
    /// Fills in what the user did not name from the first rows, and refuses to guess between readings.
    /// </summary>
    public static SpeciesColumns Choose(Table table, SpeciesArguments given)
    {
        if (given.IsSpectrum)
        {
            return OfSpectrum(table, given);
        }

        bool namesTheGroups = given.Label is null || table.Find(given.Label) == table.Find("Name");
        if (given.Count is null && namesTheGroups && IsGroupObject(table))
        {
            return new("Name", "Count", null);
        }

        if (given.Label is not null)
        {
            return new(given.Label, given.Count, null) { Doubt = UnusedCounts(table, given) };
        }

        if (given.Count is not null)
        {
            var count = table.Require(given.Count);
            Column[] others = [.. given.FreeColumns(table).Where(column => column != count)];
            return new(null, given.Count, null) { InferredLabels = [.. LabelsAmong(others).Select(each => each.Name)] };
        }

        return Guess(table, given);
    }

    private static bool IsGroupObject(Table table) =>
        table.Find("Name") is not null && table.Find("Count") is not null && table.Find("Values") is not null;

    /// <summary>The columns headed as the species, with the genus; failing those, the text that may name it.</summary>
    private static IEnumerable<Column> LabelsAmong(Column[] columns)
    {
        if (columns.Any(column => SpeciesHeadings.IsSpecies(column.Name)))
        {
            return columns.Where(each => SpeciesHeadings.IsSpecies(each.Name) || SpeciesHeadings.IsGenus(each.Name));
        }

        if (columns.FirstOrDefault(each => each.Name.Equals("Name", StringComparison.OrdinalIgnoreCase)) is { } name)
        {
            return [name];
        }

        // A column that says the same in every row is a note about the sample.
        return columns.Where(column =>
            !column.HoldsNumbers
            && !SpeciesHeadings.IsCircumstance(column.Name)
            && !SpeciesHeadings.IsClass(column.Name)
            && !SpeciesHeadings.IsBookkeeping(column.Name)
            && column.ToTexts().OfType<string>().Distinct().Skip(1).Any());
    }

    private static string? UnusedCounts(Table table, SpeciesArguments given)
    {
        if (given.Count is not null || given.Unit is not null)
        {
            return null;
        }

        var label = table.Require(given.Label!);
        if (label.HoldsNumbers && SpeciesHeadings.IsCount(label.Name))
        {
            return $"-Property takes the numbers in '{label.Name}' as the species' labels, one observation a row. "
                + "If they are abundances, give -CountProperty in its place.";
        }

        string? counts = table.Names.FirstOrDefault(name => name != label.Name && SpeciesHeadings.IsCount(name));
        return counts is null || given.Exclude.Contains(counts, StringComparer.OrdinalIgnoreCase)
            ? null
            : $"Each row counts as one observation. If '{counts}' says how many there were, name it with "
                + "-CountProperty; if not, with -ExcludeProperty.";
    }

    private static SpeciesColumns Guess(Table table, SpeciesArguments given)
    {
        Column[] free = given.FreeColumns(table);
        if (free.Length > 1)
        {
            free = [.. free.Where(column => !column.HoldsNumbers || !SpeciesHeadings.IsBookkeeping(column.Name))];
        }

        if (free is [var only])
        {
            return OfLoneColumn(only);
        }

        var group = given.GroupBy is null ? null : table.Require(given.GroupBy);
        return (free.Length == 2 ? OfPair(free, table.Find("Frequency"), group) : null) ?? throw NotChosen(table);
    }

    private static SpeciesColumns OfLoneColumn(Column column)
    {
        // A count that is not a number is then an error, not a reason to take the others for labels.
        if (SpeciesHeadings.IsCount(column.Name))
        {
            return new(null, column.Name, null);
        }

        if (!column.HoldsNumbers || SpeciesHeadings.IsSpecies(column.Name))
        {
            return new(column.Name, null, null);
        }

        return new(column.Name, null, null)
        {
            Doubt = $"The numbers in '{column.Name}' were taken as labels, one observation a row. If they are "
                + $"abundances, one species a row, give -CountProperty '{column.Name}'; "
                + $"to confirm that they are labels, give -Property '{column.Name}'.",
        };
    }

    private static SpeciesColumns? OfPair(Column[] pair, Column? frequency, Column? group)
    {
        Column[] numeric = [.. pair.Where(column => column.HoldsNumbers)];

        // Numbered species with their frequencies have a spectrum's headings, but would not be in rising order.
        if (numeric.Length == 2 && frequency is not null && Rises(frequency, group))
        {
            return new(null, Other(frequency).Name, frequency.Name);
        }

        // Beside labels that repeat, a number with any other heading is as likely a measurement as a count.
        if (numeric is [var number] && (SpeciesHeadings.IsCount(number.Name) || AreDistinct(Other(number), group)))
        {
            var labels = Other(number);
            bool namesSpecies = !SpeciesHeadings.IsCircumstance(labels.Name) && !SpeciesHeadings.IsClass(labels.Name);
            return namesSpecies || AreDistinct(labels, group)
                ? new(null, number.Name, null) { InferredLabels = [labels.Name] }
                : null;
        }

        return null;

        Column Other(Column taken) => pair.First(column => column != taken);
    }

    private static DataException NotChosen(Table table)
    {
        bool isHashtable = table.RowCount == 1 && table.Columns.All(column => long.TryParse(column.Name, out _));
        string remedy = isHashtable
            ? "This looks like a spectrum in a hashtable. Give it to -Spectrum."
            : "Name the labels with -Property, each species' count with -CountProperty, or a spectrum's frequencies "
                + "with -FrequencyProperty; for a table of sites by species, give -Layout SiteRows or SiteColumns. "
                + table.ListColumns();
        return new("ColumnNotChosen", remedy);
    }

    private static bool Rises(Column frequency, Column? group) => ByGroup(frequency.ToNumbers(), group)
        .All(values => !values.Zip(values.Skip(1)).Any(pair => pair.First >= pair.Second));

    private static bool AreDistinct(Column label, Column? group) => ByGroup(label.ToTexts(), group)
        .All(labels => labels.OfType<string>().CountBy(text => text).All(tally => tally.Value == 1));

    private static IEnumerable<IEnumerable<T>> ByGroup<T>(T[] values, Column? group) =>
        group is null ? [values] : group.ToTexts().Zip(values).GroupBy(pair => pair.First, pair => pair.Second);

    private static SpeciesColumns OfSpectrum(Table table, SpeciesArguments given)
    {
        if (table.Columns.Count == 1)
        {
            throw new DataException(
                "ColumnNotFound",
                "A spectrum pairs each frequency with its number of species. Give a hashtable such as "
                    + "@{ 1 = 40; 2 = 9 }, or rows with the columns Frequency and Species.");
        }

        var frequency = table.Require(given.Frequency ?? "Frequency");
        Column[] others = [.. given.FreeColumns(table).Where(column => column != frequency)];
        var likeliest = others.Length == 1 ? others[0] : others.FirstOrDefault(each => each == table.Find("Species"));
        string? count = given.Count ?? likeliest?.Name;
        if (count is null || table.Require(count) == frequency)
        {
            throw new DataException(
                "ColumnNotChosen",
                "Name the column that gives the number of species at each frequency with -CountProperty. "
                    + table.ListColumns());
        }

        return new(null, count, frequency.Name);
    }
}
