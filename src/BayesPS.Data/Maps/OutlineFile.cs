using Ring = (double X, double Y)[];

namespace BayesPS.Data.Maps;

/// <summary>Reads the polygons of a GeoJSON file or a shapefile, and names them.</summary>
internal static class OutlineFile
{
    public const int MaxVertices = 5_000_000;
    public const long MaxBytes = 256L << 20;

    private const string Simplify = "Simplify it in a GIS, for instance with ogr2ogr -simplify.";

    /// <summary>The features that have polygons, in the file's order.</summary>
    /// <param name="nameProperties">The properties that together name a feature. With none, it is numbered.</param>
    public static List<(string Name, IReadOnlyList<Ring[]> Polygons)> Read(
        string path, IReadOnlyList<string> nameProperties, Action<string> warn, CancellationToken cancellation)
    {
        var file = new InputFile(path, warn, cancellation);
        var features = ShapefileParts.Find(file) is { } parts
            ? ShapefileOutline.Read(parts, needsProperties: nameProperties.Count > 0, cancellation)
            : GeoJsonOutline.Read(file, warn);
        var areas = features.FindAll(feature => feature.Polygons.Count > 0);
        if (areas.Count == 0)
        {
            throw NoPolygons(file.Name);
        }

        if (features.Find(feature => feature.Polygons.Count == 0) is { } skipped)
        {
            warn($"{file.Name}: {features.Count - areas.Count:N0} of {features.Count:N0} features have no polygon and "
                + $"are left out. The first is feature {skipped.Number}.");
        }

        string[] available = [.. areas.SelectMany(feature => feature.Properties.Keys).Distinct()];
        string[] keys = [.. nameProperties.Select(name => FindProperty(available, name, file.Name))];
        var unnamed = keys.Length == 0 ? [] : areas.FindAll(feature => NameOf(feature, keys) is null);
        if (unnamed.Count > 0)
        {
            warn($"{file.Name}: {unnamed.Count:N0} of {areas.Count:N0} features have no {string.Join(" or ", keys)}, "
                + $"and go by their numbers. The first is 'Feature {unnamed[0].Number}'.");
        }

        return areas.ConvertAll(feature => (NameOf(feature, keys) ?? $"Feature {feature.Number}", feature.Polygons));
    }

    public static DataException Invalid(string place, string problem) => new("InvalidOutline", $"{place}: {problem}");

    public static DataException NoPolygons(string file) => new(
        "NoPolygons", $"{file} holds no polygons. An outline needs areas; points and lines enclose nothing.");

    public static void CheckVertices(long count, string file)
    {
        if (count > MaxVertices)
        {
            throw new DataException("OutlineTooLarge", $"{file} has more than {MaxVertices:N0} vertices. {Simplify}");
        }
    }

    /// <summary>The whole content of a stream, which it closes.</summary>
    public static byte[] ReadBytes(Stream stream, string name, CancellationToken cancellation)
    {
        using var source = stream;
        using var content = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read = source.Read(buffer); read > 0; read = source.Read(buffer))
        {
            cancellation.ThrowIfCancellationRequested();
            if (content.Length + read > MaxBytes)
            {
                throw new DataException("OutlineTooLarge", $"{name} is larger than {MaxBytes >> 20} MB. {Simplify}");
            }

            content.Write(buffer, 0, read);
        }

        return content.ToArray();
    }

    private static string FindProperty(string[] available, string name, string file)
    {
        string? closest = available.MinBy(key => ColumnNames.Distance(key, name));
        if (closest is not null && ColumnNames.Distance(closest, name) != ColumnNames.NoMatch)
        {
            return closest;
        }

        string choices = available.Length == 0
            ? "Its features have no properties at all."
            : $"Its properties are {ColumnNames.List(available)}.";
        throw new DataException("RegionPropertyNotFound", $"{file} has no property '{name}'. {choices}");
    }

    private static string? NameOf(OutlineFeature feature, string[] keys)
    {
        string[] parts =
        [
            .. keys.Select(key => feature.Properties.GetValueOrDefault(key)?.Trim() ?? "")
                .Where(part => part.Length > 0),
        ];
        return parts.Length > 0 ? string.Join(", ", parts) : null;
    }
}
