using System.Globalization;

namespace BayesPS.Data;

/// <summary>A named column whose cells can be read as numbers or as text.</summary>
internal sealed class Column(string name, object?[] cells, RowOrigins origins, CultureInfo? culture)
{
    public string Name => name;

    /// <summary>Whether every cell that is present reads as a number, and one is.</summary>
    public bool HoldsNumbers
    {
        get
        {
            var present = cells.Where((_, row) => !IsMissing(row));
            return present.Any() && present.All(cell => TryNumber(cell, out _));
        }
    }

    public static Column Join(IReadOnlyList<Column> parts, RowOrigins origins) =>
        new(parts[0].Name, [.. parts.SelectMany(part => part.Cells)], origins, parts[0].Culture);

    private object?[] Cells => cells;

    private CultureInfo? Culture => culture;

    public bool IsMissing(int row) => cells[row] switch
    {
        null or DBNull => true,
        double number => double.IsNaN(number),
        string text => text.Trim().ToUpperInvariant() is "" or "NA" or "N/A" or "NAN",
        _ => false,
    };

    /// <summary>The cells as finite numbers, NaN where missing. Anything else is an error that names the cell.</summary>
    public double[] ToNumbers(bool allowInfinite = false)
    {
        var numbers = new double[cells.Length];
        for (int row = 0; row < numbers.Length; row++)
        {
            if (IsMissing(row))
            {
                numbers[row] = double.NaN;
            }
            else if (allowInfinite && $"{cells[row]}".Trim().ToUpperInvariant() is "INF" or "+INF" or "-INF")
            {
                numbers[row] = $"{cells[row]}".Contains('-') ? double.NegativeInfinity : double.PositiveInfinity;
            }
            else if (!TryNumber(cells[row], out numbers[row]) && !(allowInfinite && double.IsInfinity(numbers[row])))
            {
                throw Fault(row, "NotANumber", $"'{cells[row]}' is not a number. Correct it, or leave the cell empty.");
            }
        }

        return numbers;
    }

    /// <summary>The cells as whole numbers from zero, NaN where missing.</summary>
    public double[] ToCounts()
    {
        double[] counts = ToNumbers();
        int bad = Array.FindIndex(counts, count => count < 0 || count > Math.Floor(count));
        return bad < 0 ? counts : throw Fault(bad, "InvalidCount", $"{cells[bad]} is not a count. Counts are whole numbers from zero.");
    }

    /// <summary>The cells as trimmed, invariant text, null where missing.</summary>
    public string?[] ToTexts() =>
        [.. cells.Select((cell, row) => IsMissing(row) ? null : Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim())];

    /// <summary>The cells as they go back to the user: numbers if the column holds them, null where missing.</summary>
    public object?[] ToValues() => HoldsNumbers
        ? [.. ToNumbers().Select(number => double.IsNaN(number) ? null : (object)number)]
        : [.. cells.Select((cell, row) => IsMissing(row) ? null : cell)];

    /// <summary>An error that reads "Row 14, column 'Tested': <paramref name="problem"/>".</summary>
    public DataException Fault(int row, string errorId, string problem) =>
        new(errorId, $"{origins.Locate(row)}, column '{name}': {problem}");

    public Column Take(int[] rows, RowOrigins taken) => new(name, [.. rows.Select(row => cells[row])], taken, culture);

    private bool TryNumber(object? cell, out double number)
    {
        number = cell switch
        {
            string text when double.TryParse(text, NumberStyles.Float, culture ?? CultureInfo.InvariantCulture, out double parsed) => parsed,
            double or float or decimal or long or int or short or byte => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
            _ => double.NaN,
        };
        return double.IsFinite(number);
    }
}
