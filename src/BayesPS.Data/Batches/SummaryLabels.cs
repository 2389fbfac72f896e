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
    private static readonly Dictionary<string, SummaryKind> Kinds = new(StringComparer.OrdinalIgnoreCase);

    // For each ASCII letter, a bit for the length of each label that starts, or ends, with it.
    private static readonly uint[] Starts = new uint[128];
    private static readonly uint[] Ends = new uint[128];

    static SummaryLabels()
    {
        Register(
            SummaryKind.Total,
            "total,totals,grand total,subtotal,sub-total,sum,summe,gesamt,insgesamt,gesamtergebnis,zwischensumme,somme,"
            + "total général,totale,totaal,suma,soma,summa,итого,合計,總計,合计,総計,小計,計");
        Register(SummaryKind.Mean, "mean,means,average,avg,mittelwert,durchschnitt,moyenne,promedio,gemiddelde,平均");
        Register(
            SummaryKind.Statistic,
            "median,minimum,maximum,variance,stdev,stddev,st dev,st. dev,st.dev,std dev,std. dev,std.dev,std err,"
            + "std error,std. error,stderr,standard deviation,standard error,standardabweichung,écart type,écart-type");
        Register(SummaryKind.Extreme, "min,max");
        Register(SummaryKind.Count, "n,count,anzahl,sample size");
        Register(
            SummaryKind.Abbreviation,
            "sd,s.d,std,se,s.e,sem,s.e.m,var,cv,cv%,%cv,rsd,%rsd,rsd%,range,mode,iqr,q1,q3,25%,50%,75%,ci,95% ci,"
            + "skewness,kurtosis,k,kappa,a95,alpha95,α95,σ");
    }

    /// <summary>A test cheap enough for every row, which any label of a summary passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool MayMatch(ReadOnlySpan<char> label)
    {
        if (MayBeListed(label))
        {
            return true;
        }

        int space = label.IndexOf(' ');
        return space > 0 && (MayBeListed(label[..space]) || MayBeListed(label[(label.LastIndexOf(' ') + 1)..]));
    }

    public static SummaryKind KindOf(string label)
    {
        string stem = ColumnNames.WithoutUnit(label.TrimEnd(':', '：', '=', '.', ' '));
        if (Kinds.TryGetValue(stem, out var kind))
        {
            return kind;
        }

        string[] words = stem.Split(' ');
        SummaryKind[] outer = [Kinds.GetValueOrDefault(words[0]), Kinds.GetValueOrDefault(words[^1])];
        if (outer.Contains(SummaryKind.Total))
        {
            return SummaryKind.MentionsTotal;
        }

        return outer.Contains(SummaryKind.Mean) ? SummaryKind.MentionsMean : SummaryKind.None;
    }

    /// <summary>Whether the label alone names a total or a statistic.</summary>
    public static bool IsSummary(string label) =>
        KindOf(label) is SummaryKind.Total or SummaryKind.Mean or SummaryKind.Statistic or SummaryKind.Extreme;

    public static bool MentionsTotal(string label) => KindOf(label) is SummaryKind.Total or SummaryKind.MentionsTotal;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayBeListed(ReadOnlySpan<char> label)
    {
        if (label.IsEmpty)
        {
            return false;
        }

        char first = label[0];
        char last = label[^1];
        if (last is ':' or ')' or ']' or '.' or '=' || !char.IsAscii(first) || !char.IsAscii(last))
        {
            return true;
        }

        uint lengths = Starts[first | 0x20] & Ends[last | 0x20];
        return ((lengths >> label.Length) & 1) != 0;
    }

    private static void Register(SummaryKind kind, string labels)
    {
        foreach (string label in labels.Split(','))
        {
            Kinds.Add(label, kind);
            if (char.IsAscii(label[0]) && char.IsAscii(label[^1]))
            {
                Starts[label[0] | 0x20] |= 1u << label.Length;
                Ends[label[^1] | 0x20] |= 1u << label.Length;
            }
        }
    }
}
