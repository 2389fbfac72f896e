using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace BayesPS.Reporting;

/// <summary>One pair of axes and what is drawn on them. A series with a name appears in the legend.</summary>
internal sealed class Chart
{
    private const double MaxLegendWidth = 190;

    public Chart(string title, Axis across, Axis up)
    {
        Title = title;
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
        Model = new PlotModel
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            DefaultFontSize = TextMetrics.Size,
            TextColor = Theme.Ink,
            PlotAreaBorderColor = across.IsAxisVisible ? Theme.Faint : OxyColors.Undefined,
            Padding = new OxyThickness(4, 4, 8, 4),
            Axes = { across, up },
            Legends = { NewLegend() },
        };
    }

    public string Title { get; set; }

    /// <summary>How to read the chart, and whatever was left out of it.</summary>
    public string Caption { get; set; } = "";

    /// <summary>The plotting area's height over its width, where the two axes must share a scale.</summary>
    public double? Aspect { get; init; }

    /// <summary>The height that a list of names needs; otherwise the width decides.</summary>
    public double? Height { get; init; }

    /// <summary>Whether a report may set it three to a row rather than two.</summary>
    public bool IsSmall { get; init; }

    /// <summary>Whether a report gives it a row to itself.</summary>
    public bool IsWide { get; set; }

    public PlotModel Model { get; }

    /// <summary>One caption for several charts.</summary>
    public static string JoinCaptions(IEnumerable<Chart> charts) =>
        string.Join(' ', charts.Select(chart => chart.Caption).Distinct());

    /// <summary>Joins the points; <see cref="DataPoint.Undefined"/> lifts the pen.</summary>
    public void Line(
        IEnumerable<DataPoint> points, OxyColor colour, string? name = null, double thickness = 2, bool dashed = false)
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            Dashes = dashed ? [4, 3] : null,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(points);
        Add(line, name);
    }

    /// <summary>Separate strokes, such as the intervals of a forest plot.</summary>
    public void Strokes(
        IEnumerable<(DataPoint From, DataPoint To)> strokes,
        OxyColor colour,
        string? name = null,
        double thickness = 2) =>
        Line(
            strokes.SelectMany(stroke => new[] { stroke.From, stroke.To, DataPoint.Undefined }),
            colour,
            name,
            thickness);

    public void Band(IEnumerable<(double X, double Lower, double Upper)> edges, OxyColor colour, string? name = null)
    {
        var band = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = Theme.Wash(colour),
            StrokeThickness = 0,
            MinimumSegmentLength = 0.5,
        };
        foreach (var (x, lower, upper) in edges)
        {
            band.Points.Add(new DataPoint(x, upper));
            band.Points2.Add(new DataPoint(x, lower));
        }

        Add(band, name);
    }

    public void Bars(IEnumerable<(double Left, double Right, double Top)> bars, OxyColor fill)
    {
        var series = new RectangleBarSeries { FillColor = fill, StrokeThickness = 0, LabelFormatString = null };
        foreach (var (left, right, top) in bars)
        {
            series.Items.Add(new RectangleBarItem(left, 0, right, top));
        }

        Add(series, null);
    }

    public void Points(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        string? name = null,
        double radius = 3.5,
        MarkerType shape = MarkerType.Circle,
        bool open = false)
    {
        // A line series with no line, because a scatter series would look for a colour bar.
        var series = new LineSeries
        {
            LineStyle = LineStyle.None,
            Color = OxyColors.Transparent,
            MarkerType = shape,
            MarkerSize = shape == MarkerType.Square ? 0.9 * radius : radius,
            MarkerFill = open ? OxyColors.White : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = Math.Min(1.2, radius / 2),
        };
        series.Points.AddRange(points);
        Add(series, name);
    }

    /// <summary>A dashed line across the whole chart, for a value to compare with.</summary>
    public void Rule(double value, bool upright) =>
        Model.Annotations.Add(new LineAnnotation
        {
            Type = upright ? LineAnnotationType.Vertical : LineAnnotationType.Horizontal,
            X = value,
            Y = value,
            Color = Theme.Muted,
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.4,
            Layer = AnnotationLayer.BelowSeries,
        });

    public void Label(DataPoint centre, string text, OxyColor colour, double size = TextMetrics.Size) =>
        Model.Annotations.Add(new TextAnnotation
        {
            Text = TextMetrics.Literal(text, MaxLegendWidth),
            TextPosition = centre,
            TextColor = colour,
            FontSize = size,
            StrokeThickness = 0,
            TextVerticalAlignment = VerticalAlignment.Middle,
        });

    private static Legend NewLegend() => new()
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.BottomLeft,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendFontSize = TextMetrics.Size - 1,
        LegendPadding = 0,
        LegendMargin = 3,
        LegendItemSpacing = 12,
        LegendLineSpacing = 3,
        LegendSymbolLength = 18,
    };

    private void Add(Series series, string? name)
    {
        series.Title = name is null ? null : TextMetrics.Literal(name, MaxLegendWidth);
        Model.Series.Add(series);
    }
}
