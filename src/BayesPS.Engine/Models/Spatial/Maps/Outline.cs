using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace BayesPS.Engine.Spatial;

/// <summary>Regions of valid polygons in a map's coordinates, indexed to tell which of them hold a point.</summary>
internal sealed class Outline
{
    private readonly STRtree<(int Region, IndexedPointInAreaLocator Locator)> index = new();
    private readonly bool geographic;

    public Outline(string name, IReadOnlyList<OutlineRegion> regions, bool geographic)
    {
        Name = name;
        Regions = regions;
        Extent = Extent.Of(regions.SelectMany(region => region.Vertices));
        this.geographic = geographic;
        foreach (var (number, region) in regions.Index())
        {
            foreach (var polygon in region.Polygons.Select(Polygons.ToGeometry))
            {
                index.Insert(polygon.EnvelopeInternal, (number, new IndexedPointInAreaLocator(polygon)));
            }
        }

        index.Build();
    }

    /// <summary>The name of its file.</summary>
    public string Name { get; }

    public IReadOnlyList<OutlineRegion> Regions { get; }

    public Extent Extent { get; }

    public bool Covers(double x, double y) => RegionsAt(x, y).Count > 0;

    /// <summary>
    /// The regions that hold a point, in order. A point on a border counts in the first of the regions that share it,
    /// so there are several only where regions overlap.
    /// </summary>
    public List<int> RegionsAt(double x, double y)
    {
        var point = new Coordinate(geographic ? x + MapPlaces.TurnsToward(x, Extent.MiddleX) : x, y);
        var inside = new List<int>();
        int? bordering = null;
        foreach (var (region, locator) in index.Query(new Envelope(point)))
        {
            var location = locator.Locate(point);
            if (location == Location.Interior && !inside.Contains(region))
            {
                inside.Add(region);
            }
            else if (location == Location.Boundary)
            {
                bordering = Math.Min(region, bordering ?? region);
            }
        }

        inside.Sort();
        return inside.Count == 0 && bordering is { } first ? [first] : inside;
    }
}
