using System.Buffers;
using System.Text;

namespace BayesPS.Data;

/// <summary>Tells what a cell's text is: missing, a number, true or false, or a label.</summary>
internal static class CellText
{
    private const int MaxQuickNumberLength = 32;

    // The no-break and typographic spaces, and then the soft hyphen, zero-width space and marks that show as nothing.
    private const string OddSpaces = "\u00A0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F";
    private const string Invisible = "\u00AD\u200B\u2060\uFEFF";

    public static Cell Parse(string typed)
    {
        Span<byte> ascii = stackalloc byte[MaxQuickNumberLength];
        bool isShortAscii = Ascii.FromUtf16(typed, ascii, out int length) == OperationStatus.Done;
        if (isShortAscii && NumberText.TryPlain(ascii[..length], typed, out var cell))
        {
            return cell;
        }

        string text = Clean(typed);
        return text switch
        {
            "" or "NA" or "na" or "N/A" or "n/a" or "N/a" or "<NA>" => default,
            "NaN" or "nan" or "NAN" or "-nan" or "+nan" or "-NaN" => default,
            ['#', ..] when IsSpreadsheetError(text) => default,
            "true" or "True" or "TRUE" => new(CellKind.Logical, 1, text),
            "false" or "False" or "FALSE" => new(CellKind.Logical, 0, text),
            "inf" or "+inf" or "Inf" or "+Inf" or "INF" or "Infinity" or "+Infinity" or "∞" =>
                new(CellKind.Infinite, double.PositiveInfinity, text),
            "-inf" or "-Inf" or "-INF" or "-Infinity" or "-∞" =>
                new(CellKind.Infinite, double.NegativeInfinity, text),

            // The formula with which people stop Excel from dropping leading zeros.
            ['=', '"', .. var inner, '"'] when !inner.Contains('"') => Parse(inner),
            _ => NumberText.TryWritten(text, out cell) ? cell : Label(text),
        };
    }

    /// <summary>Text without the spaces and invisible marks round it, with each accented letter in one form.</summary>
    public static string Clean(string text)
    {
        text = text.Trim();
        if (Ascii.IsValid(text))
        {
            return text;
        }

        return Normalize(text.Trim('\uFEFF', '\u200B', '\u200E', '\u200F').Trim(), NormalizationForm.FormC);
    }

    /// <summary>
    /// A label as it looks: with single plain spaces, and without the characters that show as nothing.
    /// </summary>
    public static string WithPlainSpaces(string label)
    {
        string visible = string.Concat(label.Where(letter => !Invisible.Contains(letter)));
        string plain = string.Join(' ', visible.Split([' ', .. OddSpaces], StringSplitOptions.RemoveEmptyEntries));
        return plain.Length > 0 ? plain : label;
    }

    public static string Normalize(string text, NormalizationForm form)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // Half a surrogate pair has no normal form, but is still a label.
            return text;
        }
    }

    /// <summary>
    /// Excel's error cells, in English and as its German, French and Spanish editions write the common ones.
    /// </summary>
    public static bool IsSpreadsheetError(string text) => text
        is "#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NAME?" or "#NUM!" or "#NULL!" or "#SPILL!" or "#CALC!"
        or "#NV" or "#WERT!" or "#BEZUG!" or "#ZAHL!"
        or "#VALEUR!" or "#NOMBRE!" or "#NOM?"
        or "#N/D" or "#¡DIV/0!" or "#¡VALOR!";

    private static Cell Label(string text) => new(CellKind.Text, 0, text)
    {
        HasOddSpaces = !Ascii.IsValid(text) && text.AsSpan().ContainsAny(OddSpaces + Invisible),
    };
}
