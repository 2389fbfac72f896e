using System.Text;
using System.Text.Json;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>The saved form of fits, as docs/saved-fits.md sets it out.</summary>
internal static class FitFile
{
    private const string Format = "BayesPS fits";
    private const int FormatVersion = 1;

    public static void Write(Stream stream, IResultRow[] rows, CancellationToken cancellation)
    {
        using var writer = new Utf8JsonWriter(stream);
        writer.WriteStartObject();
        writer.WriteString(nameof(Format), Format);
        writer.WriteNumber(nameof(FormatVersion), FormatVersion);
        writer.WriteString("ModuleVersion", Engine.Product.Version);
        writer.WriteStartArray("Fits");
        for (int first = 0, end; first < rows.Length; first = end)
        {
            cancellation.ThrowIfCancellationRequested();
            end = first + 1;
            while (end < rows.Length && SharesEntry(rows[first], rows[end]))
            {
                end++;
            }

            WriteEntry(writer, rows[first..end]);
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    /// <summary>
    /// Every fit in the file, or an error and none. <paramref name="source"/> names the file in messages.
    /// </summary>
    public static object[] Read(byte[] bytes, string source)
    {
        var json = AsUtf8(bytes);
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = document.RootElement;
            CheckHeading(root, source);
            return [.. root.GetProperty("Fits").EnumerateArray().SelectMany(entry => ReadEntry(entry, source))];
        }
        catch (Exception failure) when (MeansMalformed(failure))
        {
            bool isOurs = json.Span.IndexOf("\"BayesPS fits\""u8) >= 0;
            throw isOurs ? Damaged(source, "it is cut off or malformed") : Foreign(source);
        }
    }

    private static bool MeansMalformed(Exception failure) => failure
        is JsonException or InvalidOperationException or KeyNotFoundException or FormatException
        or ArgumentOutOfRangeException or IndexOutOfRangeException;

    private static bool SharesEntry(IResultRow first, IResultRow next) =>
        first.GetType() == next.GetType() && ReferenceEquals(first.Result, next.Result);

    private static void WriteEntry(Utf8JsonWriter writer, IResultRow[] rows)
    {
        var kind = ResultKinds.Of(rows[0]);
        var content = kind.Save(rows[0]);
        writer.WriteStartObject();
        writer.WriteString("Kind", kind.Name);
        writer.WriteStartArray("Rows");
        Array.ForEach(rows, row => writer.WriteNumberValue(row.Index));
        writer.WriteEndArray();
        writer.WriteString("Checksum", JsonChecksum.Of(content));
        writer.WritePropertyName("Content");
        content.WriteTo(writer);
        writer.WriteEndObject();
        writer.Flush();
    }

    private static void CheckHeading(JsonElement root, string source)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty(nameof(Format), out var format)
            || !format.ValueEquals(Format))
        {
            throw Foreign(source);
        }

        int version = root.GetProperty(nameof(FormatVersion)).GetInt32();
        if (version != FormatVersion)
        {
            throw version > FormatVersion
                ? Newer(source, $"has FormatVersion {version}, and this version reads {FormatVersion}")
                : Damaged(source, $"there is no FormatVersion {version}");
        }
    }

    private static object[] ReadEntry(JsonElement entry, string source)
    {
        string? name = entry.GetProperty("Kind").GetString();
        var kind = ResultKinds.Named(name)
            ?? throw Newer(source, $"holds a fit of kind '{name}', which this version does not know");
        var content = entry.GetProperty("Content");
        string checksum = JsonChecksum.Of(content);
        if (!entry.GetProperty("Checksum").ValueEquals(checksum))
        {
            throw Damaged(source, "its values have changed since it was saved, for its checksum does not match");
        }

        int[] indices = [.. entry.GetProperty("Rows").EnumerateArray().Select(row => row.GetInt32())];
        return kind.Restore(content, checksum, indices);
    }

    // An editor or a shell's redirection may have given the file a byte-order mark, or turned it into UTF-16.
    private static ReadOnlyMemory<byte> AsUtf8(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => bytes.AsMemory(3),
        [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
        [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
        _ => bytes,
    };

    private static BayesException Foreign(string source) =>
        new(
            "NotAFitFile",
            $"{source} is not a saved BayesPS fit, or is cut off at its very start. Export-BayesFit writes such files; "
                + "Import-BayesData reads data.");

    private static BayesException Damaged(string source, string how) =>
        new("FitFileDamaged", $"{source} is damaged: {how}. Restore it from a copy, or fit and save again.");

    private static BayesException Newer(string source, string what) =>
        new(
            "FitFileTooNew",
            $"{source} {what}. Unless it was edited, a newer BayesPS saved it: update the module to open it.");
}
