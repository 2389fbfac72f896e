using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace BayesPS.Reporting;

/// <summary>What the colours of a map stand for. Without limits they span the values.</summary>
internal sealed record Colouring(string Quantity, OxyPalette Palette, double? Lowest = null, double? Highest = null);

/// <summary>The frame that the maps of one survey share: its extent, at equal scale on the two axes.</summary>
internal sealed class Map
{
    /// <summary>A long, thin survey gets room at its sides, so that its axes can still be read.</summary>
    private const double Thinnest = 0.3;
    private const int MaxSitesMarked = 600;

    private readonly string across, up;
    private readonly bool geographic;

    /// <param name="x">For longitudes, they run on past 180° where the survey crosses the date line.</param>
    public Map(double[] x, double[] y, bool geographic, string across, string up)
    {
        (this.across, this.up, this.geographic) = (across, up, geographic);
        Sites = [.. x.Zip(y, (east, north) => new DataPoint(east, north))];
        (double left, double right, double bottom, double top) = (Sites.Min(site => site.X), Sites.Max(site => site.X), y.Min(), y.Max());

        // A degree of longitude is shorter than one of latitude by the cosine of the latitude.
        Stretch = geographic ? Math.Max(0.05, double.CosPi((bottom + top) / 360)) : 1;
        double longer = Math.Max((right - left) * Stretch, top - bottom) is > 0 and var side ? side : 1;
        double width = (Math.Max((right - left) * Stretch, Thinnest * longer) + (0.08 * longer)) / Stretch, height = Math.Max(top - bottom, Thinnest * longer) + (0.08 * longer);
        (Left, Right, Bottom, Top) = ((left + right - width) / 2, (left + right + width) / 2, (bottom + top - height) / 2, (bottom + top + height) / 2);
    }

    /// <summary>The distance from corner to corner, in units up.</summary>
    public double Diagonal => double.Hypot((Right - Left) * Stretch, Top - Bottom);

    public double Aspect => (Top - Bottom) / ((Right - Left) * Stretch);

    private IReadOnlyList<DataPoint> Sites { get; }

    private double Left { get; }

    private double Right { get; }

    private double Bottom { get; }

    private double Top { get; }

    /// <summary>The length of a unit across, in units up.</summary>
    private double Stretch { get; }

    public static IEnumerable<(int Column, int Row)> Cells<T>(T[,] grid) =>
        Enumerable.Range(0, grid.GetLength(0)).SelectMany(column => Enumerable.Range(0, grid.GetLength(1)).Select(row => (column, row)));

    /// <summary>The cells of a grid over the frame that lie within a small margin of the sites' convex hull, with their centres.</summary>
    public IEnumerable<(int Column, int Row, DataPoint At)> SurveyedCells<T>(T[,] grid)
    {
        // A point is near the hull if, in every direction, it reaches little farther than the farthest site.
        var fences = Enumerable.Range(0, 72).Select(step => double.SinCosPi(step / 36.0))
            .Select(way => (Way: way, Limit: Sites.Max(site => Along(way, site)) + (0.025 * Diagonal))).ToArray();
        return Cells(grid)
            .Select(cell => (cell.Column, cell.Row, At: new DataPoint(double.Lerp(Left, Right, (cell.Column + 0.5) / grid.GetLength(0)), double.Lerp(Bottom, Top, (cell.Row + 0.5) / grid.GetLength(1)))))
            .Where(cell => !(geographic && Math.Abs(cell.At.Y) > 90) && fences.All(fence => Along(fence.Way, cell.At) <= fence.Limit));

        double Along((double Sin, double Cos) way, DataPoint point) => (way.Cos * Stretch * (point.X - Left)) + (way.Sin * (point.Y - Bottom));
    }

    /// <summary>A dot at each place, coloured by the ratio of its rows' totals: successes to trials, say.</summary>
    public Chart Dots(string title, Colouring colouring, Func<int, double> amount, Func<int, double> size)
    {
        var places = Enumerable.Range(0, Sites.Count).Where(row => size(row) > 0).GroupBy(row => (Sites[row].X, Sites[row].Y))
            .Select(rows => (At: Sites[rows.First()], Amount: rows.Sum(amount), Size: rows.Sum(size))).ToArray();
        var dots = Thinning.Gather(places, place => place.At, _ => 0)
            .Select(cell => new ScatterPoint(cell[0].At.X, cell[0].At.Y, value: cell.Sum(place => place.Amount) / cell.Sum(place => place.Size))).ToArray();
        var chart = NewChart(title, colouring, dots.Select(dot => dot.Value));
        var series = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 1.15 * Thinning.Radius(dots.Length), MarkerStroke = OxyColor.FromAColor(110, Theme.Ink), MarkerStrokeThickness = dots.Length > MaxSitesMarked ? 0 : 0.5 };
        series.Points.AddRange(dots);
        chart.Model.Series.Add(series);
        chart.Caption = dots.Length < places.Length ? $"Close sites are pooled: {Wording.Whole(places.Length)} are drawn as {Wording.Whole(dots.Length)} dots." : "";
        return chart;
    }

    /// <summary>Colours a grid of cells that fills the frame, indexed [x, y]. NaN is left blank.</summary>
    public Chart Shade(string title, Colouring colouring, double[,] surface)
    {
        var chart = NewChart(title, colouring, surface.Cast<double>().Where(double.IsFinite));
        chart.Model.Series.Add(new HeatMapSeries { X0 = Left, X1 = Right, Y0 = Bottom, Y1 = Top, CoordinateDefinition = HeatMapCoordinateDefinition.Edge, Data = surface, Interpolate = false });
        DataPoint[] marked = [.. Sites.DistinctBy(site => (site.X, site.Y)).Take(MaxSitesMarked + 1)];
        if (marked.Length <= MaxSitesMarked)
        {
            chart.Points(marked, OxyColor.FromAColor(170, Theme.Ink), radius: marked.Length > 200 ? 0.9 : 1.3, open: true);
            chart.Caption = "Dots are the sites.";
        }

        return chart;
    }

    private Chart NewChart(string title, Colouring colouring, IEnumerable<double> values)
    {
        double[] all = [.. values.DefaultIfEmpty()];
        Axis east = Scales.Linear(across, Left, Right), north = Scales.Linear(up, Bottom, Top);
        if (geographic)
        {
            east.LabelFormatter = longitude => Scales.Label(Math.IEEERemainder(longitude, 360), east.ActualMajorStep) + "°";
            north.LabelFormatter = latitude => Math.Abs(latitude) > 90 ? "" : Scales.Label(latitude, north.ActualMajorStep) + "°";
        }

        var chart = new Chart(title, east, north) { Aspect = Aspect };
        chart.Model.Axes.Add(Scales.ColourBar(colouring.Quantity, colouring.Palette, colouring.Lowest ?? all.Min(), colouring.Highest ?? all.Max(), Aspect < 0.7 ? AxisPosition.Top : AxisPosition.Right));
        return chart;
    }
}
