using System.Security.Cryptography;
using System.Text.Json;

namespace BayesPS.Cmdlets;

/// <summary>
/// A SHA-256 of what JSON means rather than how it is spelt: indentation, escapes, the order of properties and the
/// notation of numbers leave it alone, and any changed value does not.
/// </summary>
internal static class JsonChecksum
{
    public static string Of(JsonElement element)
    {
        using var hash = SHA256.Create();
        var hashing = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write);
        using (var writer = new BinaryWriter(new BufferedStream(hashing)))
        {
            Append(writer, element);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    private static void Append(BinaryWriter writer, JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                writer.Write('{');
                var properties = element.EnumerateObject().OrderBy(property => property.Name, StringComparer.Ordinal);
                foreach (var property in properties)
                {
                    writer.Write(':');
                    writer.Write(property.Name);
                    Append(writer, property.Value);
                }

                writer.Write('}');
                break;
            case JsonValueKind.Array:
                writer.Write('[');
                foreach (var item in element.EnumerateArray())
                {
                    Append(writer, item);
                }

                writer.Write(']');
                break;
            case JsonValueKind.String:
                writer.Write('s');
                writer.Write(element.GetString()!);
                break;
            case JsonValueKind.Number:
                double number = element.GetDouble();
                writer.Write('d');
                writer.Write(number == 0 ? 0 : number);
                break;
            default:
                writer.Write(element.GetRawText()[0]);
                break;
        }
    }
}
