using System.Globalization;
using System.Text.RegularExpressions;
using BayesPS.Data;
using BayesPS.Engine.Changes;

namespace BayesPS.Cmdlets;

/// <summary>Reads the column that puts rows in time order: numbers, or dates in one format.</summary>
internal static partial class OrderColumn
{
    private const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AssumeUniversal;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] CompactFormats = ["yyyyMMdd'T'HHmmssK", "yyyyMMdd-HHmmss"];

    /// <summary>The numbers to sort by and, for dates, their clock times. No cell may be missing.</summary>
    public static (double[] Order, double[]? Dates) Read(Column column, CultureInfo? culture, Action<string> warn)
    {
        if (column.HoldsNumbers || column.HoldsDurations)
        {
            double[] numbers = column.ToNumbers();
            WarnOfVersions(column, numbers, warn);
            return (numbers, null);
        }

        string[] texts = column.ToTexts()!;
        if (CellText.Parse(texts[0]).IsNumber && !DayAndMonth().IsMatch(texts[0]))
        {
            return (column.ToNumbers(), null);
        }

        bool isDayFirst = IsDayFirst(column, texts, culture);
        double[] order = new double[texts.Length];
        double[] dates = new double[texts.Length];
        for (int row = 0; row < texts.Length; row++)
        {
            var date = Parse(texts[row], isDayFirst, culture) ?? throw NotADate(column, row, texts[row], culture);
            order[row] = StepTime.FromDate(date.UtcDateTime);
            dates[row] = StepTime.FromDate(date.DateTime);
        }

        return (order, dates);
    }

    /// <summary>As a number, version 1.10 comes before 1.9.</summary>
    private static void WarnOfVersions(Column column, double[] numbers, Action<string> warn)
    {
        int fall = Enumerable.Range(1, numbers.Length - 1).FirstOrDefault(row => numbers[row] < numbers[row - 1]);
        if (fall == 0 || Math.Floor(numbers[fall]) != Math.Floor(numbers[fall - 1]))
        {
            return;
        }

        string?[] texts = column.ToTexts();
        var versions = Array.ConvertAll(texts, text => Version.TryParse(text, out var version) ? version : null);
        if (versions.Zip(versions.Skip(1)).All(pair => pair.First is not null && pair.First <= pair.Second))
        {
            warn($"Column '{column.Name}' is sorted as numbers, so {texts[fall]} comes before {texts[fall - 1]}. "
                + "If these are versions, give the column to -Label and leave out -OrderBy.");
        }
    }

    /// <summary>
    /// Settles the order of day and month for the whole column, by the culture or a day past the 12th.
    /// </summary>
    private static bool IsDayFirst(Column column, string[] texts, CultureInfo? culture)
    {
        if (culture is not null)
        {
            string pattern = culture.DateTimeFormat.ShortDatePattern;
            return pattern.IndexOf('d', StringComparison.Ordinal) < pattern.IndexOf('M', StringComparison.Ordinal);
        }

        int? dayFirst = null;
        int? monthFirst = null;
        int? either = null;
        for (int row = 0; row < texts.Length; row++)
        {
            if (DayAndMonth().Match(texts[row]) is { Success: true } match)
            {
                int first = int.Parse(match.Groups["first"].ValueSpan, Invariant);
                int second = int.Parse(match.Groups["second"].ValueSpan, Invariant);
                dayFirst ??= first > 12 && second <= 12 ? row : null;
                monthFirst ??= second > 12 && first <= 12 ? row : null;
                either ??= first != second && Math.Max(first, second) <= 12 ? row : null;
            }
        }

        return (dayFirst, monthFirst, either) switch
        {
            ({ } day, { } month, _) => throw column.Fault(
                Math.Max(day, month),
                "MixedDates",
                $"{RowSource.Quote(texts[day])} has its day first, but {RowSource.Quote(texts[month])} its month. "
                + "Write every date one way, such as 2025-03-20."),
            (null, null, { } row) => throw column.Fault(
                row,
                "AmbiguousDate",
                $"{RowSource.Quote(texts[row])} reads two ways, and no date in the column settles which. "
                + "Give -Culture, such as en-GB for the day first or en-US for the month first."),
            _ => dayFirst is not null,
        };
    }

    private static DateTimeOffset? Parse(string text, bool isDayFirst, CultureInfo? culture)
    {
        if (DayAndMonth().Match(text) is { Success: true } match)
        {
            var parts = match.Groups;
            int year = Invariant.Calendar.ToFourDigitYear(int.Parse(parts["year"].ValueSpan, Invariant));
            string day = parts[isDayFirst ? "first" : "second"].Value;
            string month = parts[isDayFirst ? "second" : "first"].Value;
            text = $"{year:D4}-{month}-{day} {parts["time"].Value}";
        }
        else if (!HasYear().IsMatch(text))
        {
            // The parser would supply this year, which puts January before the December that it followed.
            return null;
        }

        if (DateTimeOffset.TryParse(text, Invariant, Styles, out var date)
            || DateTimeOffset.TryParseExact(text, CompactFormats, Invariant, Styles, out date))
        {
            return date;
        }

        return culture is not null && DateTimeOffset.TryParse(text, culture, Styles, out date) ? date : null;
    }

    private static DataException NotADate(Column column, int row, string text, CultureInfo? culture)
    {
        string remedy = culture is null ? "give -Culture for its language" : "change -Culture";
        return column.Fault(
            row,
            "NotADate",
            $"{RowSource.Quote(text)} is neither a number nor a date with its year. Correct it, or {remedy}. "
            + "If the rows are in order already, give the column to -Label and leave out -OrderBy.");
    }

    // With points and a short year, the day and month need two digits, so that a version such as 1.2.10 is no date.
    [GeneratedRegex(
        @"^(?![0-9]\.[0-9]+\.[0-9]{2}$|[0-9]+\.[0-9]\.[0-9]{2}$)"
        + @"(?<first>[0-9]{1,2})(?<mark>[./-]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<year>[0-9]{4}|[0-9]{2})"
        + @"(?:[,T\s]+(?<time>.*))?$")]
    private static partial Regex DayAndMonth();

    // Four digits first or beside a month's name, or Excel's 20-Mar-25.
    [GeneratedRegex(@"^[0-9]{4}|\p{L}{3}.*\b[0-9]{4}\b|^[0-9]{1,2}[- ]\p{L}{3,}[- ][0-9]{2}(?:\s|$)")]
    private static partial Regex HasYear();
}
