using System.Collections;
using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>What the parameters of a species command say about its data.</summary>
internal sealed record SpeciesArguments
{
    public string? Label { get; init; }

    public string? Count { get; init; }

    public string? Frequency { get; init; }

    public PSObject? Spectrum { get; init; }

    public ColumnList? GroupBy { get; init; }

    public SpeciesTableLayout Layout { get; init; }

    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Whether the data are presences in sampling units, rather than individuals.</summary>
    public bool Incidence { get; init; }

    /// <summary>The column that names each row's sampling unit.</summary>
    public string? Unit { get; init; }

    /// <summary>The number of sampling units, or the column that holds it.</summary>
    public string? UnitCount { get; init; }

    public double? FixedUnitCount =>
        double.TryParse(UnitCount, NumberStyles.Float, CultureInfo.InvariantCulture, out double units) ? units : null;

    public string? UnitCountColumn => FixedUnitCount is null ? UnitCount : null;

    public bool NamesNoColumn => Label is null && Count is null && !IsSpectrum && Unit is null && UnitCount is null;

    public bool IsSpectrum => Frequency is not null || Spectrum is not null;

    /// <summary>The columns to hold, or null if some must be found by looking at them all.</summary>
    public IReadOnlyCollection<string>? NeededColumns
    {
        get
        {
            // -Property Name may be Group-Object's, whose Count is then needed too.
            bool mayBeGroupObject = Count is null && "Name".Equals(Label?.Trim(), StringComparison.OrdinalIgnoreCase);
            bool named = Label is not null || (Count is not null && Frequency is not null);
            if (!named || mayBeGroupObject || Layout != SpeciesTableLayout.Auto)
            {
                return null;
            }

            string?[] names = [Label, Count, Frequency, Unit, UnitCountColumn, GroupBy];
            return [.. names.OfType<string>()];
        }
    }

    /// <summary>The columns that may hold data: all but the groups' and those that are excluded.</summary>
    public Column[] FreeColumns(Table table)
    {
        string?[] taken = [.. GroupBy ?? [], GroupBy, Unit, UnitCountColumn];
        var excluded = Exclude.SelectMany(pattern => Matching(table, pattern));
        return [.. table.Columns.Except(taken.OfType<string>().Select(table.Require)).Except(excluded)];
    }

    /// <summary>Throws if the parameters conflict.</summary>
    public void Validate(bool hasInput)
    {
        bool wide = Layout != SpeciesTableLayout.Auto;
        Refuse(
            Spectrum is not null && hasInput,
            "-Spectrum is the data, so nothing else can be piped or read. "
                + "For a spectrum in piped rows, use -FrequencyProperty.");
        Refuse(
            Label is not null && IsSpectrum,
            "A spectrum has no labels, so -Property cannot apply. "
                + "Name its columns with -FrequencyProperty and -CountProperty.");
        Refuse(
            Spectrum?.BaseObject is IDictionary && (GroupBy ?? (object?)UnitCountColumn) is not null,
            "A hashtable has no column for -GroupBy or -UnitCount. Give the spectra as rows, with that column.");
        Refuse(
            wide && (Count is not null || IsSpectrum || Unit is not null || UnitCount is not null),
            $"With -Layout {Layout} every cell is a count and every site a sampling unit. "
                + "Leave out -Layout, or the parameters that name counts, frequencies or units.");
        Refuse(
            Layout == SpeciesTableLayout.SiteRows && Label is not null,
            "With -Layout SiteRows the species are the headings, so -Property cannot apply. "
                + "Name the column of sites with -GroupBy.");
        Refuse(Unit is not null && IsSpectrum, "A spectrum has no column of sampling units. Give -UnitCount.");
    }

    private static void Refuse(bool conflict, string remedy)
    {
        if (conflict)
        {
            throw new BayesException("ConflictingParameters", remedy);
        }
    }

    private static IEnumerable<Column> Matching(Table table, string pattern)
    {
        if (table.Find(pattern) is not null || !WildcardPattern.ContainsWildcardCharacters(pattern))
        {
            return [table.Require(pattern)];
        }

        var wildcard = WildcardPattern.Get(pattern, WildcardOptions.IgnoreCase);
        return table.Columns.Where(column => wildcard.IsMatch(column.Name));
    }
}
