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

    public const int Exact = 0;
    public const int SameButForCase = 1;
    public const int SameButForSpacing = 2;
    public const int SameButForUnit = 3;
    public const int NoMatch = int.MaxValue;

    private const int MaxListed = 40;

    public static string Numbered(int index) => $"Column{index + 1}";

    /// <summary>
    /// How loosely a column answers to a name: as typed, but for case, but for accents and spacing, or without its
    /// unit.
    /// </summary>
    public static int Distance(string column, string name)
    {
        var wanted = name.AsSpan().Trim();
        if (wanted.Equals(column, StringComparison.OrdinalIgnoreCase))
        {
            return wanted.SequenceEqual(column) ? Exact : SameButForCase;
        }

        string folded = Fold(name);
        if (Fold(column) == folded)
        {
            return SameButForSpacing;
        }

        return Fold(WithoutUnit(column)) == folded ? SameButForUnit : NoMatch;
    }

    /// <summary>"Dec" for "Dec (°)", "Dec [deg]" or "Dec°".</summary>
    public static string WithoutUnit(string name)
    {
        int open = name is [.., ')' or ']' or '）'] ? name.AsSpan().LastIndexOfAny('(', '[', '（') : -1;
        return (open > 0 ? name[..open] : name).TrimEnd(' ', '°', 'º');
    }

    /// <summary>A header cell on one line, with single spaces.</summary>
    public static string Tidy(string name) =>
        string.Join(' ', CellText.Clean(name).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static string List(IReadOnlyList<string> names)
    {
        string listed = string.Join(", ", names.Take(MaxListed));
        return names.Count > MaxListed ? $"{listed} and {names.Count - MaxListed} more" : listed;
    }

    private static string Fold(string name)
    {
        var folded = new StringBuilder(name.Length);
        foreach (char letter in CellText.Normalize(name, NormalizationForm.FormKD))
        {
            // Only Latin accents go: in other scripts a combining mark makes another word.
            bool isAccent = letter is >= '\u0300' and <= '\u036F';
            bool isInvisible = char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format;
            if (!isAccent && !isInvisible)
            {
                folded.Append(char.ToUpperInvariant(letter));
            }
        }

        return folded.ToString();
    }
}
