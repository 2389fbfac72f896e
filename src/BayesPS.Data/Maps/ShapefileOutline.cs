using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace BayesPS.Data.Maps;

/// <summary>Reads a shapefile's polygons from its .shp, and their properties from its .dbf.</summary>
internal static class ShapefileOutline
{
    private const int HeaderBytes = 100;
    private const int FileCode = 9994;
    private const int LanguageDriverOffset = 29;

    public static List<OutlineFeature> Read(ShapefileParts parts, bool needsProperties, CancellationToken cancellation)
    {
        string shpName = parts.Stem + ".shp";
        string dbfName = parts.Stem + ".dbf";
        byte[] shp = parts.Read(".shp") ?? throw Missing(shpName, "the borders");
        byte[]? dbf = parts.Read(".dbf");
        if (dbf is null && needsProperties)
        {
            throw Missing(dbfName, "the regions' names");
        }

        var shapes = NamingDamage(shpName, () => ReadShapes(shp, shpName, cancellation));
        if (dbf is not null && IsCutShort(dbf))
        {
            throw Damaged(dbfName);
        }

        var records = dbf is null ? null : NamingDamage(dbfName, () => ReadRecords(dbf, parts.Read(".cpg")));
        if (records is not null && records.Count != shapes.Count)
        {
            throw OutlineFile.Invalid(
                shpName,
                $"it has {shapes.Count:N0} shapes, but {dbfName} has {records.Count:N0} records. "
                + "The two do not belong together; copy all the parts of the shapefile again.");
        }

        var features = new List<OutlineFeature>();
        foreach (var (index, rings) in shapes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if ((records is null ? [] : records[index]) is { } properties)
            {
                features.Add(new(index + 1, properties, RingNesting.ToPolygons(rings)));
            }
        }

        return features;
    }

    private static DataException Missing(string part, string content) => new(
        "ShapefilePartMissing",
        $"{part}, which holds {content}, is missing. A shapefile is several files of one name: keep them together.");

    private static DataException Damaged(string part) =>
        OutlineFile.Invalid(part, "this is damaged, cut short, or not part of a shapefile. Copy it again.");

    // The library reports a damaged file by whatever exception its parsing runs into.
    private static T NamingDamage<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (DataException or OperationCanceledException))
        {
            throw Damaged(part);
        }
    }

    private static List<LinearRing[]> ReadShapes(byte[] shp, string name, CancellationToken cancellation)
    {
        // The header gives the file's length in 16-bit words.
        if (shp.Length < HeaderBytes
            || BinaryPrimitives.ReadInt32BigEndian(shp) != FileCode
            || 2L * BinaryPrimitives.ReadInt32BigEndian(shp.AsSpan(24)) > shp.Length)
        {
            throw Damaged(name);
        }

        // The modes that repair shapes would drop a ring that crosses itself, and say nothing.
        var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
        using var reader = Shp.OpenRead(new MemoryStream(shp), options);
        if (reader.ShapeType is not (ShapeType.Polygon or ShapeType.PolygonM or ShapeType.PolygonZM))
        {
            throw OutlineFile.NoPolygons(name);
        }

        var shapes = new List<LinearRing[]>();
        long vertices = 0;
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            vertices += reader.Geometry.NumPoints;
            OutlineFile.CheckVertices(vertices, name);
            LinearRing[] rings =
            [
                .. ((MultiPolygon)reader.Geometry).Geometries.Cast<Polygon>()
                    .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))
                    .Where(ring => !ring.IsEmpty),
            ];
            if (!rings.All(IsSound))
            {
                throw OutlineFile.Invalid(
                    $"{name}, feature {shapes.Count + 1}",
                    "a ring is not closed, or has a coordinate that is not a number. Repair the geometry in a GIS.");
            }

            shapes.Add(rings);
        }

        return shapes;
    }

    // The library puts four points at the origin in place of a ring that is not closed.
    private static bool IsSound(LinearRing ring) =>
        ring.Coordinates.All(point => point.IsValid) && ring.Coordinates.Any(point => point.X != 0 || point.Y != 0);

    // The library would repeat the last whole record. The header gives the records' count, its own length and theirs.
    private static bool IsCutShort(ReadOnlySpan<byte> dbf)
    {
        if (dbf.Length <= LanguageDriverOffset)
        {
            return true;
        }

        long records = BinaryPrimitives.ReadUInt32LittleEndian(dbf[4..]);
        int headerLength = BinaryPrimitives.ReadUInt16LittleEndian(dbf[8..]);
        int recordLength = BinaryPrimitives.ReadUInt16LittleEndian(dbf[10..]);
        return dbf.Length < headerLength + (records * recordLength);
    }

    /// <summary>Each record's fields as text; null for a record that is marked as deleted.</summary>
    private static List<Dictionary<string, string?>?> ReadRecords(byte[] dbf, byte[]? cpg)
    {
        using var reader = new DbfReader(new MemoryStream(dbf), DeclaredEncoding(cpg) ?? GuessEncoding(dbf));
        var records = new List<Dictionary<string, string?>?>();
        while (reader.Read(out bool deleted))
        {
            var fields = reader.Fields.DistinctBy(field => field.Name);
            records.Add(deleted ? null : fields.ToDictionary(field => field.Name, field => Text(field.Value)));
        }

        return records;
    }

    private static string? Text(object? value) => value switch
    {
        null => null,
        DateTime day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        decimal number => number.ToString("G29", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <summary>A .cpg holds a name such as UTF-8 or ISO-8859-2, or a code page such as 1252 or ANSI 1251.</summary>
    private static Encoding? DeclaredEncoding(byte[]? cpg)
    {
        string name = Encoding.ASCII.GetString(cpg ?? []).Trim().Split(' ')[^1];
        if (name.StartsWith("8859", StringComparison.Ordinal))
        {
            name = "ISO-8859-" + name[4..].TrimStart('-');
        }

        var codePages = CodePagesEncodingProvider.Instance;
        return ushort.TryParse(name, CultureInfo.InvariantCulture, out ushort page)
            ? codePages.GetEncoding(page)
            : codePages.GetEncoding(name);
    }

    /// <summary>UTF-8 if the records allow it; else null, for the header's language driver, if it names one.</summary>
    private static Encoding? GuessEncoding(byte[] dbf)
    {
        byte[] records = dbf[BinaryPrimitives.ReadUInt16LittleEndian(dbf.AsSpan(8))..];
        if (System.Text.Unicode.Utf8.IsValid(records))
        {
            return Encoding.UTF8;
        }

        return dbf[LanguageDriverOffset] == 0
            ? CodePagesEncodingProvider.Instance.GetEncoding(LegacyCodePages.Choose(records).Page)
            : null;
    }
}
