using System.Globalization;

namespace BayesPS.Reporting;

/// <summary>Numbers and lists as they stand in a sentence or a table. A page reads the same in every culture.</summary>
internal static class Wording
{
    public const string Absent = "–";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>A number to so many significant digits, keeping all of its whole digits.</summary>
    public static string Number(double? value, int digits = 3) => value switch
    {
        null or double.NaN => Absent,
        0 => "0",
        double number => ToPlace(number, Magnitude(number) - digits + 1),
    };

    /// <summary>Two significant digits and no more: 2,100 for 2088.</summary>
    public static string Roughly(double value) =>
        value is >= 100 and < 1e12 ? Whole(double.Parse(value.ToString("E1", Invariant), Invariant)) : Number(value, 2);

    /// <summary>A number rounded where <paramref name="uncertainty"/> has its second digit.</summary>
    public static string Beside(double? value, double? uncertainty)
    {
        if (value is not { } number || !double.IsFinite(number) || number == 0
            || uncertainty is not (> 0 and < double.PositiveInfinity))
        {
            return Number(value, 4);
        }

        // The near end of a skewed interval keeps two digits of its own, or a positive bound would read as zero.
        return ToPlace(number, Math.Min(Magnitude(uncertainty.Value), Magnitude(number)) - 1);
    }

    /// <summary>A number whose last digit stands for 10 to the power <paramref name="place"/>.</summary>
    public static string ToPlace(double number, int place)
    {
        if (double.IsInfinity(number))
        {
            return number > 0 ? "∞" : "-∞";
        }

        int magnitude = number == 0 ? 0 : Magnitude(number);
        place = Math.Max(place, magnitude - 15);
        return magnitude is < -5 or > 11
            ? number.ToString($"0.{new string('0', Math.Max(0, magnitude - place))}e+0", Invariant)
            : number.ToString($"F{Math.Max(0, -place)}", Invariant);
    }

    public static int Magnitude(double number) =>
        double.IsFinite(number) ? (int)Math.Floor(Math.Log10(Math.Abs(number))) : 0;

    /// <summary>A number given by its natural logarithm, which may be far beyond the range of a double.</summary>
    public static string FromLog(double logarithm)
    {
        double decades = logarithm / Math.Log(10);
        if (Math.Abs(decades) < 5 || !double.IsFinite(decades))
        {
            return Number(Math.Exp(logarithm));
        }

        double exponent = Math.Floor(decades);
        double mantissa = Math.Round(Math.Pow(10, decades - exponent), 1);
        return mantissa < 10
            ? string.Create(Invariant, $"{mantissa:F1}e{exponent:+0;-0}")
            : string.Create(Invariant, $"1.0e{exponent + 1:+0;-0}");
    }

    public static string Fixed(double? value, int decimals) => value?.ToString($"F{decimals}", Invariant) ?? Absent;

    public static string Degrees(double? angle) => angle switch
    {
        null => Absent,
        > 0.005 and < 1 => Fixed(angle, 2) + "°",
        _ => Fixed(angle, 1) + "°",
    };

    /// <summary>A number as the user would have typed it.</summary>
    public static string Exact(double value) => value.ToString("G15", Invariant);

    public static string Whole(double? count) => count?.ToString("N0", Invariant) ?? Absent;

    public static string Count(long count, string singular, string? plural = null) =>
        $"{Whole(count)} {(count == 1 ? singular : plural ?? singular + "s")}";

    /// <summary>The probability of an interval, such as 95%.</summary>
    public static string Level(double level) => (100 * level).ToString("0.##", Invariant) + "%";

    /// <summary>An estimated probability, never rounded to certainty.</summary>
    public static string Chance(double probability) => probability switch
    {
        > 0.999 => "over 99.9%",
        < 0.001 => "under 0.1%",
        > 0.99 => Number(100 * probability, 3) + "%",
        _ => Number(100 * probability, 2) + "%",
    };

    /// <summary>"a, b and c"; past <paramref name="most"/> items, "a, b and 40 more".</summary>
    public static string List(IEnumerable<string> items, int most = 5)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most ? [.. all[..(most - 1)], $"{Whole(all.Length - most + 1)} more"] : all;
        return shown.Length < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }
}
