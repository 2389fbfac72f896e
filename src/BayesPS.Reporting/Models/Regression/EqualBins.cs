namespace BayesPS.Reporting;

/// <summary>Divides rows into bins of about equal size by a value. Equal values stay together.</summary>
internal static class EqualBins
{
    /// <summary>The rows of each bin, from the lowest values to the highest.</summary>
    public static List<int[]> Of(double[] values, int maxBins)
    {
        int[][] ties = [.. Enumerable.Range(0, values.Length)
            .OrderBy(row => values[row])
            .GroupBy(row => values[row], (_, rows) => rows.ToArray())];
        if (ties.Length <= maxBins)
        {
            return [.. ties];
        }

        List<int[]> bins = [];
        List<int> current = [];
        int remaining = values.Length;
        foreach (int[] rows in ties)
        {
            current.AddRange(rows);
            if ((long)current.Count * (maxBins - bins.Count) >= remaining)
            {
                bins.Add([.. current]);
                remaining -= current.Count;
                current.Clear();
            }
        }

        // Ties can leave the last bin too few rows for a mean.
        if (bins.Count > 1 && 4 * bins[^1].Length < values.Length / maxBins)
        {
            bins[^2] = [.. bins[^2], .. bins[^1]];
            bins.RemoveAt(bins.Count - 1);
        }

        return bins;
    }
}
