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

    /// <summary>Whether a row with these columns belongs here: it has all of the table's, or no others.</summary>
    public bool Suits(IReadOnlyCollection<string> names) => names.Count(columns.ContainsKey) == Math.Min(names.Count, columns.Count);

    public void Add(IReadOnlyList<string> names, Func<string, object?> read)
    {
        if (++total > maxRows)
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
            row[columns[name]] = Freeze(read(name));
        }

        rows.Add(row);
    }

    public Section ToSection()
    {
        var shown = columns.Select(column => (Name: column.Key, Values: rows.ConvertAll(row => row.ElementAtOrDefault(column.Value))))
            .Where(column => !DropsEmptyColumns || column.Values.Exists(value => value is not null))
            .Select(column => (Heading: new TextColumn(column.Name, column.Values.TrueForAll(IsNumber)), Cells: Spell(column.Values)))
            .ToArray();
        string caption = total > rows.Count ? "" : Wording.Count(total, "row") + ".";
        var table = new TextTable(caption, [.. shown.Select(column => column.Heading)], [.. rows.Select((_, row) => Array.ConvertAll(shown, column => column.Cells[row]))]) { Total = total };
        return new Section(title) { Tables = [table] };
    }

    /// <summary>A double or a string, taken now because the object may change before the page is written.</summary>
    private static object? Freeze(object? value) => value switch
    {
        null or DBNull => null,
        double or string => value,
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture),
        ICollection items => string.Join(", ", items.Cast<object?>().Take(MaxListed).Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)))
            + (items.Count > MaxListed ? $" and {Wording.Whole(items.Count - MaxListed)} more" : ""),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static bool IsNumber(object? value) => value is not string text || text is "" or "NA" || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>Numbers short enough to have been typed stay as they are. Computed ones keep four digits, or more if they lie close together.</summary>
    private static string[] Spell(List<object?> values)
    {
        double[] numbers = [.. values.OfType<double>().Where(double.IsFinite)];
        bool typed = numbers.All(number => double.IsInteger(number) || double.Parse(number.ToString($"G{TypedDigits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == number);
        double range = numbers.Length > 0 ? numbers.Max() - numbers.Min() : 0;
        return [.. values.Select(value => value switch
        {
            double number when !double.IsFinite(number) || (typed && Math.Abs(number) >= 1e15) => number.ToString(CultureInfo.InvariantCulture),
            double number when typed || number == 0 => Wording.Exact(number),
            double number => Wording.ToPlace(number, Math.Min(Wording.Magnitude(number) - 3, range > 1e-13 * Math.Abs(number) ? Wording.Magnitude(range) - 1 : int.MaxValue)),
            _ => (string?)value ?? "",
        })];
    }
}
