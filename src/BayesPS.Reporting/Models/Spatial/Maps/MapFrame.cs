using BayesPS.Engine;
using BayesPS.Engine.Spatial;
using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>What the maps of one area share: an extent at equal scale on the two axes, and any borders.</summary>
internal sealed class MapFrame
{
    public const double KilometresPerDegree = 111.2;

    /// <summary>A long, thin survey gets room at its sides, so that its axes can still be read.</summary>
    private const double MinAspect = 0.3;

    // Borders keep detail down to this share of the diagonal, which is half a pixel of a large picture.
    private const double BorderDetail = 1 / 2000.0;

    private readonly string across;
    private readonly string up;

    /// <param name="content">What must be shown, unless there is an outline: then the map shows that.</param>
    public MapFrame(Extent content, bool geographic, string across, string up, Outline? outline = null)
    {
        this.across = across;
        this.up = up;
        Geographic = geographic;
        Outline = outline;
        var shown = outline?.Extent ?? content;

        // A degree of longitude is shorter than one of latitude by the cosine of the latitude.
        Stretch = geographic ? Math.Max(0.05, double.CosPi(shown.MiddleY / 180)) : 1;
        double extent = Math.Max(shown.Width * Stretch, shown.Height);
        double longer = extent > 0 ? extent : 1;
        double margin = (outline is null ? 0.08 : 0.04) * longer;
        double halfWidth = (Math.Max(shown.Width * Stretch, MinAspect * longer) + margin) / Stretch / 2;
        double halfHeight = (Math.Max(shown.Height, MinAspect * longer) + margin) / 2;
        double x = shown.MiddleX;
        double y = shown.MiddleY;
        Extent = new(x - halfWidth, x + halfWidth, y - halfHeight, y + halfHeight);
        Borders = outline is null ? null : new(outline, BorderDetail * Diagonal);
    }

    public Extent Extent { get; }

    public bool Geographic { get; }

    /// <summary>The length of a unit across, in units up.</summary>
    public double Stretch { get; }

    public Outline? Outline { get; }

    public MapBorders? Borders { get; }

    /// <summary>The distance from corner to corner, in units up.</summary>
    public double Diagonal => double.Hypot(Extent.Width * Stretch, Extent.Height);

    private double Aspect => Extent.Height / (Extent.Width * Stretch);

    public static MapFrame For(FitContext context, Extent content, bool geographic, Outline? outline) => geographic
        ? new(content, geographic, "Longitude", "Latitude", outline)
        : new(content, geographic, context.Column("X") ?? "X", context.Column("Y") ?? "Y", outline);

    /// <summary>
    /// Of about so many cells over the frame, those that reach into the outline; without one, those in the sites' hull.
    /// </summary>
    public (MapPlaces Places, GridLayout Layout) GridOver(MapPlaces sites, int cells)
    {
        int columns = (int)Math.Sqrt(cells / Aspect);
        int rows = (int)Math.Sqrt(cells * Aspect);
        double width = Extent.Width / columns;
        double height = Extent.Height / rows;
        var east = new GridAxis(Extent.Left + (width / 2), width, columns);
        var north = new GridAxis(Extent.Bottom + (height / 2), height, rows);
        Func<double, double, bool> covers = Outline is null ? new SiteHull(sites, this).Covers : Outline.Covers;
        var onBorder = BorderPoints(Math.Min(width, height))
            .Select(point => east.IndexOf(point.X) + (columns * north.IndexOf(point.Y)))
            .ToHashSet();
        int[] shown = [.. Enumerable.Range(0, columns * rows).Where(IsShown)];
        var places = sites.Beside(Array.ConvertAll(shown, X), Array.ConvertAll(shown, Y));
        return (places, GridLayout.Find(places, (width, height))!);

        double X(int cell) => east.Centre(cell % columns);

        double Y(int cell) => north.Centre(cell / columns);

        bool IsShown(int cell) =>
            !(Geographic && Math.Abs(Y(cell)) > 90) && (onBorder.Contains(cell) || covers(X(cell), Y(cell)));
    }

    /// <summary>Axes, a colour bar and any scale bar, about one layer.</summary>
    public Chart NewChart(string title, Colouring colouring, MapLayer? content)
    {
        var east = Scales.Linear(across, Extent.Left, Extent.Right);
        var north = Scales.Linear(up, Extent.Bottom, Extent.Top);
        if (Geographic)
        {
            east.LabelFormatter = longitude => Degrees(Math.IEEERemainder(longitude, 360), east, "E", "W");
            north.LabelFormatter = latitude => Math.Abs(latitude) > 90 ? "" : Degrees(latitude, north, "N", "S");
        }

        var chart = new Chart(title, east, north) { Aspect = Aspect };
        chart.Model.Axes.Add(colouring.ToBar(Aspect < 0.7 ? AxisPosition.Top : AxisPosition.Right));
        MapLayer?[] layers = [content, Outline is null ? null : ScaleBar.For(this, Outline)];
        foreach (var layer in layers.OfType<MapLayer>())
        {
            chart.Model.Annotations.Add(layer);
        }

        if (Outline is not null)
        {
            east.MajorGridlineStyle = LineStyle.None;
            north.MajorGridlineStyle = LineStyle.None;
        }

        return chart;
    }

    private static string Degrees(double angle, Axis axis, string positive, string negative)
    {
        string label = Scales.Label(Math.Abs(angle), axis.ActualMajorStep) + "°";
        string hemisphere = angle > 0 ? positive : negative;
        bool isInNeither = Math.Abs(Math.IEEERemainder(angle, 180)) < axis.ActualMajorStep / 1000;
        return isInNeither ? label : label + hemisphere;
    }

    /// <summary>Points along the borders, at most so far apart. They find the cells of a thin island.</summary>
    private IEnumerable<(double X, double Y)> BorderPoints(double spacing)
    {
        var rings = Outline?.Regions.SelectMany(region => region.Polygons).SelectMany(polygon => polygon) ?? [];
        foreach (var (from, to) in rings.SelectMany(ring => ring.Zip(ring.Skip(1))))
        {
            double steps = Math.Ceiling(double.Hypot(to.X - from.X, to.Y - from.Y) / spacing);
            for (int step = 0; step < steps; step++)
            {
                yield return (double.Lerp(from.X, to.X, step / steps), double.Lerp(from.Y, to.Y, step / steps));
            }
        }
    }
}
