using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;
using Ring = (double X, double Y)[];

namespace BayesPS.Engine.Spatial;

/// <summary>Geometry on polygons, each given as an outer ring and then its holes.</summary>
internal static class Polygons
{
    // An edge that spans more longitude than this goes the short way, across the date line.
    private const double MinDateLineJump = 270;

    private const int MinRingPoints = 4;

    /// <summary>
    /// Valid polygons that cover what these rings enclose: both loops of a figure of eight, for instance.
    /// </summary>
    /// <param name="fault">What had to be repaired, and where; null if nothing.</param>
    public static List<Ring[]> Repair(Ring[] rings, out string? fault)
    {
        var polygon = ToGeometry(rings);
        var error = new IsValidOp(polygon).ValidationError;
        fault = error is null ? null : $"{Describe(error)} near ({error.Coordinate.X:G7}, {error.Coordinate.Y:G7})";
        return FromGeometry(error is null ? polygon : GeometryFixer.Fix(polygon));
    }

    /// <summary>The polygon with continuous longitudes, within half a turn of <paramref name="centre"/>.</summary>
    public static Ring[] TurnToward(Ring[] rings, double centre)
    {
        Ring[] turned = Array.ConvertAll(rings, Unwrap);
        for (int i = 0; i < turned.Length; i++)
        {
            if (turned[i].Length > 0)
            {
                double middle = Extent.Of(turned[i]).MiddleX;
                double shift = MapPlaces.TurnsToward(middle, centre);
                turned[i] = Shift(turned[i], shift);

                // The holes follow the outer ring.
                centre = i == 0 ? middle + shift : centre;
            }
        }

        return turned;
    }

    /// <summary>A region's polygons with shared edges dissolved, as one valid shape.</summary>
    public static List<Ring[]> Dissolve(IEnumerable<Ring[]> polygons)
    {
        var whole = new MultiPolygon([.. polygons.Select(ToGeometry)]);
        return FromGeometry(whole.IsValid ? whole : GeometryFixer.Fix(whole));
    }

    /// <summary>The polygon between −180° and 180°, in two parts if it crosses the date line.</summary>
    public static IEnumerable<Ring[]> CutAtDateLine(Ring[] rings)
    {
        var extent = Extent.Of(rings[0]);
        int first = (int)Math.Floor((extent.Left + 180) / 360);
        int last = (int)Math.Ceiling((extent.Right - 180) / 360);
        for (int turn = first; turn <= last; turn++)
        {
            Ring[] shifted = Array.ConvertAll(rings, ring => Shift(ring, -360.0 * turn));
            var globe = GeometryFactory.Default.ToGeometry(new Envelope(-180, 180, -91, 91));
            foreach (Ring[] part in first == last ? [shifted] : FromGeometry(ToGeometry(shifted).Intersection(globe)))
            {
                yield return part;
            }
        }
    }

    /// <summary>
    /// The polygons' rings for drawing, with their vertices moved to a grid of this spacing so that close ones merge.
    /// Two regions move a shared border alike, which leaves no gap. Rings that shrink to nothing go.
    /// </summary>
    public static IEnumerable<Ring> Simplify(IEnumerable<Ring[]> polygons, double spacing)
    {
        return polygons.SelectMany(rings => rings).Select(Snap).Where(ring => ring.Length >= MinRingPoints);

        Ring Snap(Ring ring)
        {
            List<(double X, double Y)> kept = [];
            foreach (var (x, y) in ring)
            {
                var snapped = (spacing * Math.Round(x / spacing), spacing * Math.Round(y / spacing));
                if (kept.Count == 0 || kept[^1] != snapped)
                {
                    kept.Add(snapped);
                }
            }

            return [.. kept];
        }
    }

    /// <summary>A point well inside the largest of a region's polygons.</summary>
    public static (double X, double Y) InteriorPoint(OutlineRegion region)
    {
        var point = region.Polygons.Select(ToGeometry).MaxBy(polygon => polygon.Area)!.InteriorPoint;
        return (point.X, point.Y);
    }

    public static Polygon ToGeometry(Ring[] rings) => new(Close(rings[0]), [.. rings.Skip(1).Select(Close)]);

    // A ring of too few points is padded, so that it can be built and then found to be invalid.
    private static LinearRing Close(Ring ring)
    {
        List<Coordinate> points = [.. ring.Select(point => new Coordinate(point.X, point.Y))];
        while (points.Count > 0 && (points.Count < MinRingPoints || !points[0].Equals2D(points[^1])))
        {
            points.Add(points[0].Copy());
        }

        return new LinearRing([.. points]);
    }

    /// <summary>Outer rings run anticlockwise and holes clockwise, as GeoJSON asks.</summary>
    private static List<Ring[]> FromGeometry(Geometry geometry)
    {
        var polygons = new List<Ring[]>();
        foreach (var polygon in PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(part => !part.IsEmpty))
        {
            var holes = polygon.Holes.Where(hole => !hole.IsEmpty).Select(hole => Orient(hole, anticlockwise: false));
            polygons.Add([Orient(polygon.Shell, anticlockwise: true), .. holes]);
        }

        return polygons;
    }

    private static Ring Orient(LinearRing ring, bool anticlockwise)
    {
        Ring points = Array.ConvertAll(ring.Coordinates, point => (point.X, point.Y));
        if (Orientation.IsCCW(ring.CoordinateSequence) != anticlockwise)
        {
            Array.Reverse(points);
        }

        return points;
    }

    private static Ring Shift(Ring ring, double east) =>
        east == 0 ? ring : Array.ConvertAll(ring, point => (point.X + east, point.Y));

    /// <summary>An edge from −180° to 180° is meant as written, and so is a ring round a pole.</summary>
    private static Ring Unwrap(Ring ring)
    {
        Ring unwrapped = [.. ring];
        double shift = 0;
        for (int i = 0; i < ring.Length; i++)
        {
            unwrapped[i].X += shift;
            double jump = ring[(i + 1) % ring.Length].X - ring[i].X;
            if (Math.Abs(jump) is > MinDateLineJump and < 360)
            {
                shift -= 360 * Math.Sign(jump);
            }
        }

        return shift == 0 ? unwrapped : ring;
    }

    private static string Describe(TopologyValidationError error) => error.ErrorType switch
    {
        TopologyValidationErrors.SelfIntersection or TopologyValidationErrors.RingSelfIntersection =>
            "a ring crosses or touches itself or another",
        TopologyValidationErrors.HoleOutsideShell => "a hole lies outside its polygon",
        TopologyValidationErrors.TooFewPoints => "a ring has too few points to enclose anything",
        _ => "its holes overlap or divide it",
    };
}
