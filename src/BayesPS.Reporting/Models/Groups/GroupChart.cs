using BayesPS.Engine.Groups;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Each group's values beside its interval.</summary>
internal static class GroupChart
{
    private const double GoldenRatio = 0.6180339887498949;

    /// <param name="groups">The groups with their labels.</param>
    /// <param name="text">The quantity and its unit.</param>
    /// <param name="noun">What the labels name.</param>
    /// <param name="levels">The probability of the intervals, in words.</param>
    /// <param name="threshold">A value to mark.</param>
    public static Chart Draw(
        IReadOnlyList<(string Label, GroupSummary Summary)> groups,
        MeasurandText text,
        string noun,
        string levels,
        double? threshold = null)
    {
        string title = MeasurandText.Capitalize(text.Quantity);
        string caption = $"Posterior medians with {levels} intervals."
            + (threshold is { } limit ? $" The dashed line is the threshold, {text.Exact(limit)}." : "");
        var intervals = groups.Select(group => (group.Label, Value: text.Scale(group.Summary.Interval))).ToArray();
        if (groups.Count > IntervalChart.MaxNames || groups.All(group => group.Summary.Points.Length == 0))
        {
            return IntervalChart.Draw(title, text.AxisTitle, noun, intervals, caption, text.Factor * threshold);
        }

        double height = Math.Max(170, 70 + (groups.Count * (groups.Count > 12 ? 24 : 44)));
        string[] labels = [.. groups.Select(group => group.Label)];
        var chart = IntervalChart.Rows(title, Scales.Linear(text.AxisTitle), noun, labels, height);
        int most = groups.Max(group => group.Summary.Points.Length);
        bool areThinned = groups.Any(group => group.Summary.Count > most);
        chart.Caption = caption + (areThinned
            ? $" The grey points are {most} of a group's values, at even steps through its rows."
            : " The grey points are the values.");

        // Steps of the golden ratio spread tied values evenly, and the same way every time.
        var points = groups.SelectMany((group, row) => group.Summary.Points.Select((value, index) =>
            new DataPoint(text.Factor * value, row - 0.36 + (0.3 * ((index + 1) * GoldenRatio % 1)))));
        chart.Points(points, OxyColor.FromAColor(150, Theme.Muted), radius: most > 50 ? 1.2 : 1.8);
        IntervalChart.AddRows(chart, intervals.Select(interval => interval.Value), Theme.Main, shift: 0.16);
        if (threshold is { } value)
        {
            chart.Rule(text.Factor * value, upright: true);
            chart.Points([new DataPoint(text.Factor * value, 0)], OxyColors.Transparent);
        }

        return chart;
    }
}
