namespace BayesPS.Data;

/// <summary>Words that mark a row as a header, or as the units under one, where the rows' shapes leave it open.</summary>
internal static class HeaderWords
{
    private static readonly HashSet<string> Names = new(
        ("species taxon taxa otu genus label labels name names word words token type category class group report reports response answer value values "
        + "id date sample specimen site item count length weight height speed x y z dec inc declination inclination lat lon latitude longitude art espèce especie").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Units = new(
        "m mm cm km µm nm g kg mg µg t s ms min h d yr years l ml % ° deg degree degrees °c k m/s km/s km/h a/m ppm ppb mg/l mg/kg ha m2 m²".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static bool IsName(string text) => Names.Contains(ColumnNames.WithoutUnit(text)) || (text.Split(' ', '_') is [var first, _] && Names.Contains(first) && !char.IsDigit(text[^1]));

    public static bool IsUnit(string text) => text is ['(' or '[', .., ')' or ']'] || Units.Contains(text);
}
