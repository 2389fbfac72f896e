using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>
/// The columns that hold a sample of species: raw labels (a label alone), a row per species (a count, perhaps with a
/// label) or a spectrum (a frequency, and a count of species).
/// </summary>
internal sealed record SpeciesLayout(string? Label, string? Count, string? Frequency)
{
    public string Description =>
        Frequency is not null ? $"Reading a spectrum: '{Count}' species were each seen '{Frequency}' times."
        : Count is not null ? $"Reading the number of observations of each species from '{Count}'."
        : $"Reading one observation a row, labelled by '{Label}'.";

    public string[] Columns(string? groupBy) => [.. new[] { Label, Count, Frequency, groupBy }.OfType<string>()];

    public IEnumerable<Column> Find(Table table, string? groupBy) => Columns(groupBy).Select(table.Require);

    /// <summary>Fills in what the user did not name from the first rows, and refuses to guess between two readings.</summary>
    public SpeciesLayout Complete(Table table, string? groupBy, Column[] groupColumns)
    {
        var group = groupBy is null ? null : table.Require(groupBy);
        Column[] free = [.. table.Columns.Except(groupColumns)];
        if (Frequency is not null)
        {
            return CompleteSpectrum(table, free);
        }

        if (IsGroupObject(table) && Count is null && (Label is null || table.Find(Label) == table.Find("Name")))
        {
            return new("Name", "Count", null);
        }

        return Label is null && Count is null ? Guess(table, free, group) : this;
    }

    private static bool IsGroupObject(Table table) => table.Find("Name") is not null && table.Find("Count") is not null && table.Find("Values") is not null;

    private static SpeciesLayout Guess(Table table, Column[] free, Column? group)
    {
        var count = table.Find("Count");
        if (free is [var only])
        {
            return only == count ? new(null, only.Name, null) : new(only.Name, null, null);
        }

        if (free.Length == 2)
        {
            Column[] numeric = [.. free.Where(column => column.HoldsNumbers)];

            // Numbered species with their frequencies have the same headings as a spectrum, but would not be in rising order.
            if (numeric.Length == 2 && table.Find("Frequency") is { } frequency && Rises(frequency, group))
            {
                return new(null, Other(frequency), frequency.Name);
            }

            // Beside labels that repeat, a number is as likely a measurement as a count.
            if (numeric is [var number] && (number == count || AreDistinct(free.First(column => column != number), group)))
            {
                return new(Other(number), number.Name, null);
            }
        }

        throw new DataException(
            "ColumnNotChosen",
            table.RowCount == 1 && table.Columns.All(column => long.TryParse(column.Name, out _))
                ? "This looks like a spectrum in a hashtable. Give it to -Spectrum."
                : "Name the labels with -Property, each species' count with -CountProperty, or a spectrum's frequencies with -FrequencyProperty. "
                    + $"The columns are {string.Join(", ", table.Columns.Select(column => column.Name))}.");

        string Other(Column taken) => free.First(column => column != taken).Name;
    }

    private static bool Rises(Column frequency, Column? group) =>
        ByGroup(frequency.ToNumbers(), group).All(values => values.Zip(values.Skip(1)).All(pair => !(pair.First >= pair.Second)));

    private static bool AreDistinct(Column label, Column? group) =>
        ByGroup(label.ToTexts(), group).All(labels => labels.OfType<string>().CountBy(text => text).All(tally => tally.Value == 1));

    private static IEnumerable<IEnumerable<T>> ByGroup<T>(T[] values, Column? group) =>
        group is null ? [values] : group.ToTexts().Zip(values).GroupBy(pair => pair.First, pair => pair.Second);

    private SpeciesLayout CompleteSpectrum(Table table, Column[] free)
    {
        if (table.Columns.Count == 1)
        {
            throw new DataException("ColumnNotFound", "A spectrum pairs each frequency with its number of species. Give a hashtable such as @{ 1 = 40; 2 = 9 }, or rows with the columns Frequency and Species.");
        }

        var frequency = table.Require(Frequency!);
        Column[] others = [.. free.Where(column => column != frequency)];
        string? count = Count ?? (others.Length == 1 ? others[0] : others.FirstOrDefault(column => column == table.Find("Species")))?.Name;
        return count is not null && table.Require(count) != frequency
            ? this with { Count = count }
            : throw new DataException(
                "ColumnNotChosen",
                $"Name the column that gives the number of species at each frequency with -CountProperty. The columns are {string.Join(", ", table.Columns.Select(column => column.Name))}.");
    }
}
