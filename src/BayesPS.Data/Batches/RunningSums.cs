using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>Each column's sum and count, over all the rows so far and over those since the latest summary.</summary>
internal sealed class RunningSums
{
    // Totals are often summed from more digits than the cells show.
    private const double Tolerance = 1e-3;

    private Sum[] sums = [];
    private Sum[] sumsAtSummary = [];

    public enum Statistic
    {
        Total,
        Mean,
        Count,
    }

    public long Rows { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Cell> row)
    {
        Widen(row.Length);
        Rows++;
        for (int column = 0; column < row.Length; column++)
        {
            ref var sum = ref sums[column];
            if (row[column].IsNumber)
            {
                sum.Latest = row[column].Value;
                sum.LatestRow = Rows;
                sum.Total += sum.Latest;
                sum.Count++;
            }
        }
    }

    /// <summary>Whether at least half of the latest row's numbers are the sums of those above them.</summary>
    public bool LatestRowIsTotal()
    {
        int equal = 0;
        int unequal = 0;
        foreach (var sum in sums)
        {
            double above = sum.Total - sum.Latest;
            if (sum.LatestRow == Rows && above != 0 && double.IsFinite(above))
            {
                equal += IsTotal(above, sum.Latest) ? 1 : 0;
                unequal += IsTotal(above, sum.Latest) ? 0 : 1;
            }
        }

        return equal > 0 && equal >= unequal;
    }

    public void MarkSummary() => sums.CopyTo(sumsAtSummary, 0);

    /// <summary>Stops comparing with a column whose later cells will not be added.</summary>
    public void Abandon(int column)
    {
        Widen(column + 1);
        sums[column].Total = double.NaN;
    }

    /// <summary>Whether the row holds the statistic of all rows, or of those since the latest summary.</summary>
    public bool IsSummarizedBy(ReadOnlySpan<Cell> row, Statistic statistic) =>
        Matches(row, statistic, sinceSummary: false) || Matches(row, statistic, sinceSummary: true);

    /// <summary>Whether at least half of the row's numbers are the statistic of those above them.</summary>
    public bool Matches(ReadOnlySpan<Cell> row, Statistic statistic, bool sinceSummary)
    {
        Widen(row.Length);
        int equal = 0;
        int unequal = 0;
        for (int column = 0; column < row.Length; column++)
        {
            var start = sinceSummary ? sumsAtSummary[column] : default;
            double total = sums[column].Total - start.Total;
            long count = sums[column].Count - start.Count;
            if (!row[column].IsNumber || total == 0 || !double.IsFinite(total))
            {
                continue;
            }

            double value = row[column].Value;
            bool same = statistic switch
            {
                Statistic.Total => IsTotal(total, value),
                Statistic.Mean => count > 1 && IsRounded(total / count, value),
                _ => count > 1 && value == count,
            };
            equal += same ? 1 : 0;
            unequal += same ? 0 : 1;
        }

        return equal > 0 && equal >= unequal;
    }

    private static bool IsTotal(double exact, double shown) => Math.Abs(shown - exact) <= Tolerance * Math.Abs(exact);

    private static bool IsRounded(double exact, double shown)
    {
        int decimals = 1;
        while (decimals < 6 && Math.Round(shown, decimals) != shown)
        {
            decimals++;
        }

        return Math.Abs(shown - exact) <= Math.Max(Tolerance * Math.Abs(exact), 0.501 * Math.Pow(10, -decimals));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Widen(int columns)
    {
        if (sums.Length < columns)
        {
            Array.Resize(ref sums, 2 * columns);
            Array.Resize(ref sumsAtSummary, 2 * columns);
        }
    }

    private struct Sum
    {
        public double Total;
        public long Count;
        public double Latest;
        public long LatestRow;
    }
}
