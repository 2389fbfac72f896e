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
    private const double MinAspect = 0.3;
    private const int MaxSitesMarked = 600;

    private readonly string across;
    private readonly string up;
    private readonly bool geographic;

    /// <param name="x">For longitudes, they run on past 180° where the survey crosses the date line.</param>
    public Map(double[] x, double[] y, bool geographic, string across, string up)
    {
        this.across = across;
        this.up = up;
        this.geographic = geographic;
        Sites = [.. x.Zip(y, (east, north) => new DataPoint(east, north))];
        double left = Sites.Min(site => site.X);
        double right = Sites.Max(site => site.X);
        double bottom = y.Min();
        double top = y.Max();

        // A degree of longitude is shorter than one of latitude by the cosine of the latitude.
        Stretch = geographic ? Math.Max(0.05, double.CosPi((bottom + top) / 360)) : 1;
        double extent = Math.Max((right - left) * Stretch, top - bottom);
        double longer = extent > 0 ? extent : 1;
        double width = (Math.Max((right - left) * Stretch, MinAspect * longer) + (0.08 * longer)) / Stretch;
        double height = Math.Max(top - bottom, MinAspect * longer) + (0.08 * longer);
        Left = (left + right - width) / 2;
        Right = (left + right + width) / 2;
        Bottom = (bottom + top - height) / 2;
        Top = (bottom + top + height) / 2;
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
        Enumerable.Range(0, grid.GetLength(0))
            .SelectMany(column => Enumerable.Range(0, grid.GetLength(1)).Select(row => (column, row)));

    /// <summary>
    /// The cells of a grid over the frame that lie within a small margin of the sites' convex hull, with their centres.
    /// </summary>
    public IEnumerable<(int Column, int Row, DataPoint At)> SurveyedCells<T>(T[,] grid)
    {
        // A point is near the hull if, in every direction, it reaches little farther than the farthest site.
        var halfPlanes = Enumerable.Range(0, 72)
            .Select(step => double.SinCosPi(step / 36.0))
            .Select(normal => (Normal: normal, Limit: Sites.Max(site => Along(normal, site)) + (0.025 * Diagonal)))
            .ToArray();
        return Cells(grid)
            .Select(cell => (cell.Column, cell.Row, At: Centre(cell.Column, cell.Row)))
            .Where(cell => !(geographic && Math.Abs(cell.At.Y) > 90))
            .Where(cell => halfPlanes.All(plane => Along(plane.Normal, cell.At) <= plane.Limit));

        DataPoint Centre(int column, int row) => new(
            double.Lerp(Left, Right, (column + 0.5) / grid.GetLength(0)),
            double.Lerp(Bottom, Top, (row + 0.5) / grid.GetLength(1)));

        double Along((double Sin, double Cos) normal, DataPoint point) =>
            (normal.Cos * Stretch * (point.X - Left)) + (normal.Sin * (point.Y - Bottom));
    }

    /// <summary>A dot at each place, coloured by the ratio of its rows' totals: successes to trials, say.</summary>
    public Chart Dots(string title, Colouring colouring, Func<int, double> amount, Func<int, double> size)
    {
        var places = Enumerable.Range(0, Sites.Count)
            .Where(row => size(row) > 0)
            .GroupBy(row => (Sites[row].X, Sites[row].Y))
            .Select(rows => (At: Sites[rows.First()], Amount: rows.Sum(amount), Size: rows.Sum(size))).ToArray();
        var dots = Thinning.Gather(places, place => place.At, _ => 0)
            .Select(cell => (cell[0].At, Ratio: cell.Sum(place => place.Amount) / cell.Sum(place => place.Size)))
            .Select(dot => new ScatterPoint(dot.At.X, dot.At.Y, value: dot.Ratio))
            .ToArray();
        var chart = NewChart(title, colouring, dots.Select(dot => dot.Value));
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 1.15 * Thinning.Radius(dots.Length),
            MarkerStroke = OxyColor.FromAColor(110, Theme.Ink),
            MarkerStrokeThickness = dots.Length > MaxSitesMarked ? 0 : 0.5,
        };
        series.Points.AddRange(dots);
        chart.Model.Series.Add(series);
        chart.Caption = dots.Length < places.Length
            ? $"Close sites are pooled: {Wording.Whole(places.Length)} are drawn as {Wording.Whole(dots.Length)} dots."
            : "";
        return chart;
    }

    /// <summary>Colours a grid of cells that fills the frame, indexed [x, y]. NaN is left blank.</summary>
    public Chart Shade(string title, Colouring colouring, double[,] surface)
    {
        var chart = NewChart(title, colouring, surface.Cast<double>().Where(double.IsFinite));
        var cells = new HeatMapSeries
        {
            X0 = Left,
            X1 = Right,
            Y0 = Bottom,
            Y1 = Top,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            Data = surface,
            Interpolate = false,
        };
        chart.Model.Series.Add(cells);
        DataPoint[] marked = [.. Sites.DistinctBy(site => (site.X, site.Y)).Take(MaxSitesMarked + 1)];
        if (marked.Length <= MaxSitesMarked)
        {
            chart.Points(
                marked, OxyColor.FromAColor(170, Theme.Ink), radius: marked.Length > 200 ? 0.9 : 1.3, open: true);
            chart.Caption = "Dots are the sites.";
        }

        return chart;
    }

    private Chart NewChart(string title, Colouring colouring, IEnumerable<double> values)
    {
        double[] all = [.. values.DefaultIfEmpty()];
        var east = Scales.Linear(across, Left, Right);
        var north = Scales.Linear(up, Bottom, Top);
        if (geographic)
        {
            east.LabelFormatter = longitude => Scales.Label(Math.IEEERemainder(longitude, 360), east.ActualMajorStep)
                + "°";
            north.LabelFormatter = latitude => Math.Abs(latitude) > 90
                ? ""
                : Scales.Label(latitude, north.ActualMajorStep) + "°";
        }

        var chart = new Chart(title, east, north) { Aspect = Aspect };
        double lowest = colouring.Lowest ?? all.Min();
        double highest = colouring.Highest ?? all.Max();
        var position = Aspect < 0.7 ? AxisPosition.Top : AxisPosition.Right;
        chart.Model.Axes.Add(Scales.ColourBar(colouring.Quantity, colouring.Palette, lowest, highest, position));
        return chart;
    }
}
