using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>What the heading of a column in a table of species says that it holds.</summary>
internal static class SpeciesHeadings
{
    private static readonly string[] IdentifierSuffixes = ["", "id", "name", "code", "no", "number"];

    private static readonly string[] Counts =
    [
        "count", "counts", "abundance", "abundances", "abund", "n", "number", "numbers", "individuals", "freq",
        "frequency", "frequencies", "reads", "total", "totals", "tally", "quantity", "qty", "occurrences", "specimens",
        "sightings", "hits", "individualcount", "readcount", "totalcount", "organismquantity", "nindividuals",
        "numberofindividuals", "noofindividuals", "anzahl", "häufigkeit", "abundanz", "effectif", "abondance",
        "abundancia", "abundância", "aantal", "個体数",
    ];

    private static readonly string[] Species =
    [
        "species", "sp", "spp", "taxon", "taxa", "otu", "asv", "morphospecies", "scientific", "latin", "binomial",
        "art", "espèce", "especie", "espécie", "soort", "種名",
    ];

    private static readonly string[] Sites =
    [
        "site", "plot", "station", "quadrat", "sample", "transect", "trap", "location", "locality", "relevé", "releve",
        "unit", "subplot", "standort", "parcelle", "parcela", "sitio",
    ];

    private static readonly string[] Circumstances =
    [
        "", "year", "month", "day", "date", "time", "season", "visit", "replicate", "rep", "block", "treatment",
        "habitat", "region", "observer", "latitude", "lat", "longitude", "lon", "long", "easting", "northing",
        "elevation", "altitude", "depth", "area", "ph", "temperature", "effort", "notes", "note", "comment",
        "comments", "remarks",
    ];

    private static readonly string[] Classes =
        ["genus", "family", "order", "class", "phylum", "kingdom", "guild", "group", "type", "status", "sex", "stage"];

    private static readonly string[] Summaries =
        ["richness", "speciesrichness", "nspecies", "numberofspecies", "shannon", "simpson"];

    public static bool IsCount(string heading) => Counts.Contains(Fold(heading));

    public static bool IsSpecies(string heading) => Matches(heading, Species);

    public static bool IsGenus(string heading) => Fold(heading) == "genus";

    public static bool IsSite(string heading) => Matches(heading, Sites);

    /// <summary>Where, when or how a row was collected, or its serial number: not what was found.</summary>
    public static bool IsCircumstance(string heading) =>
        IsSite(heading) || (Fold(heading) is not ("" or "name" or "code") && Matches(heading, Circumstances));

    /// <summary>A class that many species share, such as a family.</summary>
    public static bool IsClass(string heading) => Classes.Contains(Fold(heading));

    /// <summary>The label of a row or column that summarises the others.</summary>
    public static bool IsSummary(string label)
    {
        string folded = Fold(label);
        bool headsCounts = folded.Length > 1 && Counts.Contains(folded);
        return headsCounts || Summaries.Contains(folded) || SummaryLabels.MentionsTotal(label)
            || (label.Length > 2 && SummaryLabels.IsSummary(label));
    }

    /// <summary>The names that R, pandas, Import-Csv and remoting give to columns of their own.</summary>
    public static bool IsBookkeeping(string heading) =>
        heading is ColumnNames.RowName or "H1" or "PSComputerName" or "RunspaceId" or "PSShowComputerName";

    /// <summary>"Quercus robur", "Quercus.robur" or "Quercus_robur".</summary>
    public static bool IsBinomial(string label)
    {
        string[] words = label.Split([' ', '.', '_'], StringSplitOptions.RemoveEmptyEntries);
        return words is [{ Length: > 2 } genus, { Length: > 1 } epithet, ..]
            && char.IsUpper(genus[0])
            && genus.Skip(1).Concat(epithet).All(char.IsLower);
    }

    private static bool Matches(string heading, string[] words)
    {
        string folded = Fold(heading);
        return IdentifierSuffixes.Any(suffix =>
            folded.EndsWith(suffix, StringComparison.Ordinal) && words.Contains(folded[..^suffix.Length]));
    }

    private static string Fold(string heading) =>
        string.Concat(ColumnNames.WithoutUnit(heading).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));
}
