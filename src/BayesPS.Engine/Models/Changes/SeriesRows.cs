using System.Text.Json.Serialization;

namespace BayesPS.Engine.Changes;

/// <summary>Rows of a series that a result keeps: all of them, or enough to draw it.</summary>
/// <param name="Indices">Each row's place in time order, from 1.</param>
/// <param name="Steps">Its step, from 0.</param>
/// <param name="Times">Its time, as <see cref="StepTime"/> holds it.</param>
/// <param name="Values">Its measurement, proportion or rate; NaN where it has no trials or exposure.</param>
/// <param name="Probabilities">That of a change at this row, or since the row that was kept before it.</param>
/// <param name="Spikes">Whether its step is a spike.</param>
/// <param name="Labels">Its name, if rows have them.</param>
internal sealed record SeriesRows(
    [property: JsonPropertyName("Indices")] int[] Indices,
    [property: JsonPropertyName("Steps")] int[] Steps,
    [property: JsonPropertyName("Times")] double[] Times,
    [property: JsonPropertyName("Values")] double[] Values,
    [property: JsonPropertyName("Probabilities")] double[] Probabilities,
    [property: JsonPropertyName("Spikes")] bool[] Spikes,
    [property: JsonPropertyName("Labels")] string?[]? Labels)
{
    private const int MaxDrawn = 3000;

    [JsonIgnore]
    public int Count => Indices.Length;

    public static SeriesRows Of(TimeSeries rows, StepSeries series, double[] probabilities, bool[] spikes)
    {
        int count = rows.Values.Length;
        var all = new SeriesRows(
            [.. Enumerable.Range(1, count)],
            new int[count],
            rows.Dates ?? rows.Order ?? [.. Enumerable.Range(1, count).Select(index => (double)index)],
            rows.Sizes is null ? rows.Values : [.. rows.Values.Zip(rows.Sizes, (events, size) => events / size)],
            new double[count],
            new bool[count],
            rows.Labels);
        for (int step = 0; step < series.Count; step++)
        {
            all.Probabilities[series.FirstRows[step]] = probabilities[step];
            for (int row = series.FirstRows[step]; row < series.FirstRows[step + 1]; row++)
            {
                all.Steps[row] = step;
                all.Spikes[row] = spikes[step];
            }
        }

        return all;
    }

    /// <summary>Enough rows to draw: the first of each of many short runs, and its first spike.</summary>
    /// <param name="segments">The segments, whose first and last rows stay too.</param>
    public SeriesRows Thin(FittedSegment[] segments)
    {
        if (Count <= MaxDrawn)
        {
            return this;
        }

        var starts = segments.Select(segment => segment.Start).ToHashSet();
        var kept = new SortedSet<int> { Count - 1 };
        for (int row = 1; row < Count; row++)
        {
            if (Steps[row] != Steps[row - 1] && starts.Contains(Steps[row]))
            {
                kept.UnionWith([row - 1, row]);
            }
        }

        int length = (int)Math.Ceiling((double)Count / MaxDrawn);
        for (int first = 0; first < Count; first += length)
        {
            kept.Add(first);
            kept.Add(Array.IndexOf(Spikes, true, first, Math.Min(length, Count - first)));
        }

        int[] rows = [.. kept.Where(row => row >= 0)];
        var sums = rows.Select((row, place) => Probabilities[(place == 0 ? 0 : rows[place - 1] + 1)..(row + 1)].Sum());
        return Take(rows) with { Probabilities = [.. sums] };
    }

    public SeriesRows Take(int[] rows)
    {
        return new(
            Pick(Indices),
            Pick(Steps),
            Pick(Times),
            Pick(Values),
            Pick(Probabilities),
            Pick(Spikes),
            Labels is null ? null : Pick(Labels));

        T[] Pick<T>(T[] column) => Array.ConvertAll(rows, row => column[row]);
    }
}
