using BayesPS.Engine.Changes;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace BayesPS.Reporting;

/// <summary>
/// A series with its levels and, in a strip below on the same time axis, the probability of a change.
/// </summary>
internal sealed class SeriesChart(ChangePointResult result, FitContext context)
{
    private const string Strip = "probability";
    private const int MaxBars = 300;

    private readonly SeriesRows rows =
        result.Rows.Count < result.Observations ? result.Rows : result.Rows.Thin(result.Levels.Segments);

    private readonly MeasurandText text = ChangeText.TextOf(result, context);

    private double Span => Math.Max(rows.Times.Max() - rows.Times.Min(), double.Epsilon);

    public Chart Draw()
    {
        var (lowest, highest) = ValueRange();
        var up = Scales.Linear(text.AxisTitle, lowest, highest);
        up.StartPosition = 0.26;
        var chart = new Chart($"{MeasurandText.Capitalize(text.Quantity)} over time", TimeAxis(), up)
        {
            Caption = Caption(),
        };
        DrawChanges(chart);
        DrawValues(chart, lowest, highest);
        DrawLevels(chart);
        DrawProbabilities(chart);
        return chart;
    }

    // One caption serves every chart of a picture, so it does not depend on what this one holds.
    private string Caption() =>
        $"The line is the fitted level, with its {Wording.Level(result.Level)} band. A dashed line marks a change, and "
        + "the shading its window. A ring is a spike, and a diamond one beyond the axis. The bars are the probability "
        + "that a new level or trend starts there. Of more than 3,000 values, an even selection is drawn.";

    private Axis TimeAxis()
    {
        string title = context.Column("OrderBy") ?? "Index";
        double lowest = rows.Times.Min() - (Span / 50);
        double highest = rows.Times.Max() + (Span / 50);
        if (result.HasDates)
        {
            return Scales.Styled(new DateAxis(), title, lowest, highest);
        }

        bool areWhole = Array.TrueForAll(rows.Times, double.IsInteger);
        return areWhole ? Scales.Whole(title, lowest, highest) : Scales.Linear(title, lowest, highest);
    }

    /// <summary>Spikes may stretch the axis only so far, or they would flatten all else.</summary>
    private (double Lowest, double Highest) ValueRange()
    {
        var bands = result.Levels.Segments.SelectMany(segment => new[] { segment.Start, segment.End - 1 })
            .Select(step => result.Levels.At(step, result.Multiplier));
        double[] usual =
        [
            .. rows.Values.Where((value, row) => double.IsFinite(value) && !rows.Spikes[row]),
            .. bands.SelectMany(band => new[] { band.Lower, band.Upper }),
        ];
        double range = usual.Max() - usual.Min();
        double floor = usual.Min() - range;
        double ceiling = usual.Max() + range;
        double[] shown = [.. usual, .. rows.Values.Where(value => value >= floor && value <= ceiling)];
        double lowest = shown.Min();
        double highest = shown.Max();
        bool isConstant = highest - lowest <= 1e-12 * Math.Abs(highest);
        double margin = (isConstant ? Math.Abs(highest) : highest - lowest) / 20;
        margin = margin > 0 ? margin : 1;
        return (text.Factor * (lowest - margin), text.Factor * (highest + margin));
    }

    private void DrawChanges(Chart chart)
    {
        foreach (var change in result.Changes.Take(MaxBars))
        {
            chart.Model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = change.Earliest.Time,
                MaximumX = change.Latest.Time,
                Fill = OxyColor.FromAColor(36, Theme.Contrast),
                Layer = AnnotationLayer.BelowSeries,
            });
            chart.Rule(change.At.Time, upright: true);
        }
    }

    private void DrawValues(Chart chart, double lowest, double highest)
    {
        var known = Enumerable.Range(0, rows.Count).Where(row => double.IsFinite(rows.Values[row]));
        var bySpike = known.ToLookup(
            row => rows.Spikes[row], row => new DataPoint(rows.Times[row], text.Factor * rows.Values[row]));
        double radius = 0.6 * Thinning.Radius(rows.Count);
        chart.Points(bySpike[false], Theme.Muted, radius: radius);
        double inset = (highest - lowest) / 40;
        var isShown = bySpike[true].ToLookup(point => point.Y > lowest && point.Y < highest);
        var atEdge = isShown[false]
            .Select(point => new DataPoint(point.X, Math.Clamp(point.Y, lowest + inset, highest - inset)));
        chart.Points(isShown[true], Theme.Contrast, radius: radius + 1, open: true);
        chart.Points(atEdge, Theme.Contrast, radius: radius + 2, shape: MarkerType.Diamond, open: true);
    }

    private void DrawLevels(Chart chart)
    {
        var segments = Enumerable.Range(0, rows.Count).GroupBy(row => result.Levels.SegmentAt(rows.Steps[row]));
        foreach (var segment in segments)
        {
            var edges = Thinning.Evenly([.. segment], segment.Key.HasTrend ? 24 : 2)
                .Select(row => (X: rows.Times[row], Level: result.Levels.At(rows.Steps[row], result.Multiplier)))
                .ToArray();
            double factor = text.Factor;
            var band = edges.Select(edge => (edge.X, factor * edge.Level.Lower, factor * edge.Level.Upper));
            chart.Band(band, Theme.Main);
            chart.Line(edges.Select(edge => new DataPoint(edge.X, factor * edge.Level.Median)), Theme.Main);
        }
    }

    /// <summary>Times that are too close to tell apart share a bar.</summary>
    private void DrawProbabilities(Chart chart)
    {
        var axis = Scales.Styled(new LinearAxis { MajorStep = 0.5, MinorStep = 0.5 }, "P(change)", 0, 1);
        axis.Position = AxisPosition.Left;
        axis.Key = Strip;
        axis.EndPosition = 0.2;
        chart.Model.Axes.Add(axis);
        double first = rows.Times.Min();
        double width = Span / Math.Clamp(rows.Steps[^1], 60, MaxBars);
        var bars = new RectangleBarSeries
        {
            YAxisKey = Strip,
            FillColor = Theme.Contrast,
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        var bins = Enumerable.Range(0, rows.Count).GroupBy(row => Math.Round((rows.Times[row] - first) / width));
        foreach (var bin in bins)
        {
            double probability = Math.Min(1, bin.Sum(row => rows.Probabilities[row]));
            double time = rows.Times[bin.MaxBy(row => rows.Probabilities[row])];
            if (probability > 0.002)
            {
                bars.Items.Add(new(time - (width / 2), 0, time + (width / 2), probability));
            }
        }

        chart.Model.Series.Add(bars);
    }
}
