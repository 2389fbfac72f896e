using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// Estimates with their intervals, side by side: by name while names fit, and otherwise in order of size.
/// </summary>
internal static class IntervalChart
{
    public const int MaxNames = 40;

    private const int MaxRanked = 1000;

    public static double HeightFor(int names) => Math.Max(170, 64 + (names * (names > 12 ? 17 : 26)));

    /// <param name="noun">What each interval belongs to, such as Experiment.</param>
    /// <param name="reference">A value to compare with, such as zero for an effect.</param>
    public static Chart Draw(
        string title,
        string quantity,
        string noun,
        IEnumerable<(string Name, Interval Value)> intervals,
        string caption,
        double? reference = null)
    {
        var all = intervals.ToArray();
        Interval[] known = [.. all.Select(item => item.Value).Where(value => value.Estimate is not null)];
        bool namesFit = all.Length <= MaxNames;
        var chart = namesFit
            ? ByName(title, quantity, noun, all)
            : ByRank(title, quantity, noun, [.. known.OrderBy(value => value.Estimate)]);
        chart.Caption = $"{caption} {chart.Caption}".TrimEnd();
        if (known.Length < all.Length)
        {
            chart.Caption += $" No estimate exists for {Wording.Whole(all.Length - known.Length)} of them.";
        }

        if (reference is { } value)
        {
            chart.Rule(value, upright: namesFit);

            // An unseen point keeps the reference within the axis.
            chart.Points([namesFit ? new DataPoint(value, 0) : new DataPoint(1, value)], OxyColors.Transparent);
        }

        return chart;
    }

    /// <summary>A chart with a row for each name, the first at the top.</summary>
    public static Chart Rows(
        string title, OxyPlot.Axes.Axis across, string noun, IReadOnlyList<string> names, double height)
    {
        var rows = Scales.Names(noun, names);
        rows.StartPosition = 1;
        rows.EndPosition = 0;
        return new Chart(title, across, rows) { Height = height };
    }

    /// <summary>Draws the i-th interval at i + <paramref name="shift"/>.</summary>
    public static void AddRows(
        Chart chart,
        IEnumerable<Interval> intervals,
        OxyColor colour,
        string? name = null,
        double shift = 0,
        bool open = false)
    {
        var rows = intervals.Select((value, row) => (Value: value, At: row + shift)).ToArray();
        var strokes = rows.Where(row => row.Value.HasBounds)
            .Select(
                row => (new DataPoint(row.Value.Lower!.Value, row.At), new DataPoint(row.Value.Upper!.Value, row.At)));
        var centres = rows.Select(row => new DataPoint(row.Value.Estimate ?? double.NaN, row.At));
        chart.Strokes(strokes, colour);
        chart.Points(centres, colour, name, open: open);
    }

    private static Chart ByName(string title, string quantity, string noun, (string Name, Interval Value)[] intervals)
    {
        string[] names = [.. intervals.Select(item => item.Name)];
        var chart = Rows(title, Scales.Linear(quantity), noun, names, HeightFor(intervals.Length));
        AddRows(chart, intervals.Select(item => item.Value), Theme.Main);
        return chart;
    }

    private static Chart ByRank(string title, string quantity, string noun, Interval[] ordered)
    {
        var shown = Thinning.Evenly(
            [.. ordered.Select((value, index) => (Value: value, Rank: index + 1.0))], MaxRanked);
        var across = Scales.Whole($"{noun}, ranked by estimate", 0, ordered.Length + 1);
        var chart = new Chart(title, across, Scales.Linear(quantity))
        {
            Caption = shown.Count < ordered.Length
                ? $"Of {Wording.Whole(ordered.Length)}, {Wording.Whole(shown.Count)} are drawn, at even steps of rank."
                : $"All {Wording.Whole(ordered.Length)} are drawn, in order of size.",
        };
        var strokes = shown.Where(item => item.Value.HasBounds)
            .Select(
                item => (
                    new DataPoint(item.Rank, item.Value.Lower!.Value),
                    new DataPoint(item.Rank, item.Value.Upper!.Value)));
        chart.Strokes(
            strokes, OxyColor.FromAColor(100, Theme.Main), thickness: Math.Clamp(240.0 / shown.Count, 0.5, 2));
        var centres = shown.Select(item => new DataPoint(item.Rank, item.Value.Estimate!.Value));
        chart.Points(centres, Theme.Main, radius: shown.Count > 100 ? 1.2 : 2);
        return chart;
    }
}
