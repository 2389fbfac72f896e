using System.Globalization;
using System.Text;
using System.Text.Json;
using Ring = (double X, double Y)[];

namespace BayesPS.Data.Maps;

/// <summary>Reads GeoJSON: a collection, a feature or a bare geometry, or an array or a sequence of those.</summary>
internal sealed class GeoJsonOutline
{
    private const string Convert = "Give GeoJSON or a shapefile; a GIS or ogr2ogr converts other formats.";

    // RFC 8142 puts this byte before each text of a sequence.
    private const byte RecordSeparator = 0x1E;

    private readonly InputFile file;
    private readonly List<OutlineFeature> features = [];
    private long vertices;

    private GeoJsonOutline(InputFile file) => this.file = file;

    private string Place => $"{file.Name}, feature {features.Count + 1}";

    public static List<OutlineFeature> Read(InputFile file, Action<string> warn)
    {
        var outline = new GeoJsonOutline(file);
        var options = new JsonReaderOptions
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        var reader = new Utf8JsonReader(Utf8Content(file, warn), options);
        try
        {
            while (reader.Read())
            {
                using var document = JsonDocument.ParseValue(ref reader);
                outline.AddObject(document.RootElement);
            }
        }
        catch (JsonException fault)
        {
            throw OutlineFile.Invalid(
                $"{file.Name}, line {fault.LineNumber + 1}",
                $"this is not valid JSON, or the file is cut short. {Convert}");
        }
        catch (InvalidOperationException)
        {
            throw OutlineFile.Invalid(outline.Place, "a text holds half of a Unicode character. Save the file again.");
        }

        return outline.features;
    }

    private static byte[] Utf8Content(InputFile file, Action<string> warn)
    {
        byte[] bytes = OutlineFile.ReadBytes(file.Open(), file.Name, file.Cancellation);
        var encoding = Encodings.Find(file, new ReadOptions { Warn = warn });
        int start = bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        byte[] utf8 = encoding.CodePage == Encoding.UTF8.CodePage
            ? bytes[start..]
            : Encoding.Convert(encoding, Encoding.UTF8, bytes, start, bytes.Length - start);
        if (!System.Text.Unicode.Utf8.IsValid(utf8))
        {
            throw OutlineFile.Invalid(file.Name, $"this is not text in UTF-8. {Convert}");
        }

        utf8.AsSpan().Replace(RecordSeparator, (byte)' ');
        return utf8;
    }

    /// <summary>The member of this name, in any case; undefined if there is none.</summary>
    private static JsonElement Member(JsonElement parent, string name) => parent.ValueKind == JsonValueKind.Object
        ? parent.EnumerateObject()
            .FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value
        : default;

    // A number keeps its spelling, since it may be a code.
    private static string? Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Null or JsonValueKind.Undefined => null,
        _ => value.GetRawText(),
    };

    private static string? TypeOf(JsonElement element) => Text(Member(element, "type"))?.Trim().ToUpperInvariant();

    private static Dictionary<string, string?> Properties(JsonElement feature)
    {
        var properties = new Dictionary<string, string?>();
        if (Member(feature, "properties") is { ValueKind: JsonValueKind.Object } members)
        {
            foreach (var member in members.EnumerateObject())
            {
                properties[member.Name] = Text(member.Value);
            }
        }

        if (Text(Member(feature, "id")) is { } id)
        {
            properties.TryAdd("id", id);
        }

        return properties;
    }

    private void AddObject(JsonElement element)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        var list = element.ValueKind == JsonValueKind.Array ? element : Member(element, "features");
        if (list.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in list.EnumerateArray())
            {
                AddObject(item);
            }

            return;
        }

        var geometry = Member(element, "geometry");
        bool isFeature = geometry.ValueKind != JsonValueKind.Undefined || TypeOf(element) == "FEATURE";
        List<Ring[]> polygons = [.. Polygons(isFeature ? geometry : element).Where(rings => rings.Length > 0)];
        features.Add(new(features.Count + 1, Properties(element), polygons));
    }

    private IEnumerable<Ring[]> Polygons(JsonElement geometry)
    {
        if (geometry.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined)
        {
            return [];
        }

        var coordinates = Member(geometry, "coordinates");
        return TypeOf(geometry) switch
        {
            "POLYGON" => [ReadPolygon(coordinates)],
            "MULTIPOLYGON" => Items(coordinates).Select(ReadPolygon),
            "GEOMETRYCOLLECTION" => Items(Member(geometry, "geometries")).SelectMany(Polygons),
            "POINT" or "MULTIPOINT" or "LINESTRING" or "MULTILINESTRING" => [],
            "TOPOLOGY" => throw OutlineFile.Invalid(file.Name, $"this is TopoJSON. {Convert}"),
            _ => throw OutlineFile.Invalid(Place, $"this is not a GeoJSON geometry. {Convert}"),
        };
    }

    private Ring[] ReadPolygon(JsonElement rings) => [.. Items(rings).Select(ReadRing)];

    private Ring ReadRing(JsonElement ring)
    {
        var positions = Items(ring);
        vertices += ring.GetArrayLength();
        OutlineFile.CheckVertices(vertices, file.Name);
        return [.. positions.Select(ReadPosition)];
    }

    private (double X, double Y) ReadPosition(JsonElement position) =>
        position.ValueKind == JsonValueKind.Array && position.GetArrayLength() >= 2
            ? (ReadNumber(position[0]), ReadNumber(position[1]))
            : throw BadNesting();

    private double ReadNumber(JsonElement value)
    {
        double number = double.NaN;
        bool parsed = value.ValueKind switch
        {
            JsonValueKind.Number => value.TryGetDouble(out number),
            JsonValueKind.Array => throw BadNesting(),
            _ => double.TryParse(Text(value), NumberStyles.Float, CultureInfo.InvariantCulture, out number),
        };
        return parsed && double.IsFinite(number)
            ? number
            : throw OutlineFile.Invalid(Place, $"the coordinate {value.GetRawText()} is not a number.");
    }

    private JsonElement.ArrayEnumerator Items(JsonElement array) =>
        array.ValueKind == JsonValueKind.Array ? array.EnumerateArray() : throw BadNesting();

    private DataException BadNesting() => OutlineFile.Invalid(
        Place, "its coordinates do not suit its type. A Polygon is a list of rings, and a ring a list of [x, y].");
}
