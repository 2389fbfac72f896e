using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Ring = (double X, double Y)[];

namespace BayesPS.Data.Maps;

/// <summary>
/// Sorts a shapefile's rings into polygons by what encloses what. The format marks holes by their direction, but many
/// writers do not keep to that, and a hole need not follow its outer ring.
/// </summary>
internal static class RingNesting
{
    /// <summary>A ring inside an odd number of others is a hole in the innermost of them.</summary>
    public static List<Ring[]> ToPolygons(LinearRing[] rings)
    {
        var index = new STRtree<int>();
        foreach (var (number, ring) in rings.Index())
        {
            index.Insert(ring.EnvelopeInternal, number);
        }

        var locators = Array.ConvertAll(rings, ring => new IndexedPointInAreaLocator(ring));
        int[][] enclosing = [.. Enumerable.Range(0, rings.Length).Select(Enclosing)];
        var holes = Enumerable.Range(0, rings.Length).Where(IsHole).ToLookup(Innermost);
        return
        [
            .. Enumerable.Range(0, rings.Length)
                .Where(number => !IsHole(number))
                .Select(shell => holes[shell].Prepend(shell).Select(number => ToRing(rings[number])).ToArray()),
        ];

        int[] Enclosing(int inner) =>
            [.. index.Query(rings[inner].EnvelopeInternal).Where(outer => outer != inner && Encloses(outer, inner))];

        // A hole may touch its outer ring, so the first vertex that is off that ring decides.
        bool Encloses(int outer, int inner) =>
            rings[outer].EnvelopeInternal.Covers(rings[inner].EnvelopeInternal)
            && rings[inner].Coordinates.Select(locators[outer].Locate)
                .FirstOrDefault(location => location != Location.Boundary, Location.Exterior) == Location.Interior;

        bool IsHole(int number) => enclosing[number].Length % 2 == 1;

        int Innermost(int number) => enclosing[number].MaxBy(outer => enclosing[outer].Length);
    }

    private static Ring ToRing(LinearRing ring) => Array.ConvertAll(ring.Coordinates, point => (point.X, point.Y));
}
