using System.Globalization;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Exact;

internal enum ValueFamily
{
    [JsonStringEnumMemberName("Gaussian")]
    Gaussian,

    [JsonStringEnumMemberName("LogNormal")]
    LogNormal,

    [JsonStringEnumMemberName("Binomial")]
    Binomial,

    [JsonStringEnumMemberName("Poisson")]
    Poisson,
}

/// <summary>The quantity that is estimated from a column of values.</summary>
internal sealed record Measurand
{
    [JsonPropertyName("Family")]
    public ValueFamily Family { get; init; }

    /// <summary>The probability of the quantile that stands in for the mean, if one does.</summary>
    [JsonPropertyName("Quantile")]
    public double? Quantile { get; init; }

    /// <summary>The value that counts as an event, for a column of labels or of true and false.</summary>
    [JsonPropertyName("Event")]
    public string? Event { get; init; }

    /// <summary>Whether the values are seconds.</summary>
    [JsonPropertyName("IsDuration")]
    public bool IsDuration { get; init; }

    [JsonIgnore]
    public bool CountsEvents => Family is ValueFamily.Binomial or ValueFamily.Poisson;

    /// <summary>The name of the quantity in a row: Mean, GeometricMean, Median, P95, Proportion or Rate.</summary>
    [JsonIgnore]
    public string Statistic => (Quantile, Family) switch
    {
        (0.5, _) => "Median",
        ({ } probability, _) => "P" + (100 * probability).ToString("G10", CultureInfo.InvariantCulture),
        (_, ValueFamily.LogNormal) => "GeometricMean",
        (_, ValueFamily.Binomial) => "Proportion",
        (_, ValueFamily.Poisson) => "Rate",
        _ => "Mean",
    };

    /// <summary>The unit in which to show a duration of about this size, and how many of it make a second.</summary>
    public static (string Symbol, double PerSecond) TimeUnit(double seconds) => Math.Abs(seconds) switch
    {
        0 or >= 1 => ("s", 1),
        >= 1e-3 => ("ms", 1e3),
        >= 1e-6 => ("µs", 1e6),
        _ => ("ns", 1e9),
    };
}
