using BayesPS.Engine;
using BayesPS.Engine.Spatial;
using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>What the maps of one area share: an extent at equal scale on the two axes, and any borders.</summary>
internal sealed class MapFrame
{
    /// <summary>A long, thin survey gets room at its sides, so that its axes can still be read.</summary>
    private const double MinAspect = 0.3;
    private const double Margin = 0.08;

    // Borders keep detail down to this share of the diagonal, which is about a pixel of a large picture.
    private const double BorderDetail = 1 / 1600.0;

    private readonly string across;
    private readonly string up;
    private readonly bool geographic;

    /// <summary>The length of a unit across, in units up.</summary>
    private readonly double stretch;

    /// <param name="content">What must be shown, unless there is an outline: then the map shows that.</param>
    public MapFrame(Extent content, bool geographic, string across, string up, Outline? outline = null)
    {
        this.across = across;
        this.up = up;
        this.geographic = geographic;
        Outline = outline;
        var shown = outline?.Extent ?? content;

        // A degree of longitude is shorter than one of latitude by the cosine of the latitude.
        stretch = geographic ? Math.Max(0.05, double.CosPi(shown.MiddleY / 180)) : 1;
        double extent = Math.Max(shown.Width * stretch, shown.Height);
        double longer = extent > 0 ? extent : 1;
        double halfWidth = (Math.Max(shown.Width * stretch, MinAspect * longer) + (Margin * longer)) / stretch / 2;
        double halfHeight = (Math.Max(shown.Height, MinAspect * longer) + (Margin * longer)) / 2;
        Extent = new(
            shown.MiddleX - halfWidth, shown.MiddleX + halfWidth, shown.MiddleY - halfHeight, shown.MiddleY + halfHeight);
        Borders = outline is null ? null : new(outline, BorderDetail * Diagonal);
    }

    public Extent Extent { get; }

    public Outline? Outline { get; }

    public MapBorders? Borders { get; }

    /// <summary>The distance from corner to corner, in units up.</summary>
    public double Diagonal => double.Hypot(Extent.Width * stretch, Extent.Height);

    private double Aspect => Extent.Height / (Extent.Width * stretch);

    public static MapFrame For(FitContext context, Extent content, bool geographic, Outline? outline) => geographic
        ? new(content, geographic, "Longitude", "Latitude", outline)
        : new(content, geographic, context.Column("X") ?? "X", context.Column("Y") ?? "Y", outline);

    /// <summary>
    /// The cells, of about so many over the frame, that lie in the outline; or without one, near the sites' convex hull.
    /// </summary>
    public (MapPlaces Places, GridLayout Layout) GridOver(MapPlaces sites, int cells)
    {
        int columns = (int)Math.Sqrt(cells / Aspect);
        int rows = (int)Math.Sqrt(cells * Aspect);
        double width = Extent.Width / columns;
        double height = Extent.Height / rows;
        var isMapped = Outline is null ? NearHullOf(sites) : Outline.Covers;
        var centres = Enumerable.Range(0, columns * rows)
            .Select(cell => Math.DivRem(cell, columns))
            .Select(cell => (
                X: Extent.Left + ((cell.Remainder + 0.5) * width), Y: Extent.Bottom + ((cell.Quotient + 0.5) * height)))
            .Where(centre => !(geographic && Math.Abs(centre.Y) > 90) && isMapped(centre.X, centre.Y))
            .ToArray();
        if (centres.Length == 0)
        {
            throw new BayesException(
                "NoGridPoints",
                $"The polygons of {Outline?.Name} are too small or thin for this map's grid. "
                + "Plot the rows of Get-SglmmPrediction, with a small -CellSize.");
        }

        var places = sites.Beside([.. centres.Select(centre => centre.X)], [.. centres.Select(centre => centre.Y)]);
        return (places, GridLayout.Find(places, (width, height))!);
    }

    /// <summary>Axes and a colour bar, with nothing on them yet.</summary>
    public Chart NewChart(string title, Colouring colouring)
    {
        var east = Scales.Linear(across, Extent.Left, Extent.Right);
        var north = Scales.Linear(up, Extent.Bottom, Extent.Top);
        if (geographic)
        {
            east.LabelFormatter = longitude => Scales.Label(Math.IEEERemainder(longitude, 360), east.ActualMajorStep)
                + "°";
            north.LabelFormatter = latitude => Math.Abs(latitude) > 90
                ? ""
                : Scales.Label(latitude, north.ActualMajorStep) + "°";
        }

        if (Outline is not null)
        {
            east.MajorGridlineStyle = LineStyle.None;
            north.MajorGridlineStyle = LineStyle.None;
        }

        var chart = new Chart(title, east, north) { Aspect = Aspect };
        chart.Model.Axes.Add(colouring.ToBar(Aspect < 0.7 ? AxisPosition.Top : AxisPosition.Right));
        return chart;
    }

    // A point is near the hull if, in every direction, it reaches little farther than the farthest site.
    private Func<double, double, bool> NearHullOf(MapPlaces sites)
    {
        var halfPlanes = Enumerable.Range(0, 72)
            .Select(step => double.SinCosPi(step / 36.0))
            .Select(normal => (Normal: normal, Limit: Farthest(normal) + (0.025 * Diagonal)))
            .ToArray();
        return (x, y) => halfPlanes.All(plane => Along(plane.Normal, x, y) <= plane.Limit);

        double Farthest((double Sin, double Cos) normal) => sites.X.Zip(sites.Y, (x, y) => Along(normal, x, y)).Max();

        double Along((double Sin, double Cos) normal, double x, double y) =>
            (normal.Cos * stretch * (x - Extent.Left)) + (normal.Sin * (y - Extent.Bottom));
    }
}
