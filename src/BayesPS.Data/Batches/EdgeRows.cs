using System.Globalization;
using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// Finds statistics at the foot or the head of a small table by their numbers, whatever their labels say. A mean alone
/// can be an observation by chance, so the rows must give the standard deviation too, and enough digits.
/// </summary>
internal sealed class EdgeRows
{
    // Such tables are made by hand. These limits keep every row in the first batch, with all of its columns.
    private const int MaxRows = 2_000;
    private const int MaxCells = 40_000;

    private const int MaxSummaries = 10;
    private const int MinDataRows = 3;
    private const int DigitsOfDeviation = 3;
    private const int DigitsInAll = 5;

    private readonly List<Row> rows = [];
    private int cells;

    private enum Meaning
    {
        Deviation,
        Mean,
        Count,
        Total,
        StandardError,
        Variance,

        // From here on the value is often one of the observations, so its digits are no evidence.
        Median,
        Minimum,
        Maximum,
    }

    /// <summary>False once the table is too large to be judged.</summary>
    public bool IsOpen { get; private set; } = true;

    public void Add(ReadOnlySpan<Cell> row, long number, string? label)
    {
        cells += row.Length;
        if (rows.Count == MaxRows || cells > MaxCells)
        {
            Close();
            return;
        }

        double[] values = new double[row.Length];
        for (int column = 0; column < row.Length; column++)
        {
            values[column] = row[column].IsNumber ? row[column].Value : double.NaN;
        }

        rows.Add(new(number, label, values));
    }

    public void Close()
    {
        IsOpen = false;
        rows.Clear();
    }

    /// <summary>The last rows, if they are statistics of those above them.</summary>
    public List<Row> FindFooter() => FindEdge(length => (rows[^length..], rows[..^length]));

    /// <summary>The first rows, if they are statistics of those under them.</summary>
    public List<Row> FindHead() => FindEdge(length => (rows[..length], rows[length..]));

    private List<Row> FindEdge(Func<int, (List<Row> Edge, List<Row> Data)> split)
    {
        for (int length = Math.Min(MaxSummaries, rows.Count - MinDataRows); length > 0; length--)
        {
            var (edge, data) = split(length);
            if (MayHoldMean(edge, data) && Summarize(edge, data))
            {
                return edge;
            }
        }

        return [];
    }

