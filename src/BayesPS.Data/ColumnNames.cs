using System.Globalization;
using System.Text;

namespace BayesPS.Data;

/// <summary>How the names that users type are matched with a table's.</summary>
internal static class ColumnNames
{
    /// <summary>The name of a lone column without a header.</summary>
    public const string Lone = "Value";

    /// <summary>The name of the unnamed first column in which R and pandas number their rows.</summary>
    public const string RowName = "RowName";

    public const int NoMatch = int.MaxValue;

    private const int MaxListed = 40;

    public static string Numbered(int index) => $"Column{index + 1}";

    /// <summary>How loosely a column answers to a name: as typed, but for case, but for accents and spacing, or without its unit.</summary>
    public static int Distance(string column, string name)
    {
        var wanted = name.AsSpan().Trim();
        if (wanted.Equals(column, StringComparison.OrdinalIgnoreCase))
        {
            return wanted.SequenceEqual(column) ? 0 : 1;
        }

        string folded = Fold(name);
        return Fold(column) == folded ? 2 : Fold(WithoutUnit(column)) == folded ? 3 : NoMatch;
    }

    /// <summary>"Dec" for "Dec (°)", "Dec [deg]" or "Dec°".</summary>
    public static string WithoutUnit(string name)
    {
        int open = name.Length > 0 && name[^1] is ')' or ']' or '）' ? name.AsSpan().LastIndexOfAny('(', '[', '（') : -1;
        return (open > 0 ? name[..open] : name).TrimEnd(' ', '°', 'º');
    }

    /// <summary>A header cell on one line, with single spaces.</summary>
    public static string Tidy(string name) => string.Join(' ', CellText.Clean(name).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MaxListed)) + (names.Count > MaxListed ? $" and {names.Count - MaxListed} more" : "");

    private static string Fold(string name)
    {
        var folded = new StringBuilder(name.Length);
        foreach (char letter in CellText.Normalize(name, NormalizationForm.FormKD))
        {
            // Only Latin accents go: in other scripts a combining mark makes another word.
            if (!char.IsWhiteSpace(letter) && letter is not (>= '\u0300' and <= '\u036F') && char.GetUnicodeCategory(letter) != UnicodeCategory.Format)
            {
                folded.Append(char.ToUpperInvariant(letter));
            }
        }

        return folded.ToString();
    }
}
