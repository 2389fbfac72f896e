using System.Globalization;
using System.Text.RegularExpressions;

namespace BayesPS.Data;

/// <summary>An angle as people write it: 12.5, 12°30′S, S 12 30 15, 12:30:15, 12d30m or N30W.</summary>
/// <param name="Degrees">The angle with its written sign, before any letter is applied.</param>
/// <param name="Letters">Its compass letters in capitals: none, one, or the two of a quadrant bearing.</param>
/// <param name="IsDecimal">Whether it is a bare number, without minutes or letters.</param>
internal readonly partial record struct AngleText(double Degrees, string Letters, bool IsDecimal)
{
    /// <summary>The angle, or null if the text is none. Minutes and seconds must be below 60.</summary>
    public static AngleText? Parse(string text)
    {
        var match = Notation().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var parts = match.Groups["part"].Captures;
        double degrees = 0;
        for (int i = 0; i < parts.Count; i++)
        {
            double value = double.Parse(parts[i].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
            bool fractionBeforeLast = i < parts.Count - 1 && parts[i].ValueSpan.ContainsAny('.', ',');
            if (fractionBeforeLast || (i > 0 && value >= 60))
            {
                return null;
            }

            degrees += value / Math.Pow(60, i);
        }

        string letters = string.Concat(match.Groups["letter"].Captures.Select(letter => letter.Value));
        double sign = match.Groups["minus"].Success ? -1 : 1;
        return new(sign * degrees, letters.ToUpperInvariant(), parts.Count == 1 && letters.Length == 0);
    }

    /// <summary>The signed degrees, or null if the letters do not suit this kind of angle.</summary>
    public double? As(AngleKind kind) => (kind, Letters) switch
    {
        (_, "") => Degrees,
        _ when Degrees < 0 => null,
        (AngleKind.Latitude, "N") or (AngleKind.Longitude or AngleKind.Azimuth, "E") => Degrees,
        (AngleKind.Latitude, "S") or (AngleKind.Longitude or AngleKind.Azimuth, "W") => 0 - Degrees,
        (AngleKind.Azimuth, "NE") => Degrees,
        (AngleKind.Azimuth, "SE") when Degrees <= 90 => 180 - Degrees,
        (AngleKind.Azimuth, "SW") when Degrees <= 90 => 180 + Degrees,
        (AngleKind.Azimuth, "NW") when Degrees <= 90 => 360 - Degrees,
        _ => null,
    };

    // A small s stands for seconds after an m for minutes, and for south anywhere else.
    [GeneratedRegex(
        """
        ^ (?: (?<letter>[NSEW]) (?:orth|outh|ast|est)? \.? \s* )?
        (?: (?<minus>[-\u2212\u2010-\u2013]) | \+ )? \s*
        (?<part>[0-9]{1,3} (?:[.,][0-9]+)?)
        (?:
            (?: \s* (?:[°º˚:]|deg|d) \s* | \s+ ) (?<part>[0-9]{1,2} (?:[.,][0-9]+)?)
            (?:
                \s* m \s* (?<part>[0-9]{1,2} (?:[.,][0-9]+)?) (?: \s* (?-i:s) )?
              | (?: \s* ['′’´:] \s* | \s+ ) (?<part>[0-9]{1,2} (?:[.,][0-9]+)?) (?: \s* (?:["″”]|['′’´]{2}) )?
              | \s* ['′’´m]
            )?
          | \s* (?:[°º˚]|deg(?:rees)?)
        )?
        (?: \s* (?<letter>[NSEW]) (?:orth|outh|ast|est)? \.? )? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Notation();
}
