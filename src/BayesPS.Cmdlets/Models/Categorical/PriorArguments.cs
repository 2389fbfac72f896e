using System.Collections;
using System.Globalization;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary><c>-CategoryPrior</c> and <c>-ReportPrior</c> as plain numbers, by position or by label.</summary>
internal sealed record PriorArguments
{
    private const string CategoryPrior = "-CategoryPrior";
    private const string ReportPrior = "-ReportPrior";

    /// <summary>The weight of a category that has none of its own.</summary>
    public double Common { get; private init; } = 1;

    public double[]? CategoryList { get; private init; }

    public IReadOnlyList<(string Category, double Weight)> CategoryWeights { get; init; } = [];

    public double[][]? ReportMatrix { get; private init; }

    public IReadOnlyList<(string Category, string Report, double Weight)> ReportWeights { get; private init; } = [];

    public static PriorArguments Read(object? categoryPrior, object? reportPrior)
    {
        var priors = Entries(categoryPrior) is { } entries ? new() { CategoryWeights = [.. entries.Select(entry => (entry.Key, Number(entry.Value, CategoryPrior)))] }
            : Items(categoryPrior) is { } items ? new() { CategoryList = [.. items.Select(item => Number(item, CategoryPrior))] }
            : new PriorArguments { Common = categoryPrior is null ? 1 : Number(categoryPrior, CategoryPrior) };
        return reportPrior is null ? priors
            : Entries(reportPrior) is { } rows ? priors with { ReportWeights = [.. rows.SelectMany(row => LabelledRow(row.Key, row.Value))] }
            : priors with { ReportMatrix = Matrix(reportPrior) };
    }

    private static IEnumerable<(string, string, double)> LabelledRow(string category, object? row) =>
        Entries(row)?.Select(entry => (category, entry.Key, Number(entry.Value, ReportPrior)))
        ?? throw new BayesException("PriorShape", $"{ReportPrior} needs a table of reports for category '{category}', such as @{{ Low = @{{ 'Low' = 5; 'Low|Mid' = 1 }} }}.");

    private static double[][] Matrix(object prior)
    {
        var rows = PipedRows.Unwrap(prior) is Array { Rank: 2 } grid ? grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1))) : Items(prior)?.Select(Items);
        return rows is not null && rows.Any() && rows.All(row => row is not null)
            ? [.. rows.Select(row => row!.Select(item => Number(item, ReportPrior)).ToArray())]
            : throw new BayesException("PriorShape", $"{ReportPrior} needs a row of numbers for each category, such as (5,1,2),(1,4,2), or a table by label.");
    }

    private static object?[]? Items(object? value) => PipedRows.Unwrap(value) is IEnumerable items and not string ? [.. items.Cast<object?>()] : null;

    // A plain hashtable's order changes from one process to the next, so its keys are sorted.
    private static IEnumerable<(string Key, object? Value)>? Entries(object? value) => PipedRows.Unwrap(value) switch
    {
        Hashtable table => Pairs(table).OrderBy(pair => pair.Key, StringComparer.Ordinal),
        IDictionary ordered => Pairs(ordered),
        PSObject custom => custom.Properties.Select(property => (property.Name, (object?)property.Value)),
        _ => null,
    };

    private static IEnumerable<(string Key, object? Value)> Pairs(IDictionary table) =>
        table.Keys.Cast<object>().Select(key => (Convert.ToString(key, CultureInfo.InvariantCulture)!.Trim(), table[key]));

    private static double Number(object? value, string parameter) =>
        PipedRows.Unwrap(value) is IConvertible cell && double.TryParse(cell.ToString(CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new BayesException(Items(value) is null ? "InvalidPrior" : "PriorShape", $"{parameter} holds {(Items(value) is null ? $"'{value}'" : "a list")} where a number should be.");
}
