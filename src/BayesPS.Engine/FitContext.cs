using System.Text.Json.Serialization;

namespace BayesPS;

/// <summary>What a fit knows beyond the engine's result. Plain data: it is saved with the fit.</summary>
internal sealed record FitContext
{
    [JsonPropertyName("Group")]
    public string? Group { get; init; }

    /// <summary>The column that split the rows into groups.</summary>
    [JsonPropertyName("GroupBy")]
    public string? GroupBy { get; init; }

    [JsonPropertyName("Seconds")]
    public double Seconds { get; init; }

    /// <summary>The input columns by the part they play, such as Response, so that new rows are read as the fitted ones were.</summary>
    [JsonPropertyName("Columns")]
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>What was given to the model's own parameters, as PowerShell source. It is only ever shown, in reports.</summary>
    [JsonPropertyName("Arguments")]
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    /// <summary>The fitted rows, for commands that hand them back with results attached.</summary>
    [JsonPropertyName("Rows")]
    public IReadOnlyList<CarriedColumn> Rows { get; init; } = [];
}

/// <summary>One input column. A value is null, a string, an int, a long, a double or a bool.</summary>
internal sealed record CarriedColumn(
    [property: JsonPropertyName("Name")] string Name,
    [property: JsonPropertyName("Values")] object?[] Values)
{
    public static CarriedColumn[] From(Data.Table table) =>
        [.. table.Columns.Select(column => new CarriedColumn(column.Name, [.. column.ToValues().Select(Plain)]))];

    private static object? Plain(object? value) => value switch
    {
        null or string or int or long or double or bool => value,
        DateTime time => time.ToString("o", System.Globalization.CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture),
    };
}
