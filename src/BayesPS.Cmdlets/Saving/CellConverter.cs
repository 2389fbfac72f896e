using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BayesPS.Cmdlets;

/// <summary>
/// Saves the cells of carried columns. A whole double is written as 5.0, so that it does not come back an integer.
/// </summary>
internal sealed class CellConverter : JsonConverter<object>
{
    public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.String => reader.GetString(),
            JsonTokenType.True or JsonTokenType.False => reader.GetBoolean(),
            JsonTokenType.Number when reader.TryGetInt32(out int small) => small,
            JsonTokenType.Number when reader.TryGetInt64(out long large) => large,
            JsonTokenType.Number => reader.GetDouble(),
            _ => throw new JsonException("A cell is not a plain value."),
        };

    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options)
    {
        switch (value)
        {
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case int or long:
                writer.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case double number when double.IsFinite(number):
                string digits = number.ToString("R", CultureInfo.InvariantCulture);
                writer.WriteRawValue(digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0");
                break;
            default:
                writer.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }
}
