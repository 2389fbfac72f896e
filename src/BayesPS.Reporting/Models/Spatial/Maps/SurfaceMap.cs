using BayesPS.Engine.Spatial;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>The cells of a grid, cut off at the outline and paler where no site is near.</summary>
/// <param name="coverage">Null for rows that no longer know their fit.</param>
internal sealed class SurfaceMap(MapFrame frame, GridLayout layout, SiteCoverage? coverage) : ThematicMap
{
    private const int MaxPixelsAlong = 1000;
    private const int MaxSitesMarked = 600;
    private const double MaxFading = 0.72;

    private static readonly (int Across, int Up)[] NeighborSteps =
        [(-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)];

    /// <summary>The cells along each side of a pixel.</summary>
    private readonly int block = 1 + ((Math.Max(layout.Across.Count, layout.Up.Count) - 1) / MaxPixelsAlong);

    /// <summary>Whether colours blend from cell to cell, as for a grid that only samples a surface.</summary>
    public bool IsSmooth { get; init; }

    /// <summary>Where the map ends if it has no outline; by default, with its cells.</summary>
    public SiteHull? Hull { get; init; }

    // The image has a rim of one pixel, for the strip between the outermost cells and the border.
    private int Width => ((layout.Across.Count - 1) / block) + 3;

    private int Height => ((layout.Up.Count - 1) / block) + 3;

    protected override Chart Draw(string title, Colouring colouring, double[] values, List<string> notes)
    {
        double[] means = PixelMeans(values);
        int?[] shown = [.. means.Select((_, pixel) => PixelToShow(means, pixel % Width, pixel / Width))];
        double[]? remoteness = colouring.Fades && coverage is not null ? PixelMeans(coverage.Remoteness) : null;
        var spanning = colouring.Spanning(values);
        byte[] png = Png.Encode(Width, Height, (column, row) => ColourAt(column, Height - 1 - row));
        var contour = colouring.Contour is { } level ? TraceContour(means, shown, level) : [];
        var unbordered = new MapLayer((canvas, layer) =>
            DrawCells(canvas, layer, Hull is null ? null : canvas.DefineArea([layer.Project(Hull.Ring)])));
        var bordered = frame.Borders?.Around(spanning.BorderColour, DrawCells);
        var chart = frame.NewChart(title, spanning, bordered ?? unbordered);
        if (contour.Count > 0)
        {
            notes.Add($"The black line is at {Wording.Exact(colouring.Contour!.Value)}.");
        }

        if (coverage is { Sites.Count: <= MaxSitesMarked })
        {
            double radius = coverage.Sites.Count > 200 ? 0.9 : 1.3;
            chart.Points(coverage.Sites, OxyColor.FromAColor(170, Theme.Ink), radius: radius, open: true);
            notes.Add("Dots are the sites.");
        }

        if (remoteness is not null && Array.Exists(remoteness, value => value > 0))
        {
            notes.Add(coverage!.Note);
        }

        if (block > 1)
        {
            notes.Add($"The cells are averaged in blocks of {block} by {block}.");
        }

        return chart;

        void DrawCells(SvgCanvas canvas, MapLayer layer, string? mask) => canvas.Within(mask, () =>
        {
            var box = new OxyRect(layer.Project(Corner(0, Height)), layer.Project(Corner(Width, 0)));
            canvas.DrawPng(png, box, IsSmooth);
            foreach (var line in contour)
            {
                canvas.DrawLine(layer.Project(line), Theme.Ink, 1.2, EdgeRenderingMode.Automatic, null, LineJoin.Round);
            }
        });

        OxyColor ColourAt(int column, int row)
        {
            if (shown[column + (Width * row)] is not { } pixel)
            {
                return OxyColors.Transparent;
            }

            double fading = MaxFading * (remoteness?[pixel] ?? 0);
            return OxyColor.Interpolate(spanning.ColourOf(means[pixel]), OxyColors.White, fading);
        }
    }

    /// <summary>The place of a pixel's lower left corner.</summary>
    private (double X, double Y) Corner(double column, double row) =>
        (layout.Across.Edge((column - 1) * block), layout.Up.Edge((row - 1) * block));

    /// <summary>The lines at one level, through the centres of the pixels that are shown.</summary>
    private List<(double X, double Y)[]> TraceContour(double[] means, int?[] shown, double level)
    {
        int size = Math.Max(Width, Height);
        double[,] heights = new double[size, size];
        foreach (var (pixel, source) in shown.Index())
        {
            heights[pixel % Width, pixel / Width] = source is { } own ? means[own] : 0;
        }

        double[] indices = [.. Enumerable.Range(0, size).Select(index => (double)index)];
        List<(double X, double Y)[]> lines = [];
        List<(double X, double Y)> line = [];
        foreach (var point in Contours.Trace(heights, indices, level, IsAmongValues))
        {
            if (point.IsDefined())
            {
                line.Add(Corner(point.X + 0.5, point.Y + 0.5));
            }
            else
            {
                lines.Add([.. line]);
                line.Clear();
            }
        }

        return lines;

        bool IsAmongValues(DataPoint point) =>
            IsShown(Math.Floor(point.X), Math.Floor(point.Y)) && IsShown(Math.Ceiling(point.X), Math.Floor(point.Y))
            && IsShown(Math.Floor(point.X), Math.Ceiling(point.Y))
            && IsShown(Math.Ceiling(point.X), Math.Ceiling(point.Y));

        bool IsShown(double column, double row) =>
            column < Width && row < Height && shown[(int)column + (Width * (int)row)] is not null;
    }

    private double[] PixelMeans(double[] values)
    {
        double[] sums = new double[Width * Height];
        int[] counts = new int[sums.Length];
        for (int place = 0; place < values.Length; place++)
        {
            if (Colouring.IsDrawable(values[place]))
            {
                var (row, column) = Math.DivRem(layout.Cells[place], layout.Across.Count);
                int pixel = 1 + (column / block) + (Width * (1 + (row / block)));
                sums[pixel] += values[place];
                counts[pixel]++;
            }
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    /// <summary>
    /// A pixel with a value shows its own. One whose centre is outside the outline shows a neighbour's, so that the
    /// colour reaches the border.
    /// </summary>
    private int? PixelToShow(double[] means, int column, int row)
    {
        if (HasValue(column, row))
        {
            return column + (Width * row);
        }

        if (frame.Outline is null && Hull is null)
        {
            return null;
        }

        foreach (var (across, up) in NeighborSteps)
        {
            if (HasValue(column + across, row + up))
            {
                var (x, y) = Corner(column + 0.5, row + 0.5);
                bool isInside = frame.Outline?.Covers(x, y) ?? false;
                return isInside ? null : column + across + (Width * (row + up));
            }
        }

        return null;

        bool HasValue(int x, int y) =>
            x >= 0 && x < Width && y >= 0 && y < Height && !double.IsNaN(means[x + (Width * y)]);
    }
}
