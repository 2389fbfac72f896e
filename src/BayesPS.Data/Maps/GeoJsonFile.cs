using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Ring = (double X, double Y)[];

namespace BayesPS.Data.Maps;

/// <summary>A point with its properties, or an area if it has polygons.</summary>
internal sealed record MapFeature(IReadOnlyList<string> Names, object?[] Values)
{
    public (double X, double Y) Point { get; init; }

    public IReadOnlyList<Ring[]>? Polygons { get; init; }
}

/// <summary>Writes features as a GeoJSON collection.</summary>
internal static class GeoJsonFile
{
    private const int FlushBytes = 1 << 16;

    public static void Write(
        Stream stream, IEnumerable<MapFeature> features, ReferenceSystem? system, CancellationToken cancellation)
    {
        using var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");

        // RFC 7946 knows only WGS 84. This member is from the format's first version, and GDAL and QGIS read it.
        if (system is { Epsg: not ReferenceSystem.Wgs84 })
        {
            json.WriteStartObject("crs");
            json.WriteString("type", "name");
            json.WriteStartObject("properties");
            json.WriteString("name", $"urn:ogc:def:crs:EPSG::{system.Epsg}");
            json.WriteEndObject();
            json.WriteEndObject();
        }

        json.WriteStartArray("features");
        foreach (var feature in features)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteFeature(json, feature);
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteFeature(Utf8JsonWriter json, MapFeature feature)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        foreach (var (name, value) in feature.Names.Zip(feature.Values))
        {
            json.WritePropertyName(name);
            WriteValue(json, value);
        }

        json.WriteEndObject();
        json.WriteStartObject("geometry");
        json.WriteString("type", feature.Polygons is null ? "Point" : "MultiPolygon");
        json.WritePropertyName("coordinates");
        if (feature.Polygons is null)
        {
            WritePosition(json, feature.Point);
        }
        else
        {
            WriteArray(json, feature.Polygons, WritePolygon);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null or DBNull or double.NaN or double.PositiveInfinity or double.NegativeInfinity:
                json.WriteNullValue();
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            case float number:
                WriteValue(json, (double)number);
                break;
            case byte or sbyte or short or ushort or int or uint or long or ulong or decimal:
                json.WriteNumberValue(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
                break;
            case DateTime time:
                json.WriteStringValue(time);
                break;
            default:
                json.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private static void WritePolygon(Utf8JsonWriter json, Ring[] rings) => WriteArray(json, rings, WriteRing);

    private static void WriteRing(Utf8JsonWriter json, Ring ring) => WriteArray(json, ring, WritePosition);

    private static void WritePosition(Utf8JsonWriter json, (double X, double Y) position)
    {
        json.WriteStartArray();
        json.WriteNumberValue(position.X);
        json.WriteNumberValue(position.Y);
        json.WriteEndArray();
    }

    private static void WriteArray<T>(Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(json, item);
        }

        json.WriteEndArray();
    }
}
