using System.Buffers;
using System.Globalization;

namespace BayesPS.Data;

/// <summary>Turns a cell's number into a date or a duration, if its style shows it as one.</summary>
internal sealed class XlsxDates(bool countsFrom1904)
{
    private const double MillisecondsPerDay = 86_400_000;
    private const int DaysFrom1900To1904 = 1462;
    private const int LastDay = 2_958_465;

    // Excel counts a 29 February 1900, which never was.
    private const int FalseLeapDay = 60;

    private static readonly SearchValues<char> TimeLetters = SearchValues.Create("hmsHMS");
    private static readonly DateTime DayZero = new(1899, 12, 30);

    private readonly List<Format> formatOfStyle = [];

    private enum Format
    {
        Number,
        Date,
        Duration,
    }

    public void ReadStyles(XlsxPackage package, string part)
    {
        var custom = new Dictionary<int, Format>();
        string section = "";
        foreach (var element in package.Elements(part))
        {
            section = element.Depth == 1 ? element.LocalName : section;
            _ = int.TryParse(element.GetAttribute("numFmtId"), CultureInfo.InvariantCulture, out int id);
            if (section == "numFmts" && element.GetAttribute("formatCode") is { } code)
            {
                custom[id] = Classify(code);
            }
            else if (section == "cellXfs" && element.LocalName == "xf")
            {
                formatOfStyle.Add(custom.GetValueOrDefault(id, BuiltIn(id)));
            }
        }
    }

    public object Convert(double number, int style)
    {
        var format = (uint)style < formatOfStyle.Count ? formatOfStyle[style] : Format.Number;
        bool isInRange = Math.Abs(number) < LastDay - DaysFrom1900To1904;
        if (format == Format.Number || !isInRange)
        {
            return number;
        }

        var elapsed = TimeSpan.FromMilliseconds((long)Math.Round(number * MillisecondsPerDay));
        if (format == Format.Duration)
        {
            return elapsed;
        }

        if (number < 0)
        {
            return number;
        }

        if (countsFrom1904)
        {
            return DayZero.AddDays(DaysFrom1900To1904) + elapsed;
        }

        return DayZero.AddDays(number < FalseLeapDay ? 1 : 0) + elapsed;
    }

    private static Format BuiltIn(int id) => id switch
    {
        46 => Format.Duration,
        (>= 14 and <= 22) or 45 or 47 => Format.Date,
        (>= 27 and <= 36) or (>= 50 and <= 58) => Format.Date, // East Asian
        _ => Format.Number,
    };

    /// <summary>Looks for the letters of a date in a format's first section, outside its literal text.</summary>
    private static Format Classify(string code)
    {
        var format = Format.Number;
        for (int at = 0; at < code.Length && code[at] != ';'; at++)
        {
            char letter = char.ToLowerInvariant(code[at]);
            if (letter is '\\' or '_' or '*')
            {
                at++;
            }
            else if (letter is '"' or '[')
            {
                int end = code.IndexOf(letter == '"' ? '"' : ']', at + 1);
                var enclosed = code.AsSpan((at + 1)..(end < 0 ? code.Length : end));
                if (letter == '[' && !enclosed.IsEmpty && !enclosed.ContainsAnyExcept(TimeLetters))
                {
                    return Format.Duration;
                }

                at += enclosed.Length + 1;
            }
            else if (letter is '0' or '#' && format == Format.Number)
            {
                // As in 0.0 mm, whose unit was not quoted.
                return format;
            }
            else if (letter is 'y' or 'm' or 'd' or 'h' or 's')
            {
                format = Format.Date;
            }
        }

        return format;
    }
}
