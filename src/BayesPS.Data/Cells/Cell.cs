using System.Globalization;
using System.Numerics;

namespace BayesPS.Data;

/// <summary>One value. The default is a missing one.</summary>
/// <param name="kind">What it is.</param>
/// <param name="value">Its number, reading a doubtful mark as a decimal one.</param>
/// <param name="source">The text or object that it came as; null for a number that can be written again.</param>
/// <param name="decimals">The decimals with which to write it again, or -1 if it never was text.</param>
internal readonly struct Cell(CellKind kind, double value, object? source, sbyte decimals = -1)
{
    /// <summary>2^53: below it a double holds every whole number.</summary>
    public const double MaxExactInteger = 9007199254740992;

    public double Value { get; } = value;

    public object? Source { get; } = source;

    public CellKind Kind { get; } = kind;

    /// <summary>Whether it is a label with a no-break space, or another that cannot be told from a plain one.</summary>
    public bool HasOddSpaces { get; init; }

    public bool IsNumber => Kind is >= CellKind.Plain and <= CellKind.Infinite;

    /// <summary>The cell as it was typed, or an object as invariant text; null if missing.</summary>
    public string? Text => Source switch
    {
        _ when Kind == CellKind.Missing => null,
        string text => text,
        null => WriteNumber(),
        DateTime time => WriteTime(time),
        DateOnly or DateTimeOffset => ((IFormattable)Source).ToString("o", CultureInfo.InvariantCulture),
        _ => Convert.ToString(Source, CultureInfo.InvariantCulture),
    };

    /// <summary>The text or object that the cell came as; null if there is none to give.</summary>
    public object? Original => Source switch
    {
        _ when Kind is CellKind.Missing or CellKind.Unreadable => null,
        null when decimals < 0 => Value,
        null => Text,
        _ => Source,
    };

    public static Cell Of(double number)
    {
        var kind = double.IsInfinity(number) ? CellKind.Infinite : CellKind.Plain;
        return double.IsNaN(number) ? default : new(kind, number, null);
    }

    public static Cell Of(object? value) => value switch
    {
        double number => Of(number),
        string text => CellText.Parse(text),
        int number => new(CellKind.Plain, number, value),
        null or DBNull => default,
        bool truth => new(CellKind.Logical, truth ? 1 : 0, value),
        _ => OfRareType(value),
    };

    /// <summary>The number, once the column's decimal mark is known.</summary>
    public double Number(bool decimalComma)
    {
        var groupedKind = decimalComma ? CellKind.PointOrThousands : CellKind.CommaOrThousands;
        return Kind == groupedKind ? Math.Round(Value * 1000) : Value;
    }

    private static string WriteTime(DateTime time)
    {
        string format = time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF";
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    private static double WidenAsWritten(IFormattable number) =>
        double.Parse(number.ToString(null, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Cell OfRareType(object value) => value switch
    {
        // Widening 0.1f would give 0.10000000149, which no one measured.
        float or Half => Of(WidenAsWritten((IFormattable)value)),
        long or decimal or short or byte or sbyte or ushort or uint or ulong =>
            new(CellKind.Plain, Convert.ToDouble(value, CultureInfo.InvariantCulture), value),
        BigInteger number => Of((double)number),
        Int128 number => Of((double)number),
        UInt128 number => Of((double)number),
        nint number => Of((double)number),
        nuint number => Of((double)number),
        char letter => CellText.Parse(letter.ToString()),
        _ => new(CellKind.Text, 0, value),
    };

    private string WriteNumber()
    {
        if (decimals < 0)
        {
            return Value.ToString(CultureInfo.InvariantCulture);
        }

        string text = Value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        return Kind is CellKind.Comma or CellKind.CommaOrThousands ? text.Replace('.', ',') : text;
    }
}
