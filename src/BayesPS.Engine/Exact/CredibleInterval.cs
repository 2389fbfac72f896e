using System.Text.Json.Serialization;

namespace BayesPS.Engine.Exact;

/// <summary>A posterior median with its central interval.</summary>
internal sealed record CredibleInterval(
    [property: JsonPropertyName("Median")] double Median,
    [property: JsonPropertyName("Lower")] double Lower,
    [property: JsonPropertyName("Upper")] double Upper)
{
    public static CredibleInterval Of(Func<double, double> quantile, double level) =>
        new(quantile(0.5), quantile((1 - level) / 2), quantile((1 + level) / 2));

    /// <summary>An estimate with its quartiles, and with its interval at another level if one is given.</summary>
    public static ParameterEstimate Revise(ParameterEstimate estimate, Func<double, double> quantile, double? level)
    {
        var revised = estimate with { Q1 = quantile(0.25), Q3 = quantile(0.75) };
        return level is { } asked
            ? revised with { Lower = quantile((1 - asked) / 2), Upper = quantile((1 + asked) / 2) }
            : revised;
    }

    public ParameterEstimate ToEstimate(string parameter) =>
        new() { Parameter = parameter, Estimate = Median, Median = Median, Lower = Lower, Upper = Upper };
}
