using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>The labels that people give to rows of totals and statistics.</summary>
internal static class SummaryLabels
{
    private static readonly HashSet<string> Totals = new(
        ["total", "totals", "grand total", "subtotal", "sub-total", "sum", "summe", "gesamt", "insgesamt", "gesamtergebnis", "zwischensumme",
         "somme", "total général", "totale", "totaal", "suma", "soma", "summa", "итого", "合計", "總計", "合计", "総計", "小計", "計"],
        StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Statistics = new(
        ["mean", "average", "avg", "median", "min", "max", "minimum", "maximum", "count", "stdev", "std dev", "std. dev.", "standard deviation",
         "mittelwert", "durchschnitt", "moyenne", "promedio", "平均"],
        StringComparer.OrdinalIgnoreCase);

    // For each letter, a bit for the length of each word that starts, or ends, with it.
    private static readonly uint[] Starts = IndexLengths(0), Ends = IndexLengths(^1);

    /// <summary>A test cheap enough for every row, which any label of interest passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool DeservesALook(string label) =>
        label[^1] is ':' or ')' or '：' || !char.IsAscii(label[0]) || !char.IsAscii(label[^1])
        || (((Starts[label[0] | 0x20] & Ends[label[^1] | 0x20]) >> label.Length) & 1) != 0
        || (label.Length > 6 && ((label[5] == ' ' && label[0] is 'T' or 't') || (label[^6] == ' ' && label[^1] is 'L' or 'l'))) || MayFollowSummary(label);

    public static bool IsSummary(string label) => Stem(label) is var stem && (Totals.Contains(stem) || Statistics.Contains(stem));

    /// <summary>Also "North Total", as Excel's Subtotal command writes, and "Total trees".</summary>
    public static bool MentionsTotal(string label) =>
        Totals.Contains(Stem(label)) || label.EndsWith(" Total", StringComparison.OrdinalIgnoreCase) || label.StartsWith("Total ", StringComparison.OrdinalIgnoreCase);

    /// <summary>Too short to mean anything alone: SD is also a state.</summary>
    public static bool MayFollowSummary(string label) => label is "SD" or "SE" or "N";

    private static string Stem(string label) => label is [.., ':' or ')' or '：'] ? ColumnNames.WithoutUnit(label.TrimEnd(':', '：')) : label;

    private static uint[] IndexLengths(Index letter)
    {
        uint[] lengths = new uint[128];
        foreach (string word in Totals.Concat(Statistics).Where(word => char.IsAscii(word[letter])))
        {
            lengths[word[letter]] |= 1u << word.Length;
        }

        return lengths;
    }
}
