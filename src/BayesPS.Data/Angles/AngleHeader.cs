using System.Text.RegularExpressions;

namespace BayesPS.Data;

/// <summary>What the name of a column of angles says: "Lat (°S)", "West longitude", "Dec [rad]".</summary>
internal static partial class AngleHeader
{
    /// <summary>The compass letter that a header names, as a capital; null if it names none.</summary>
    public static string? Hemisphere(string header) =>
        Match(header) is { } match ? match.Groups["letter"].Value.ToUpperInvariant() : null;

    /// <summary>"Lat" for "Lat °S".</summary>
    public static string WithoutHemisphere(string header) => Match(header)?.Groups["stem"].Value ?? header;

    /// <summary>−1 if the header counts degrees south or west, and otherwise 1.</summary>
    public static int Sign(string header) => Hemisphere(header) is "S" or "W" ? -1 : 1;

    public static bool SaysRadians(string header) => Radians().IsMatch(header);

    /// <summary>Whether a column that follows one of degrees holds their minutes.</summary>
    public static bool SaysMinutes(string header) => Minutes().IsMatch(header);

    /// <summary>Whether a column's name says that it holds the hemispheres of the latitudes or longitudes.</summary>
    public static bool NamesHemispheres(string header, AngleKind kind) => kind switch
    {
        AngleKind.Latitude => LatitudeHemispheres().IsMatch(header),
        AngleKind.Longitude => LongitudeHemispheres().IsMatch(header),
        _ => false,
    };

    private static Match? Match(string header)
    {
        // MagIC's lat_s and lon_w are signed bounds, and in dec_s the letter stands for stratigraphic.
        if (header is [.., '_', 'n' or 's' or 'e' or 'w'])
        {
            return null;
        }

        var match = WithHemisphere().Match(header);
        return match.Success ? match : null;
    }

    [GeneratedRegex(
        """
        ^ (?<stem>.*? (?:lat|lon|lng|dec) [a-z]*?) [\s_.,(\[°º˚]+
          (?: (?:decimal[\s_]*)? (?:deg(?:rees?)?|dd) [\s_.,]* )?
          (?<letter>[NSEW]) (?:orth|outh|ast|est)? [\s.)\]]* $
        | ^ [°º˚]? (?<letter>[NSEW]) (?:orth|outh|ast|est)? [\s_.]+ (?<stem>(?:lat|lon|lng) [a-z]*) \W* $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithHemisphere();

    [GeneratedRegex(
        @"^((lat|lon|lng)[a-z]*?[_ .(]*)?(min(ute)?s?|['′])\.?\)?(_[0-9]+)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Minutes();

    [GeneratedRegex(@"[(\[_ ]rad(ians?)?[)\]]?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Radians();

    [GeneratedRegex(
        @"^(n[/_ -]?s|hemisphere|(gps)?lat[a-z]*[_ .]?(n[/_]?s|hem[a-z]*|ref|dir[a-z]*))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LatitudeHemispheres();

    [GeneratedRegex(
        @"^(e[/_ -]?w|hemisphere|(gps)?(lon|lng)[a-z]*[_ .]?(e[/_]?w|hem[a-z]*|ref|dir[a-z]*))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LongitudeHemispheres();
}
