using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace BayesPS.Data;

/// <summary>Reads a number under whichever decimal mark it allows, and says which that was.</summary>
internal static class NumberText
{
    private const int ExactDigits = 15;
    private const int MaxNumberLength = 400;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// The quick path, for an optional minus, digits and at most one mark. <paramref name="typed"/> is the same text,
    /// if it is at hand.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPlain(ReadOnlySpan<byte> text, string? typed, out Cell cell)
    {
        cell = default;
        int start = text.Length > 0 && text[0] == '-' ? 1 : 0;
        int mark = -1;
        long mantissa = 0;
        for (int at = start; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                mantissa = (10 * mantissa) + digit;
            }
            else if (mark < 0 && text[at] is (byte)'.' or (byte)',')
            {
                mark = at;
            }
            else
            {
                return false;
            }
        }

        int whole = (mark < 0 ? text.Length : mark) - start;
        int decimals = mark < 0 ? 0 : text.Length - mark - 1;
        bool hasLeadingZero = whole > 1 && text[start] == '0';
        if (whole == 0 || whole > ExactDigits || hasLeadingZero || mark == text.Length - 1)
        {
            return false;
        }

        bool mayGroup = decimals == 3 && whole <= 3 && text[start] != '0';
        var kind = mark < 0 ? CellKind.Plain : KindOfMark((char)text[mark], mayGroup);
        if (whole + decimals > ExactDigits)
        {
            return kind == CellKind.Point && ReadLong(text, typed, out cell);
        }

        // Both terms are exact, so the quotient is correctly rounded.
        double value = mantissa / PowersOfTen[decimals];
        cell = new(kind, start == 1 ? -value : value, typed, (sbyte)decimals);
        return true;
    }

    /// <summary>
    /// Any number as people write it: with groups of thousands, a typographic minus, a degree sign or Fortran's
    /// exponent.
    /// </summary>
    public static bool TryWritten(string text, out Cell cell)
    {
        cell = default;
        if (text.Length > MaxNumberLength || char.IsLetter(text[0]))
        {
            return false;
        }

        Span<char> buffer = stackalloc char[text.Length];
        var number = Simplify(text, buffer);
        int signed = number is ['-' or '+', ..] ? 1 : 0;
        int exponent = number.IndexOfAny("eEdD");
        var digits = number[signed..(exponent < 0 ? number.Length : exponent)];
        if (exponent >= 0 && !TidyExponent(number[exponent..], digits.ContainsAny('.', ',')))
        {
            return false;
        }

        bool point = Fits(digits, '.', ',', grouped: exponent < 0);
        bool comma = Fits(digits, ',', '.', grouped: exponent < 0);
        if (!point && !comma)
        {
            return false;
        }

        int last = digits.LastIndexOfAny('.', ',');
        var kind = (point, comma) switch
        {
            _ when last < 0 => IsIdentifier(text) ? CellKind.Identifier : CellKind.Plain,
            (true, true) => KindOfMark(digits[last], mayGroup: true),
            (true, false) => CellKind.Point,
            _ => CellKind.Comma,
        };
        if (!TryValue(number, kind is CellKind.Comma or CellKind.CommaOrThousands ? ',' : '.', out double value))
        {
            return false;
        }

        cell = new(double.IsInfinity(value) ? CellKind.Infinite : kind, value, text);
        return true;
    }

    private static CellKind KindOfMark(char mark, bool mayGroup) => (mark, mayGroup) switch
    {
        ('.', true) => CellKind.PointOrThousands,
        ('.', false) => CellKind.Point,
        (_, true) => CellKind.CommaOrThousands,
        (_, false) => CellKind.Comma,
    };

    private static bool ReadLong(ReadOnlySpan<byte> text, string? typed, out Cell cell)
    {
        double value = double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        cell = new(CellKind.Point, value, typed ?? Encoding.ASCII.GetString(text));
        return true;
    }

    private static bool IsIdentifier(string text) =>
        (text is ['0', _, ..] || text.Length > ExactDigits) && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// The number in ASCII, with an apostrophe for any space between groups, and without Excel's text prefix or a
    /// degree sign.
    /// </summary>
    private static Span<char> Simplify(string text, Span<char> buffer)
    {
        var bare = text.AsSpan(text[0] == '\'' ? 1 : 0);
        bare = bare is [.. var angle, '°' or 'º' or '˚'] ? angle.TrimEnd() : bare;
        for (int at = 0; at < bare.Length; at++)
        {
            buffer[at] = bare[at] switch
            {
                '\u2212' or '\u2010' or '\u2011' or '\u2012' or '\u2013' => '-',
                ' ' or '\u00A0' or '\u202F' or '\u2009' or '\u2019' => '\'',
                >= '\uFF0B' and <= '\uFF19' => (char)(bare[at] - 0xFEE0),
                var other => other,
            };
        }

        return buffer[..bare.Length];
    }

    // A bare 12D3 is more likely a well or a sample than Fortran, which writes a point or a sign.
    private static bool TidyExponent(Span<char> exponent, bool afterMark)
    {
        bool signed = exponent is [_, '-' or '+', ..];
        bool fortran = exponent[0] is 'd' or 'D';
        var power = exponent[(signed ? 2 : 1)..];
        exponent[0] = 'e';
        return (!fortran || signed || afterMark) && !power.IsEmpty && !power.ContainsAnyExceptInRange('0', '9');
    }

    private static bool Fits(ReadOnlySpan<char> digits, char mark, char groupMark, bool grouped)
    {
        int at = digits.IndexOf(mark);
        var whole = at < 0 ? digits : digits[..at];
        var fraction = at < 0 ? [] : digits[(at + 1)..];
        if (fraction.ContainsAnyExceptInRange('0', '9') || whole.Length + fraction.Length == 0)
        {
            return false;
        }

        // "1," and ",5" are pieces of a list, whereas Fortran does write "1." and ".5".
        if (mark != '.' && at >= 0 && (whole.IsEmpty || fraction.IsEmpty))
        {
            return false;
        }

        bool onlyDigits = !whole.ContainsAnyExceptInRange('0', '9');
        return onlyDigits || (grouped && IsGrouped(whole, whole.Contains('\'') ? '\'' : groupMark));
    }

    /// <summary>Whether digits stand in groups of three, or in India's groups of two before the last three.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char groupMark)
    {
        int middle = 0;
        foreach (var range in whole.Split(groupMark))
        {
            var group = whole[range];
            bool sized;
            if (range.Start.Value == 0)
            {
                sized = group is [not '0', ..] && group.Length <= 3;
            }
            else if (range.End.Value == whole.Length)
            {
                sized = group.Length == 3;
            }
            else
            {
                middle = middle > 0 ? middle : group.Length;
                bool isIndian = middle == 2 && groupMark == ',';
                sized = group.Length == middle && (middle == 3 || isIndian);
            }

            if (!sized || group.ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryValue(Span<char> number, char mark, out double value)
    {
        int length = 0;
        foreach (char letter in number)
        {
            if (letter == mark || letter is not ('.' or ',' or '\''))
            {
                number[length++] = letter == mark ? '.' : letter;
            }
        }

        return double.TryParse(number[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
