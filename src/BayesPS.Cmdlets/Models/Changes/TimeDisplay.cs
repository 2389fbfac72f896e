using System.Globalization;
using BayesPS.Engine.Changes;

namespace BayesPS;

/// <summary>Shows the times of a series in the default views.</summary>
public static class TimeDisplay
{
    /// <summary>A number as it is, or a date with as much of its time of day as is not zero.</summary>
    public static string Of(object? time) => PipedValue(time) is DateTime date
        ? new StepTime(0, StepTime.FromDate(date), IsDate: true, null).ToString()
        : Convert.ToString(time, CultureInfo.CurrentCulture) ?? "";

    /// <summary>The same for the end of a window. A date loses its time of day, or its day if that is shared.</summary>
    public static string Beside(object? time, object? centre) => (PipedValue(time), PipedValue(centre)) switch
    {
        (DateTime date, DateTime near) when date.Date == near.Date && date.TimeOfDay + near.TimeOfDay > TimeSpan.Zero =>
            date.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
        (DateTime date, _) => Of(date.Date),
        _ => Of(time),
    };

    private static object? PipedValue(object? value) => Cmdlets.PipedRows.Unwrap(value);
}
