using System.Globalization;
using BayesPS.Data;
using static System.FormattableString;

namespace BayesPS.Cmdlets;

/// <summary>An angle that goes with each direction, such as a dip: a column, or one number for every row.</summary>
internal sealed class AngleSource
{
    private readonly string parameter;
    private readonly double constant;
    private readonly AngleColumn? column;
    private readonly Dictionary<string, double> byRecord = [];

    private AngleSource(string parameter, double constant)
    {
        this.parameter = parameter;
        this.constant = constant;
    }

    private AngleSource(string parameter, Table table, string name, AngleKind kind)
    {
        this.parameter = parameter;
        column = new(table, name, kind);
    }

    /// <summary>The column's name; null for a number.</summary>
    public string? Name => column?.Name;

    /// <summary>What the parameter gives, or else the first of the usual columns that has a value; or null.</summary>
    public static AngleSource? Find(
        Cmdlet cmdlet, Table table, string parameter, string? given, AngleKind kind, IEnumerable<string> usualNames)
    {
        if (given is not null && table.Find(given) is null && ParseAngle(given, kind) is { } number)
        {
            return new(parameter, number);
        }

        var usualColumns = usualNames.Select(usual => AngleColumn.Find(table, usual));
        string? name = given ?? usualColumns.FirstOrDefault(HasValue)?.Name;
        if (name is null)
        {
            return null;
        }

        var source = new AngleSource(parameter, table, name, kind);
        cmdlet.WriteVerbose($"Reading {parameter} from '{source.Name}'.");
        if (source.column!.Warning is { } warning)
        {
            cmdlet.WriteWarning(warning);
        }

        return source;

        bool HasValue(Column? found) =>
            found is not null && Enumerable.Range(0, table.RowCount).Any(row => !found.IsMissing(row));
    }

    /// <summary>Lets a blank take its value from another row of the same site, as MagIC spreads them.</summary>
    public AngleSource SharedWithinSites(Table table)
    {
        if (column is null || MagicTable.RecordNames(table)?.ToTexts() is not { } records)
        {
            return this;
        }

        foreach (var (record, degrees) in records.Zip(column.Read(table)))
        {
            if (record is not null && !double.IsNaN(degrees))
            {
                byRecord.TryAdd(record, degrees);
            }
        }

        return this;
    }

    /// <summary>The degrees in these rows, NaN where there are none.</summary>
    public double[] Read(Table rows)
    {
        if (column is null)
        {
            return [.. Enumerable.Repeat(constant, rows.RowCount)];
        }

        double[] degrees = column.Read(rows);
        string?[]? records = byRecord.Count > 0 ? MagicTable.RecordNames(rows)?.ToTexts() : null;
        for (int row = 0; row < degrees.Length; row++)
        {
            if (double.IsNaN(degrees[row]) && records?[row] is { } record)
            {
                degrees[row] = byRecord.GetValueOrDefault(record, double.NaN);
            }
        }

        return degrees;
    }

    /// <summary>The same, refusing a value outside a range.</summary>
    public double[] Read(Table rows, Bounds bounds)
    {
        double[] degrees = Read(rows);
        int bad = Array.FindIndex(degrees, value => value < bounds.Min || value > bounds.Max);
        if (bad < 0)
        {
            return degrees;
        }

        string problem = Invariant($"{bounds.What} lies between {bounds.Min} and {bounds.Max}, but this is ")
            + Invariant($"{degrees[bad]}. {bounds.Remedy}");
        throw Name is null
            ? new DataException(bounds.ErrorId, $"-{parameter}: {problem}")
            : rows.Require(Name).Fault(bad, bounds.ErrorId, problem);
    }

    /// <summary>A number in any notation, or an angle such as 12°30′S; null if the text is neither.</summary>
    private static double? ParseAngle(string text, AngleKind kind)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : AngleText.Parse(text)?.As(kind);
    }

    /// <summary>The range of a kind of angle, and the error for a value beyond it.</summary>
    internal sealed record Bounds(string ErrorId, string Remedy, string What, double Min, double Max);
}
