using BayesPS.Engine.Exact;

namespace BayesPS;

/// <summary>Shows durations with a unit in the default views. The values in the rows are always seconds.</summary>
public static class DurationDisplay
{
    /// <summary>
    /// A property as <see cref="Display"/> shows it. If the row's Unit is s, it gets the unit that suits the property
    /// <paramref name="typical"/>, so that the numbers in a row share one.
    /// </summary>
    public static string Number(PSObject row, string property, string typical)
    {
        ArgumentNullException.ThrowIfNull(row);
        object? value = row.Properties[property]?.Value;
        double? uncertainty = (Read("Upper") - Read("Lower")) / 4;
        if (value is not double seconds || row.Properties["Unit"]?.Value is not "s")
        {
            return Display.Number(value, uncertainty);
        }

        var (symbol, perSecond) = Measurand.TimeUnit(Read(typical) ?? seconds);
        return $"{Display.Number(perSecond * seconds, perSecond * uncertainty)} {symbol}";

        double? Read(string name) => row.Properties[name]?.Value as double?;
    }
}
