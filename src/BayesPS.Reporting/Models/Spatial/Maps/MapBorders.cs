using BayesPS.Engine.Spatial;
using OxyPlot;
using Ring = (double X, double Y)[];

namespace BayesPS.Reporting;

/// <summary>An outline's polygons with no more detail than a picture can show, and the layer that draws them.</summary>
internal sealed class MapBorders(Outline outline, double tolerance)
{
    /// <summary>The colour of an area that has no value.</summary>
    public static readonly OxyColor Land = OxyColor.Parse("#E4E7EB");

    public static readonly OxyColor DarkLine = OxyColor.FromAColor(125, Theme.Ink);
    public static readonly OxyColor LightLine = OxyColor.FromAColor(130, OxyColors.White);

    private const double CoastThickness = 1.6;
    private const int MaxRegionsWithThickLines = 300;

    private readonly Ring[][] ringsOfRegion =
    [
        .. outline.Regions.Select(region => Polygons.Simplify(region.Polygons, tolerance).ToArray()),
    ];

    public ScreenPoint[][] Project(MapLayer layer, int region) =>
        Array.ConvertAll(ringsOfRegion[region], layer.Project);

    /// <summary>The land with its outer edge, then what lies on it, then the borders between regions.</summary>
    /// <param name="line">The colour of the borders.</param>
    /// <param name="content">Draws on the land; it is given the land's identifier, to mask by.</param>
    public MapLayer Around(OxyColor line, Action<SvgCanvas, MapLayer, string> content) => new((canvas, layer) =>
    {
        string land = canvas.DefineArea(ringsOfRegion.SelectMany(rings => rings).Select(layer.Project));

        // The fill hides this stroke wherever two regions meet, which leaves the outer edge.
        canvas.DrawArea(land, OxyColors.Undefined, Theme.Muted, CoastThickness);
        canvas.DrawArea(land, Land, OxyColors.Undefined, 0);
        content(canvas, layer, land);
        canvas.DrawArea(land, OxyColors.Undefined, line, ringsOfRegion.Length > MaxRegionsWithThickLines ? 0.3 : 0.6);
    });
}
