using Ring = (double X, double Y)[];

namespace BayesPS.Engine.Spatial;

/// <summary>A named area. Each polygon is an outer ring and then its holes.</summary>
internal sealed record OutlineRegion(string Name, IReadOnlyList<Ring[]> Polygons)
{
    public IEnumerable<(double X, double Y)> Vertices => Polygons.SelectMany(rings => rings).SelectMany(ring => ring);
}
