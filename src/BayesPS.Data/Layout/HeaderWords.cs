namespace BayesPS.Data;

/// <summary>
/// Words that mark a row as a header, or as the units under one, where the rows' shapes leave it open.
/// </summary>
internal static class HeaderWords
{
    private static readonly HashSet<string> Names = SetOf(
        "species taxon taxa otu genus label labels name names word words token type category class group report "
        + "reports response answer value values id date sample specimen site item count length weight height speed "
        + "x y z dec inc declination inclination lat lon latitude longitude art espèce especie");

    private static readonly HashSet<string> Units = SetOf(
        "m mm cm km µm nm g kg mg µg t s ms min h d yr years l ml % ° deg degree degrees °c k "
        + "m/s km/s km/h a/m ppm ppb mg/l mg/kg ha m2 m²");

    public static bool IsName(string text)
    {
        string[] words = text.Split(' ', '_');
        bool isQualifiedName = words.Length == 2 && Names.Contains(words[0]) && !char.IsDigit(text[^1]);
        return isQualifiedName || Names.Contains(ColumnNames.WithoutUnit(text));
    }

    public static bool IsUnit(string text)
    {
        bool isBracketed = text is ['(' or '[', .., ')' or ']'];
        return Units.Contains(text) || (isBracketed && !NumberLookalike.IsQualified(text));
    }

    private static HashSet<string> SetOf(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);
}
