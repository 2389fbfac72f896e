using System.Text.Json.Serialization;

namespace BayesPS;

/// <summary>
/// Where a result came from. It is plain data, which is saved with the result and read by its report.
/// </summary>
internal sealed record FitContext
{
    [JsonPropertyName("Group")]
    public string? Group { get; init; }

    /// <summary>The column that split the rows into groups.</summary>
    [JsonPropertyName("GroupBy")]
    public string? GroupBy { get; init; }

    [JsonPropertyName("Seconds")]
    public double Seconds { get; init; }

    /// <summary>The input columns by their roles, such as Response, so that new rows are read as these were.</summary>
    [JsonPropertyName("Columns")]
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>What was given to the model's own parameters, as PowerShell source. It is shown, never run.</summary>
    [JsonPropertyName("Arguments")]
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    /// <summary>The fitted rows, for commands that hand them back with results attached.</summary>
    [JsonPropertyName("Rows")]
    public IReadOnlyList<CarriedColumn> Rows { get; init; } = [];

    /// <summary>Whether the input was longitudes and latitudes, where <see cref="Columns"/> does not tell.</summary>
    [JsonIgnore]
    public bool Geographic { get; init; }

    /// <summary>The two groups that the result compares, if it belongs to a pair rather than to one group.</summary>
    [JsonIgnore]
    public (string First, string Second)? Pair { get; init; }

    /// <summary>The column that the model explains, if it has just one.</summary>
    [JsonIgnore]
    public string? Measured => Column("Property") ?? Column("Response");

    public string? Column(string role) => Columns.GetValueOrDefault(role);
}

/// <summary>One input column. A value is null, a string, an int, a long, a double or a bool.</summary>
internal sealed record CarriedColumn(
    [property: JsonPropertyName("Name")] string Name,
    [property: JsonPropertyName("Values")] object?[] Values);
