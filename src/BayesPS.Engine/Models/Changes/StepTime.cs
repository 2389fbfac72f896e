using System.Globalization;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Changes;

/// <summary>Where a row stands in its series.</summary>
/// <param name="Index">Its place in time order, from 1.</param>
/// <param name="Time">Its number, or for a date the microseconds since 1970.</param>
/// <param name="IsDate">Which of those it is.</param>
/// <param name="Label">The row's name, if rows have them.</param>
internal sealed record StepTime(
    [property: JsonPropertyName("Index")] int Index,
    [property: JsonPropertyName("Time")] double Time,
    [property: JsonPropertyName("IsDate")] bool IsDate,
    [property: JsonPropertyName("Label")] string? Label)
{
    public static double FromDate(DateTime date) => (date - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    public static DateTime ToDate(double time)
    {
        double ticks = DateTime.UnixEpoch.Ticks + (time * TimeSpan.TicksPerMicrosecond);
        return ticks switch
        {
            <= 0 => DateTime.MinValue,
            >= 3.155378975e18 => DateTime.MaxValue,
            _ => new(DateTime.UnixEpoch.Ticks + ((long)time * TimeSpan.TicksPerMicrosecond)),
        };
    }

    /// <summary>A DateTime or a double.</summary>
    public ValueType ToValue() => IsDate ? ToDate(Time) : Time;

    /// <summary>The number, or the date with as much of its time of day as is not zero.</summary>
    public override string ToString()
    {
        if (!IsDate)
        {
            return Time.ToString("0.##########", CultureInfo.InvariantCulture);
        }

        var date = ToDate(Time);
        string format = date switch
        {
            { TimeOfDay.Ticks: 0 } => "yyyy-MM-dd",
            { Second: 0 } => "yyyy-MM-dd HH:mm",
            _ => "yyyy-MM-dd HH:mm:ss",
        };
        return date.ToString(format, CultureInfo.InvariantCulture);
    }
}
