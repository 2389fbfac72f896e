using BayesPS.Engine.Spatial;
using OxyPlot;
using Ring = (double X, double Y)[];

namespace BayesPS.Reporting;

/// <summary>An outline's polygons with no more detail than a picture can show, and the layers that draw them.</summary>
internal sealed class MapBorders(Outline outline, double tolerance)
{
    /// <summary>The colour of an area that has no value.</summary>
    public static readonly OxyColor Land = OxyColor.Parse("#E9EBEE");

    private readonly Ring[][][] polygonsOfRegion =
    [
        .. outline.Regions.Select(region => Polygons.Simplify(region.Polygons, tolerance).ToArray()),
    ];

    public double Thickness => Count > 300 ? 0.3 : 0.6;

    private int Count => polygonsOfRegion.Length;

    public IEnumerable<ScreenPoint[][]> Project(MapLayer layer) =>
        Enumerable.Range(0, Count).SelectMany(region => Project(layer, region));

    public IEnumerable<ScreenPoint[][]> Project(MapLayer layer, int region) => polygonsOfRegion[region]
        .Select(rings => Array.ConvertAll(rings, ring => Array.ConvertAll(ring, layer.Project)));

    public MapLayer Filled() => new((canvas, layer) => canvas.DrawAreas(Project(layer), Land, OxyColors.Undefined, 0));

    public MapLayer Lines() => new((canvas, layer) =>
        canvas.DrawAreas(Project(layer), OxyColors.Undefined, OxyColor.FromAColor(120, Theme.Ink), Thickness));
}
