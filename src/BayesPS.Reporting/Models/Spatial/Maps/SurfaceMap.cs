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

    // The image has a rim of one pixel, for the strip between the outermost cells and the border.
    private int Width => ((layout.Across.Count - 1) / block) + 3;

    private int Height => ((layout.Up.Count - 1) / block) + 3;

    protected override Chart Draw(string title, Colouring colouring, double[] values, List<string> notes)
    {
        double[] means = PixelMeans(values);
        double[]? remoteness = colouring.Fades && coverage is not null ? PixelMeans(coverage.Remoteness) : null;
        var spanning = colouring.Spanning(values);
        byte[] png = Png.Encode(Width, Height, (column, row) => ColourAt(column, Height - 1 - row));
        var chart = frame.NewChart(title, spanning);
        var borders = frame.Borders;
        var cells = new MapLayer((canvas, layer) => canvas.DrawCells(
            png, new OxyRect(layer.Project(Corner(0, Height)), layer.Project(Corner(Width, 0))), borders?.Project(layer)));
        MapLayer[] layers = borders is null ? [cells] : [cells, borders.Lines()];
        Array.ForEach(layers, chart.Model.Annotations.Add);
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

        OxyColor ColourAt(int column, int row)
        {
            if (PixelToShow(means, column, row) is not { } pixel)
            {
                return OxyColors.Transparent;
            }

            double fading = MaxFading * (remoteness?[pixel] ?? 0);
            return OxyColor.Interpolate(spanning.ColourOf(means[pixel]), OxyColors.White, fading);
        }
    }

    /// <summary>The place of a pixel's lower left corner.</summary>
    private (double X, double Y) Corner(int column, int row) =>
        (layout.Across.Edge((column - 1) * block), layout.Up.Edge((row - 1) * block));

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

        if (frame.Outline is not { } outline)
        {
            return null;
        }

        foreach (var (across, up) in NeighborSteps)
        {
            if (HasValue(column + across, row + up))
            {
                var (left, bottom) = Corner(column, row);
                var (right, top) = Corner(column + 1, row + 1);
                bool isInside = outline.Covers((left + right) / 2, (bottom + top) / 2);
                return isInside ? null : column + across + (Width * (row + up));
            }
        }

        return null;

        bool HasValue(int x, int y) => x >= 0 && x < Width && y >= 0 && y < Height && !double.IsNaN(means[x + (Width * y)]);
    }
}
