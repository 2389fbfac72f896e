using System.Text.RegularExpressions;

namespace BayesPS.Data;

/// <summary>Recognises text that does not read as a number, although it was probably meant as a quantity.</summary>
internal static partial class NumberLookalike
{
    private const string Digits = @"[-+−]?(?:\d[\d.,' \u00A0\u202F]*|\.\d+)";
    private const string Currency = @"(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|INR|kr\.?|zł|Kč)";
    private const string Month = @"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?";
    private const string NumericDate = @"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|(?:19|20)\d\d[-/](?:0?[1-9]|1[0-2])";
    private const string NamedDate =
        $@"\d{{1,2}}[-. ]+{Month}(?:[-, ]+\d{{2,4}})?|{Month}[- ]\d{{1,4}}(?:, ?\d{{4}})?";
    private const string Time = @"\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?:Z| ?[-+]\d\d:?\d\d)?";

    /// <summary>What a cell looks like, in the plural, or null for an ordinary label.</summary>
    public static string? KindOf(in Cell cell)
    {
        if (cell.IsNumber)
        {
            return "numbers";
        }

        return cell.Text switch
        {
            null => null,
            { } text when !text.AsSpan().ContainsAnyInRange('0', '9') => null,
            { } text when Percentage().IsMatch(text) => "percentages",
            { } text when Money().IsMatch(text) => "amounts of money",
            { } text when DateOrTime().IsMatch(text) => "dates or times",
            { } text when IsQualified(text) || HasUnit(text) => "numbers",
            _ => null,
        };
    }

    /// <summary>Whether text is a number in brackets or with a sign of doubt: (12.5), &lt;0.5, ~3 or 12*.</summary>
    public static bool IsQualified(string text)
    {
        string bare = text.TrimStart('(', '[', '<', '>', '≤', '≥', '=', '~', '≈').TrimEnd(')', ']', '*', '?', '†');
        return bare.Length < text.Length && CellText.Parse(bare).IsNumber;
    }

    private static bool HasUnit(string text)
    {
        int unitStart = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        string unit = text[unitStart..].TrimStart();

        // 1d and 2m are as likely to be the names of plots.
        bool isSetApart = unit.Length > 1 || unit.Length < text.Length - unitStart;
        return isSetApart && HeaderWords.IsUnit(unit) && CellText.Parse(text[..unitStart]).IsNumber;
    }

    [GeneratedRegex($@"^[<>]?{Digits}[%‰％]$")]
    private static partial Regex Percentage();

    [GeneratedRegex($@"^[-(]?(?:{Currency}\s?{Digits}[kM]?|{Digits}{Currency})\)?$")]
    private static partial Regex Money();

    [GeneratedRegex($@"^(?:(?:{NumericDate}|{NamedDate})(?:[T ]{Time})?|{Time})$", RegexOptions.IgnoreCase)]
    private static partial Regex DateOrTime();
}
