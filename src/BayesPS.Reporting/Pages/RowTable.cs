using System.Collections;
using System.Globalization;

namespace BayesPS.Reporting;

/// <summary>Gathers piped rows of one shape into a table. Rows beyond the limit are counted but not kept.</summary>
/// <param name="title">The heading of the table's section.</param>
internal sealed class RowTable(string title, int maxRows)
{
    private const int TypedDigits = 10;
    private const int MaxListed = 12;

    private readonly OrderedDictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<object?[]> rows = [];
    private long total;

    /// <summary>Whether columns that are empty throughout are dropped, as they are from our own rows.</summary>
    public bool DropsEmptyColumns { get; init; }

    /// <summary>Whether further rows are only counted.</summary>
    public bool IsFull => total >= maxRows;

    /// <summary>Whether a row with these columns belongs here: it has all of the table's, or no others.</summary>
    public bool Suits(IReadOnlyCollection<string> names) =>
        names.Count(columns.ContainsKey) == Math.Min(names.Count, columns.Count);

    public void Add(IReadOnlyList<string> names, Func<string, object?> read)
    {
        total++;
        if (total > maxRows)
        {
            return;
        }

        foreach (string name in names)
        {
            columns.TryAdd(name, columns.Count);
        }

        object?[] row = new object?[columns.Count];
        foreach (string name in names)
        {
            row[columns[name]] = Snapshot(read(name));
        }

        rows.Add(row);
    }

    public Section ToSection()
    {
        var shown = columns.Select(
            column => (Name: column.Key, Values: rows.ConvertAll(row => row.ElementAtOrDefault(column.Value))))
            .Where(column => !DropsEmptyColumns || column.Values.Exists(value => value is not null))
            .Select(column => (Heading: Heading(column.Name, column.Values), Cells: Spell(column.Values)))
            .ToArray();
        string caption = total > rows.Count ? "" : Wording.Count(total, "row") + ".";
        var cells = rows.Select((_, row) => Array.ConvertAll(shown, column => column.Cells[row]));
        var table = new TextTable(caption, [.. shown.Select(column => column.Heading)], [.. cells]) { Total = total };
        return new Section(title) { Tables = [table] };
    }

    /// <summary>A double or a string, taken now because the object may change before the page is written.</summary>
    private static object? Snapshot(object? value) => value switch
    {
        null or DBNull => null,
        double or string => value,
        DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture),
        ICollection items => List(items),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static string List(ICollection items)
    {
        var first = items.Cast<object?>()
            .Take(MaxListed)
            .Select(item => Convert.ToString(item, CultureInfo.InvariantCulture));
        string more = items.Count > MaxListed ? $" and {Wording.Whole(items.Count - MaxListed)} more" : "";
        return string.Join(", ", first) + more;
    }

    private static TextColumn Heading(string name, List<object?> values) => new(name, values.TrueForAll(IsNumber));

    private static bool IsNumber(object? value) =>
        value is not string text || text is "" or "NA"
            || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>
    /// Numbers short enough to have been typed stay as they are. Computed ones keep four digits, or more if they lie
    /// close together.
    /// </summary>
    private static string[] Spell(List<object?> values)
    {
        double[] numbers = [.. values.OfType<double>().Where(double.IsFinite)];
        bool typed = numbers.All(LooksTyped);
        double range = numbers.Length > 0 ? numbers.Max() - numbers.Min() : 0;
        return [.. values.Select(value => value is double number ? Spell(number, typed, range) : (string?)value ?? "")];
    }

    private static string Spell(double number, bool typed, double range)
    {
        if (!double.IsFinite(number) || (typed && Math.Abs(number) >= 1e15))
        {
            return number.ToString(CultureInfo.InvariantCulture);
        }

        if (typed || number == 0)
        {
            return Wording.Exact(number);
        }

        int place = Wording.Magnitude(number) - 3;
        if (range > 1e-13 * Math.Abs(number))
        {
            place = Math.Min(place, Wording.Magnitude(range) - 1);
        }

        return Wording.ToPlace(number, place);
    }

    private static bool LooksTyped(double number)
    {
        string rounded = number.ToString($"G{TypedDigits}", CultureInfo.InvariantCulture);
        return double.IsInteger(number) || double.Parse(rounded, CultureInfo.InvariantCulture) == number;
    }
}
