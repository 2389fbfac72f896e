using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace BayesPS.Cmdlets;

/// <summary>How results are spelt in JSON.</summary>
internal static class SavedJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false), new CellConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequirePinnedNames } },
    };

    /// <summary>A name that followed the code's would change the format when the code was renamed.</summary>
    private static void RequirePinnedNames(JsonTypeInfo type)
    {
        var unpinned = type.Properties
            .Where(property => property.Get is not null)
            .Where(property => !property.AttributeProvider!.IsDefined(typeof(JsonPropertyNameAttribute), false))
            .Select(property => property.Name);
        if (type.Type.IsEnum)
        {
            unpinned = Enum.GetNames(type.Type)
                .Where(name => !type.Type.GetField(name)!.IsDefined(typeof(JsonStringEnumMemberNameAttribute), false));
        }

        if (unpinned.FirstOrDefault() is { } member)
        {
            string remedy = type.Type.IsEnum ? "[JsonStringEnumMemberName]" : "[JsonPropertyName] or [JsonIgnore]";
            throw new NotSupportedException($"{type.Type.Name}.{member} would be saved, so it needs {remedy}.");
        }
    }
}