    /// <summary>A quick test that spares nearly every table the sorting of its columns.</summary>
    private static bool MayHoldMean(List<Row> edge, List<Row> data)
    {
        if (edge.TrueForAll(HasSummaryLabel))
        {
            return true;
        }

        double[] means = ColumnMeans(data, edge.Max(row => row.Values.Length));
        foreach (var row in edge)
        {
            int matches = row.Values.Where((shown, column) => IsRounded(means[column], shown)).Count();
            if (matches > 0 && 2 * matches >= row.Values.Count(double.IsFinite))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ColumnMeans(List<Row> data, int columns)
    {
        var means = new double[columns];
        for (int column = 0; column < columns; column++)
        {
            double total = 0;
            int count = 0;
            foreach (var row in data)
            {
                double value = row.At(column);
                total += double.IsFinite(value) ? value : 0;
                count += double.IsFinite(value) ? 1 : 0;
            }

            means[column] = total / count;
        }

        return means;
    }

    private static bool HasSummaryLabel(Row row) =>
        row.Label is not null && SummaryLabels.KindOf(row.Label) != SummaryKind.None;

    private static bool Summarize(List<Row> summaries, List<Row> data)
    {
        var statistics = new Dictionary<int, (Meaning Meaning, double Value)[]>();
        var meanings = new HashSet<Meaning>();
        int digitsInAll = 0;
        int digitsOfDeviation = 0;
        foreach (var row in summaries)
        {
            if (Interpret(row, data, statistics, meanings) is not { } found)
            {
                return false;
            }

            meanings.Add(found.Meaning);
            digitsInAll += found.Meaning < Meaning.Median ? found.Digits : 0;
            digitsOfDeviation += found.Meaning is Meaning.Deviation or Meaning.StandardError ? found.Digits : 0;
        }

        bool isLabelled = summaries.TrueForAll(HasSummaryLabel);
        bool hasEnoughDigits = digitsOfDeviation >= DigitsOfDeviation || digitsInAll >= DigitsInAll;
        return digitsOfDeviation > 0 && hasEnoughDigits && (meanings.Contains(Meaning.Mean) || isLabelled);
    }

    /// <summary>The first statistic, of those not yet taken, that at least half of the row's numbers equal.</summary>
    private static (Meaning Meaning, int Digits)? Interpret(
        Row row, List<Row> data, Dictionary<int, (Meaning Meaning, double Value)[]> statistics, HashSet<Meaning> taken)
    {
        var matches = new List<(Meaning Meaning, int Digits)>();
        int numbers = 0;
        for (int column = 0; column < row.Values.Length; column++)
        {
            double shown = row.Values[column];
            if (!double.IsFinite(shown))
            {
                continue;
            }

            if (!statistics.TryGetValue(column, out var exact))
            {
                exact = StatisticsOf(data, column);
                statistics[column] = exact;
            }

            numbers++;
            var equal = exact.Where(each => IsRounded(each.Value, shown)).Select(each => each.Meaning).Distinct();
            matches.AddRange(equal.Select(meaning => (meaning, SignificantDigits(shown))));
        }

        var best = matches
            .GroupBy(match => match.Meaning)
            .Where(group => !taken.Contains(group.Key) && 2 * group.Count() >= numbers)
            .MinBy(group => group.Key);
        return best is null ? null : (best.Key, best.Sum(match => match.Digits));
    }

    private static (Meaning Meaning, double Value)[] StatisticsOf(List<Row> data, int column)
    {
        List<double> filled = [.. data.Select(row => row.At(column)).Where(double.IsFinite)];
        int count = filled.Count;
        if (count < MinDataRows)
        {
            return [];
        }

        filled.Sort();
        double total = filled.Sum();
        double mean = total / count;
        double squares = filled.Sum(value => (value - mean) * (value - mean));
        double variance = squares / (count - 1);
        return
        [
            (Meaning.Deviation, Math.Sqrt(variance)),
            (Meaning.Deviation, Math.Sqrt(squares / count)),
            (Meaning.Mean, mean),
            (Meaning.Count, count),
            (Meaning.Total, total),
            (Meaning.StandardError, Math.Sqrt(variance / count)),
            (Meaning.Variance, variance),
            (Meaning.Median, (filled[(count - 1) / 2] + filled[count / 2]) / 2),
            (Meaning.Minimum, filled[0]),
            (Meaning.Maximum, filled[^1]),
        ];
    }

    /// <summary>A whole number counts as shown to one decimal, or small counts would often match.</summary>
    private static bool IsRounded(double exact, double shown)
    {
        double gap = Math.Abs(shown - exact);
        bool isOfSameSize = shown != 0 && gap <= 0.1 * Math.Abs(exact);
        if (!isOfSameSize)
        {
            return false;
        }

        double lastPlace = Math.Floor(Math.Log10(Math.Abs(shown))) + 1 - SignificantDigits(shown);
        return gap <= 0.501 * Math.Pow(10, Math.Min(-1, lastPlace));
    }

    /// <summary>How many a number shows, up to ten.</summary>
    private static int SignificantDigits(double value)
    {
        string mantissa = Math.Abs(value).ToString("E9", CultureInfo.InvariantCulture).Split('E')[0];
        return mantissa.Replace(".", "", StringComparison.Ordinal).TrimEnd('0').Length;
    }

    /// <summary>A row's numbers, with NaN for its other cells.</summary>
    internal sealed record Row(long Number, string? Label, double[] Values)
    {
        public double At(int column) => column < Values.Length ? Values[column] : double.NaN;
    }
}
