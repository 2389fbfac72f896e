using System.Globalization;
using System.Text.RegularExpressions;

namespace BayesPS.Data;

/// <summary>
/// Reads a duration as seconds. Its cell stays text, so that it goes back to the user as it came,
/// and is a number only for a command that uses the column as one.
/// </summary>
internal static partial class DurationText
{
    /// <summary>
    /// The seconds in a TimeSpan, or in text such as 00:01:02.5 or 1.02:03:04; null for any other cell.
    /// </summary>
    public static double? Seconds(in Cell cell)
    {
        if (cell.Source is TimeSpan span)
        {
            return span.TotalSeconds;
        }

        if (cell.Kind != CellKind.Text || cell.Source is not string text || !text.Contains(':'))
        {
            return null;
        }

        var match = Duration().Match(text);
        if (!match.Success)
        {
            return null;
        }

        // Decimal arithmetic is exact here, so the text gives the very number that its TimeSpan does.
        decimal hours = (24 * Part(match, "days")) + Part(match, "hours");
        decimal seconds = (3600 * hours) + (60 * Part(match, "minutes")) + Part(match, "seconds");
        double ticks = (double)(seconds * TimeSpan.TicksPerSecond);
        return (text[0] == '-' ? -ticks : ticks) / TimeSpan.TicksPerSecond;
    }

    /// <summary>Whether a cell is a duration that could not well be a time of day.</summary>
    public static bool IsElapsedTime(in Cell cell) =>
        Seconds(cell) is { } seconds && (cell.Source is TimeSpan || seconds < 3600);

    private static decimal Part(Match match, string name) => match.Groups[name] is { Success: true } part
        ? decimal.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
        : 0;

    // .NET's forms "c", "g" and "G", and pandas's "0 days 00:00:01.5".
    [GeneratedRegex(
        @"^(?:-|(?<days>[0-9]{1,8})\ days?,?\ |-?(?<days>[0-9]{1,8})[.:])?"
        + @"(?<hours>[0-9]{1,2}):(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9](?:[.,][0-9]{1,9})?)$")]
    private static partial Regex Duration();
}
