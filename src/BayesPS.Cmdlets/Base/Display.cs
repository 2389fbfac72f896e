using System.Globalization;

namespace BayesPS;

/// <summary>Rounds numbers for the default views. The values in the rows are never rounded.</summary>
public static class Display
{
    /// <summary>A number to four significant digits, keeping all of its whole digits.</summary>
    public static string Number(object? value) => Number(value, null);

    /// <summary>A number with enough digits to show two of <paramref name="uncertainty"/>, and at least four.</summary>
    public static string Number(object? value, object? uncertainty)
    {
        if (value is not double number)
        {
            return Convert.ToString(value, CultureInfo.CurrentCulture) ?? "";
        }

        if (number == 0 || !double.IsFinite(number))
        {
            return number.ToString(CultureInfo.CurrentCulture);
        }

        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(number)));
        int digits = uncertainty is double spread and > 0 and < double.PositiveInfinity
            ? Math.Clamp(magnitude - (int)Math.Floor(Math.Log10(spread)) + 2, 4, 16)
            : 4;
        string format = magnitude is < -4 or > 11
            ? $"0.{new string('0', digits - 1)}e+0"
            : $"F{Math.Max(0, digits - 1 - magnitude)}";
        return number.ToString(format, CultureInfo.CurrentCulture);
    }
}
