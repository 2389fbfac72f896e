using System.Globalization;
using System.Text;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Measures, shortens and wraps the text in a picture, with no font installed.</summary>
internal static class TextMetrics
{
    public const string Font = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    public const double Size = 13;

    /// <summary>Where Helvetica and its like are missing, DejaVu Sans stands in, and is this much wider.</summary>
    public const double WidestFont = 1.15;

    // No clean text holds U+FFFF, so the canvas can drop it again and lose nothing.
    private const string Break = "\uFFFF";

    /// <summary>Text that OxyPlot will not read as markup: it takes ^{ and _{ for raised and lowered text.</summary>
    public static string Literal(string text, double widest) =>
        Shorten(PlainText.Clean(text), widest).Replace("{", Break + "{", StringComparison.Ordinal);

    public static string Restore(string literal) => literal.Replace(Break, "", StringComparison.Ordinal);

    /// <summary>
    /// OxyPlot knows Helvetica's Latin widths and gives every other letter none, so those are estimated by script.
    /// </summary>
    public static double Width(string text, double size, bool bold = false)
    {
        var font = bold ? StandardFonts.Helvetica.BoldFont : StandardFonts.Helvetica.RegularFont;
        font.Measure(string.Concat(text.Where(char.IsAscii)), size, out double width, out _);
        foreach (var rune in text.EnumerateRunes())
        {
            width += rune.IsAscii ? 0 : size * Ems(rune);
        }

        return width;
    }

    /// <summary>
    /// Cuts the middle out of a long label, as names in a series tend to differ at one end or the other.
    /// </summary>
    public static string Shorten(string text, double widest)
    {
        if (Width(text, Size) <= widest)
        {
            return text;
        }

        string[] letters = Letters(text);
        int head = Fitting(letters, 0.6 * (widest - Size), Size, false);
        int tail = Fitting(Enumerable.Reverse(letters), 0.4 * (widest - Size), Size, false);
        return $"{string.Concat(letters[..head])}…{string.Concat(letters[^tail..])}";
    }

    /// <summary>Breaks text at spaces, or anywhere in a word or script that has none.</summary>
    public static List<string> Wrap(string text, double widest, double size, bool bold)
    {
        var lines = new List<string>();
        string[] letters = Letters(PlainText.Clean(text).Trim());
        for (int start = 0; start < letters.Length;)
        {
            int end = start + Math.Max(1, Fitting(letters.Skip(start), widest, size, bold));
            int space = end < letters.Length ? Array.LastIndexOf(letters, " ", end, end - start) : -1;
            if (space > 0)
            {
                end = space + 1;
            }

            lines.Add(string.Concat(letters[start..end]).TrimEnd());
            start = end;
        }

        return lines;
    }

    /// <summary>How many of the first letters fit in the room.</summary>
    private static int Fitting(IEnumerable<string> letters, double room, double size, bool bold)
    {
        int count = 0;
        foreach (string letter in letters)
        {
            room -= Width(letter, size, bold);
            if (room < 0)
            {
                break;
            }

            count++;
        }

        return count;
    }

    private static string[] Letters(string text)
    {
        int[] starts = [.. StringInfo.ParseCombiningCharacters(text), text.Length];
        return [.. starts.Zip(starts.Skip(1), (from, to) => text[from..to])];
    }

    private static double Ems(Rune rune) => rune.Value switch
    {
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        '°' => 0.4,
        '…' or '—' or (>= 0x1100 and <= 0x11FF) or (>= 0x2E80 and <= 0xFFFF) => 1,
        > 0xFFFF => 1.25,
        _ => Rune.IsUpper(rune) ? 0.75 : 0.6,
    };
}
