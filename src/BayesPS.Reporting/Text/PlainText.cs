using System.Text;

namespace BayesPS.Reporting;

/// <summary>Makes a user's text fit for any page.</summary>
internal static class PlainText
{
    /// <summary>
    /// One line that XML can hold. Line breaks and tabs become spaces. Other control characters, broken surrogates, and
    /// the marks that would reverse the text after them become U+FFFD, so that the reader sees that something was
    /// there.
    /// </summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var clean = new StringBuilder(text.Length);
        foreach (var rune in text.Replace("\r\n", "\n", StringComparison.Ordinal).EnumerateRunes())
        {
            clean.Append(rune.Value switch
            {
                '\t' or '\n' or '\r' or 0x85 or 0x2028 or 0x2029 => " ",
                < 0x20 or (>= 0x7F and <= 0x9F) or 0xFFFE or 0xFFFF => "\uFFFD",
                (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) => "\uFFFD",
                _ => rune.ToString(),
            });
        }

        return clean.ToString();
    }
}
