using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>What a row's label says that it holds, if it is a summary.</summary>
internal enum SummaryKind
{
    None,
    Total,
    Mean,

    /// <summary>Another statistic, such as Median.</summary>
    Statistic,

    /// <summary>Max or Min, which are also people.</summary>
    Extreme,

    /// <summary>n or Count.</summary>
    Count,

    /// <summary>Too short to mean anything alone: SD is also a state.</summary>
    Abbreviation,

    /// <summary>Like "North Total", as Excel's Subtotal command writes, or "Total trees".</summary>
    MentionsTotal,

    /// <summary>Like "Mean weight".</summary>
    MentionsMean,
}

/// <summary>The labels that people give to rows of totals and statistics.</summary>
internal static class SummaryLabels
{
    // As in "A sum".
    private const int MinMentionLength = 5;

    private static readonly Dictionary<string, SummaryKind> Kinds = Index(
        (SummaryKind.Total,
            "total,totals,grand total,subtotal,sub-total,sum,summe,gesamt,insgesamt,gesamtergebnis,zwischensumme,somme,"
            + "total général,totale,totaal,suma,soma,summa,итого,合計,總計,合计,総計,小計,計"),
        (SummaryKind.Mean, "mean,means,average,avg,mittelwert,durchschnitt,moyenne,promedio,gemiddelde,平均"),
        (SummaryKind.Statistic,
            "median,minimum,maximum,variance,stdev,stddev,st dev,st. dev,st.dev,std dev,std. dev,std.dev,std err,"
            + "std error,std. error,stderr,standard deviation,standard error,standardabweichung,écart type,écart-type"),
        (SummaryKind.Extreme, "min,max"),
        (SummaryKind.Count, "n,count,anzahl,sample size"),
        (SummaryKind.Abbreviation,
            "sd,s.d,std,se,s.e,sem,s.e.m,var,cv,cv%,%cv,rsd,%rsd,rsd%,range,mode,iqr,q1,q3,25%,50%,75%,ci,95% ci,"
            + "skewness,kurtosis,k,kappa,a95,alpha95,α95,σ"));

    private static readonly char[] Punctuation = [':', '：', '=', '.', ' '];

    // For each pair of a first and a last character, a bit for the length of each label that has them.
    private static readonly uint[] LengthsByEnds = IndexLengths();

    /// <summary>A test cheap enough for every row, which any label of a summary passes, in UTF-16 or UTF-8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool MayMatch<T>(ReadOnlySpan<T> label)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (label.IsEmpty)
        {
            return false;
        }

        int last = int.CreateTruncating(label[^1]);
        bool isAsciiAtEnds = (int.CreateTruncating(label[0]) | last) <= 0x7F;
        if (!isAsciiAtEnds || last is ':' or ')' or ']' or '.' or '=' or ' ' || MayBeListed(label))
        {
            return true;
        }

        var space = T.CreateTruncating(' ');
        int firstSpace = label.Length < MinMentionLength ? -1 : label.IndexOf(space);
        if (firstSpace <= 0)
        {
            return firstSpace == 0;
        }

        return MayBeListed(label[..firstSpace]) || MayBeListed(label[(label.LastIndexOf(space) + 1)..]);
    }

    public static bool MayMatch(string label) => MayMatch(label.AsSpan());

    public static SummaryKind KindOf(string label)
    {
        string stem = ColumnNames.WithoutUnit(label.TrimEnd(Punctuation));
        if (Kinds.TryGetValue(stem, out var kind))
        {
            return kind;
        }

        var words = Kinds.GetAlternateLookup<ReadOnlySpan<char>>();
        words.TryGetValue(stem.AsSpan(0, Math.Max(0, stem.IndexOf(' '))), out var firstWord);
        words.TryGetValue(stem.AsSpan(stem.LastIndexOf(' ') + 1), out var lastWord);
        return (firstWord, lastWord) switch
        {
            (SummaryKind.Total, _) or (_, SummaryKind.Total) => SummaryKind.MentionsTotal,
            (SummaryKind.Mean, _) or (_, SummaryKind.Mean) => SummaryKind.MentionsMean,
            _ => SummaryKind.None,
        };
    }

    /// <summary>Whether the label alone names a total or a statistic.</summary>
    public static bool IsSummary(string label) =>
        KindOf(label) is SummaryKind.Total or SummaryKind.Mean or SummaryKind.Statistic or SummaryKind.Extreme;

    public static bool MentionsTotal(string label) => KindOf(label) is SummaryKind.Total or SummaryKind.MentionsTotal;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayBeListed<T>(ReadOnlySpan<T> word)
        where T : unmanaged, IBinaryInteger<T> =>
        ((LengthsByEnds[HashOfEnds(word)] >> word.Length) & 1) != 0;

    /// <summary>The mask drops the bit in which the two cases of an ASCII letter differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HashOfEnds<T>(ReadOnlySpan<T> word)
        where T : unmanaged, IBinaryInteger<T> =>
        ((int.CreateTruncating(word[0]) & 0x5F) << 7) | (int.CreateTruncating(word[^1]) & 0x5F);

    private static Dictionary<string, SummaryKind> Index(params (SummaryKind Kind, string Labels)[] lists)
    {
        var kinds = new Dictionary<string, SummaryKind>(StringComparer.OrdinalIgnoreCase);
        foreach (var (kind, labels) in lists)
        {
            foreach (string label in labels.Split(','))
            {
                kinds.Add(label, kind);
            }
        }

        return kinds;
    }

    private static uint[] IndexLengths()
    {
        uint[] lengths = new uint[1 << 14];
        foreach (string label in Kinds.Keys)
        {
            lengths[HashOfEnds(label.AsSpan())] |= 1u << label.Length;
        }

        return lengths;
    }
}
