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

    /// <summary>A text cut to at most so many characters.</summary>
    public static string Shorten(string text, int width) => text.Length <= width ? text : text[..(width - 1)] + "…";

    /// <summary>
    /// The first few columns of a row as name=value, up to the column <paramref name="firstResult"/>, as one short
    /// text.
    /// </summary>
    public static string Input(PSObject row, string firstResult)
    {
        const int Values = 3;
        const int Width = 40;
        var values = row.Properties.TakeWhile(property => property.Name != firstResult).Take(Values);
        var pairs = values.Select(property =>
            property.Value is double number ? $"{property.Name}={number:G7}" : $"{property.Name}={property.Value}");
        return Shorten(string.Join(" ", pairs), Width);
    }
}
