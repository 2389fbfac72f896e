using BayesPS.Engine;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Lays charts out in rows and columns, as one SVG picture.</summary>
internal sealed record Sheet(IReadOnlyList<Chart> Charts)
{
    private const double Gutter = 10;
    private const double MinCellWidth = 240;
    private const double MinPlotHeight = 90;

    public string? Title { get; init; }

    /// <summary>A sentence to follow the captions.</summary>
    public string? Note { get; init; }

    public double? Width { get; init; }

    /// <summary>Null lets the charts take the height that suits them.</summary>
    public double? Height { get; init; }

    /// <summary>Whether the captions are written on the picture; a report sets them in its own text.</summary>
    public bool HasCaptions { get; init; } = true;

    /// <summary>Begins the picture's identifiers. Only a picture that is a file of its own has none.</summary>
    public string? InlineId { get; init; }

    public string ToSvg(CancellationToken cancellation)
    {
        int columns = Charts.Count switch
        {
            1 => 1,
            2 when Charts.All(chart => chart.Aspect < 0.5) => 1,
            2 or 4 => 2,
            > 6 => 3,
            _ => Charts.All(chart => chart.IsSmall) ? 3 : 2,
        };
        double width = Width ?? columns switch { 1 => 640, 2 => 920, _ => 1080 };
        double margin = InlineId is null ? Gutter : 0;
        columns = Math.Clamp((int)(width / MinCellWidth), 1, columns);
        double inner = width - (2 * margin);
        double cell = (inner - (Gutter * (columns - 1))) / columns;
        Chart[][] rows = [.. Charts.Chunk(columns)];

        var canvas = new SvgCanvas(InlineId ?? "");
        var caption = new Paragraph(HasCaptions ? $"{Chart.JoinCaptions(Charts)} {Note}" : "", inner, 12, Bold: false);
        double top = margin;
        if (Charts.Count > 1 && Title is not null)
        {
            top += new Paragraph(Title, inner, 17, Bold: true).Draw(canvas, margin, margin) + Gutter;
        }

        double? rowHeight = ((Height - top - caption.Height - margin) / rows.Length) - margin;
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            double tallest = 0;
            foreach (var (column, chart) in row.Index())
            {
                var corner = new ScreenPoint(margin + (column * (cell + Gutter)), top);
                tallest = Math.Max(tallest, Draw(canvas, chart, corner, cell, rowHeight));
            }

            top += margin + tallest;
        }

        top += caption.Draw(canvas, margin, top);
        return Enclose(canvas, width, Height ?? Math.Ceiling(top + margin));
    }

    private static void Render(Chart chart, SvgCanvas canvas, OxyRect box)
    {
        IPlotModel model = chart.Model;
        model.Update(updateData: true);
        model.Render(canvas, box);

        // OxyPlot catches its own failures and draws their stack trace.
        if (chart.Model.GetLastPlotException() is { } failure)
        {
            throw new BayesException(
                "PictureNotDrawn", $"The picture '{chart.Title}' could not be drawn: {failure.Message}");
        }
    }

    /// <summary>
    /// The largest box within <paramref name="room"/> that gives the plotting area its aspect. Labels change with size,
    /// so it takes trials.
    /// </summary>
    private static OxyRect KeepAspect(Chart chart, double aspect, OxyRect room)
    {
        var box = room;
        for (int trial = 0; trial < 5; trial++)
        {
            Render(chart, new SvgCanvas(""), box);
            var area = chart.Model.PlotArea;
            if (Math.Abs(area.Height - (aspect * area.Width)) < 0.2)
            {
                break;
            }

            double besides = box.Width - area.Width;
            double above = box.Height - area.Height;
            double across = Math.Max(1, Math.Min(room.Width - besides, (room.Height - above) / aspect));
            double left = room.Left + ((room.Width - across - besides) / 2);
            box = new OxyRect(left, room.Top, across + besides, (aspect * across) + above);
        }

        return box;
    }

    /// <summary>Draws a chart under its title, and returns the height taken.</summary>
    private double Draw(SvgCanvas canvas, Chart chart, ScreenPoint corner, double width, double? height)
    {
        string title = Charts.Count == 1 ? Title ?? chart.Title : chart.Title;
        double heading = new Paragraph(title, width - 8, 14, Bold: true).Draw(canvas, corner.X + 4, corner.Y + 2) + 4;
        double tall = height - heading ?? chart.Height ?? (width * (chart.Aspect is null ? 0.68 : 1.2));
        if (tall < MinPlotHeight)
        {
            throw new BayesException(
                "PictureTooSmall",
                "The picture is too low for its charts and captions. Raise -Height, or leave it out.");
        }

        var box = new OxyRect(corner.X, corner.Y + heading, width, tall);
        box = chart.Aspect is { } aspect ? KeepAspect(chart, aspect, box) : box;
        Render(chart, canvas, box);
        return height ?? (heading + box.Height);
    }

    private string Enclose(SvgCanvas canvas, double width, double height)
    {
        string name = SvgCanvas.Escape(Title ?? string.Join("; ", Charts.Select(chart => chart.Title)));
        string size = $"width=\"{SvgCanvas.Spell(width)}\" height=\"{SvgCanvas.Spell(height)}\"";
        const string FileOpening = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
            + "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"";
        string opening = InlineId is null ? FileOpening : "<svg";
        return $"{opening} {size} viewBox=\"0 0 {SvgCanvas.Spell(width)} {SvgCanvas.Spell(height)}\""
            + $" role=\"img\" font-family=\"{TextMetrics.Font}\" stroke-linejoin=\"round\">"
            + $"<title>{name}</title><rect {size} fill=\"#fff\"/>\n{canvas}</svg>\n";
    }

    private sealed record Paragraph(string Text, double Width, double Size, bool Bold)
    {
        private readonly List<string> lines = TextMetrics.Wrap(Text, Width / TextMetrics.WidestFont, Size, Bold);

        public double Height => lines.Count * Size * 1.3;

        public double Draw(SvgCanvas canvas, double left, double top)
        {
            var colour = Bold ? Theme.Ink : Theme.Muted;
            double weight = Bold ? FontWeights.Bold : FontWeights.Normal;
            foreach (var (index, line) in lines.Index())
            {
                var start = new ScreenPoint(left, top + (index * Size * 1.3));
                canvas.DrawText(
                    start, line, colour, null, Size, weight, 0, HorizontalAlignment.Left, VerticalAlignment.Top, null);
            }

            return Height;
        }
    }
}
