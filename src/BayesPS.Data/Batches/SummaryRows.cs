using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// Keeps totals and other summary rows out of the data, with a warning. A label alone is not enough in mid-table,
/// since "total" is also a word that a corpus counts.
/// </summary>
internal sealed class TotalsScreen(RowSource source, ReadOptions options)
{
    private const int MaxSuspects = 12;
    private const int MinRowsAbove = 2;
    private const int MinRowsForAnyLabel = 3;

    // Totals are often summed from more digits than the cells show.
    private const double Tolerance = 1e-3;

    private readonly List<(long Number, string? Label)> suspects = [];
    private double[] sums = [], sumsAtSubtotal = [];
    private long rowsAbove, doubtfulLast, dropped;
    private bool labelsAreData;
    private string? firstDropped;

    /// <summary>How many of the latest rows will be summaries if nothing follows them.</summary>
    public int Suspects => suspects.Count;

    /// <summary>Whether to keep a row, for now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Admit(ReadOnlySpan<Cell> row, long number, string? label, bool firstCellEmpty)
    {
        if (sums.Length < row.Length)
        {
            Array.Resize(ref sums, row.Length);
            Array.Resize(ref sumsAtSubtotal, row.Length);
        }

        bool doubtful = false;
        if (label is not null && rowsAbove > 0 && !labelsAreData && SummaryLabels.DeservesALook(label) && HoldsNumber(row))
        {
            if (rowsAbove >= MinRowsAbove && IsProvenTotal(row, label))
            {
                sums.CopyTo(sumsAtSubtotal, 0);
                Drop(number, label);
                return false;
            }

            if (IsSuspect(label))
            {
                suspects.Add((number, label));
                return true;
            }

            doubtful = SummaryLabels.IsSummary(label);
        }

        if (suspects.Count > 0)
        {
            AcceptSuspects();
        }

        Accept(row, number, unlabelled: firstCellEmpty && label is null, doubtful);
        return true;
    }

    /// <summary>Gives the warnings, and returns how many of the last rows kept are summaries after all.</summary>
    public int Finish()
    {
        if (IsLoneName())
        {
            suspects.Clear();
        }

        int last = suspects.Count;
        foreach (var (number, label) in suspects)
        {
            Drop(number, label);
        }

        if (dropped > 0)
        {
            options.Warn?.Invoke($"{firstDropped} is a totals or summary row, and was left out{(dropped > 1 ? $" with {dropped - 1} more" : "")}. If it is data, give it another label.");
        }
        else if (doubtfulLast > 0)
        {
            options.Warn?.Invoke($"{source.Locate(doubtfulLast)} looks like a totals row, by its sums or its label, but was kept. If it is one, delete it or label it Total.");
        }

        suspects.Clear();
        (dropped, doubtfulLast, firstDropped) = (0, 0, null);
        return last;
    }

    private static bool HoldsNumber(ReadOnlySpan<Cell> row)
    {
        foreach (ref readonly var cell in row)
        {
            if (cell.IsNumber)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds an ordinary row to the sums, noting whether it would be in doubt as the last one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(ReadOnlySpan<Cell> row, long number, bool unlabelled, bool doubtful)
    {
        bool equalsSums = source.Path is not null && rowsAbove >= (unlabelled ? MinRowsAbove : MinRowsForAnyLabel) && EqualsSums(row, sinceSubtotal: false);
        if (equalsSums && unlabelled)
        {
            suspects.Add((number, null));
        }

        doubtfulLast = (equalsSums || doubtful) && suspects.Count == 0 ? number : 0;
        rowsAbove++;
        for (int column = 0; column < row.Length; column++)
        {
            sums[column] += row[column].Value;
        }
    }

    private bool IsProvenTotal(ReadOnlySpan<Cell> row, string label) =>
        SummaryLabels.MentionsTotal(label) && (EqualsSums(row, sinceSubtotal: false) || EqualsSums(row, sinceSubtotal: true));

    private bool IsSuspect(string label) =>
        suspects.Count < MaxSuspects && !char.IsLower(label[0]) && (SummaryLabels.IsSummary(label) || (suspects.Count + dropped > 0 && SummaryLabels.MayFollowSummary(label)));

    /// <summary>Whether most of the row's numbers are the sums of those above them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool EqualsSums(ReadOnlySpan<Cell> row, bool sinceSubtotal)
    {
        int balance = 0, equal = 0;
        for (int column = 0; column < row.Length; column++)
        {
            double sum = sums[column] - (sinceSubtotal ? sumsAtSubtotal[column] : 0);
            if (row[column].IsNumber && sum != 0 && double.IsFinite(sum))
            {
                bool same = Math.Abs(row[column].Value - sum) <= Tolerance * Math.Abs(sum);
                equal += same ? 1 : 0;
                balance += same ? 1 : -1;
            }
        }

        return equal > 0 && balance >= 0;
    }

    // Alone, these are as likely to be people as statistics.
    private bool IsLoneName() => dropped == 0 && suspects is [(_, "Max" or "Min" or "Count")];

    private void AcceptSuspects()
    {
        var (number, label) = suspects[0];
        if (label is not null && !IsLoneName())
        {
            labelsAreData = true;
            options.Warn?.Invoke($"{source.Locate(number)} is labelled '{label}', but stands among the data. It was kept, as are any like it; leave out those that are summaries.");
        }

        suspects.Clear();
    }

    private void Drop(long number, string? label)
    {
        firstDropped ??= label is null ? source.Locate(number) : $"{source.Locate(number)} ('{label}')";
        dropped++;
    }
}
