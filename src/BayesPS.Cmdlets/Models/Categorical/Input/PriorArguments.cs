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
        var priors = OfCategories(categoryPrior);
        if (reportPrior is null)
        {
            return priors;
        }

        return Entries(reportPrior) is { } rows
            ? priors with { ReportWeights = [.. rows.SelectMany(row => LabelledRow(row.Key, row.Value))] }
            : priors with { ReportMatrix = Matrix(reportPrior) };
    }

    private static PriorArguments OfCategories(object? prior)
    {
        if (Entries(prior) is { } entries)
        {
            var weights = entries.Select(entry => (entry.Key, Number(entry.Value, CategoryPrior)));
            return new() { CategoryWeights = [.. weights] };
        }

        if (Items(prior) is { } items)
        {
            return new() { CategoryList = [.. items.Select(item => Number(item, CategoryPrior))] };
        }

        return new() { Common = prior is null ? 1 : Number(prior, CategoryPrior) };
    }

    private static IEnumerable<(string, string, double)> LabelledRow(string category, object? row)
    {
        var entries = Entries(row) ?? throw new BayesException(
            "PriorShape",
            $"{ReportPrior} needs a table of reports for category '{category}', "
                + "such as @{ Low = @{ 'Low' = 5; 'Low|Mid' = 1 } }.");
        return entries.Select(entry => (category, entry.Key, Number(entry.Value, ReportPrior)));
    }

    private static double[][] Matrix(object prior)
    {
        var rows = PipedRows.Unwrap(prior) is Array { Rank: 2 } grid
            ? grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1)))
            : Items(prior)?.Select(Items);
        if (rows is null || !rows.Any() || rows.Contains(null))
        {
            throw new BayesException(
                "PriorShape",
                $"{ReportPrior} needs a row of numbers for each category, such as (5,1,2),(1,4,2), "
                    + "or a table by label.");
        }

        return [.. rows.Select(row => row!.Select(item => Number(item, ReportPrior)).ToArray())];
    }

    private static object?[]? Items(object? value) =>
        PipedRows.Unwrap(value) is IEnumerable items and not string ? [.. items.Cast<object?>()] : null;

    // A plain hashtable's order changes from one process to the next, so its keys are sorted.
    private static IEnumerable<(string Key, object? Value)>? Entries(object? value) => PipedRows.Unwrap(value) switch
    {
        Hashtable table => Pairs(table).OrderBy(pair => pair.Key, StringComparer.Ordinal),
        IDictionary ordered => Pairs(ordered),
        PSObject custom => custom.Properties.Select(property => (property.Name, (object?)property.Value)),
        _ => null,
    };

    private static IEnumerable<(string Key, object? Value)> Pairs(IDictionary table) => table.Keys.Cast<object>()
        .Select(key => (Convert.ToString(key, CultureInfo.InvariantCulture)!.Trim(), table[key]));

    private static double Number(object? value, string parameter)
    {
        string? text = (PipedRows.Unwrap(value) as IConvertible)?.ToString(CultureInfo.InvariantCulture);
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return number;
        }

        throw Items(value) is null
            ? new BayesException("InvalidPrior", $"{parameter} holds '{value}' where a number should be.")
            : new BayesException("PriorShape", $"{parameter} holds a list where a number should be.");
    }
}
