using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>
/// Rows at which to predict: the columns to hand back, and the points of those rows that can be predicted.
/// </summary>
/// <param name="columns">The input columns.</param>
/// <param name="points">The points to predict.</param>
/// <param name="pointOf">Each row's index among the points, or why it has none; null if every row has one.</param>
internal sealed class PredictionTargets(IReadOnlyList<CarriedColumn> columns, SglmmPoints points, int[]? pointOf = null)
{
    private const int Incomplete = -1;
    private const int Outside = -2;

    // The rows that have points, and their columns' names, for naming a faulty cell.
    private (Table Rows, SpatialColumns Columns)? source;

    public SglmmPoints Points => points;

    public int Count => pointOf?.Length ?? points.Count;

    /// <summary>The rows that lie outside the outline.</summary>
    public IEnumerable<int> RowsOutside => Enumerable.Range(0, Count).Where(row => pointOf?[row] == Outside);

    public static PredictionTargets Fitted(SglmmFit fit, Outline? outline)
    {
        var points = fit.Model.Data.Points;
        if (outline is null)
        {
            return new(fit.Context.Rows, points);
        }

        int[] inside = Inside(points, outline);
        int[] pointOf = [.. Enumerable.Repeat(Outside, points.Count)];
        Number(pointOf, inside);
        return new(fit.Context.Rows, points.Take(inside), pointOf);
    }

    public static PredictionTargets OnGrid(SglmmFit fit, SglmmPoints points)
    {
        var names = SpatialColumns.Of(fit);
        var complete = GridPoints.At(fit.Model.Data, points.X, points.Y);
        return new([Coordinate(names.X, points.X), Coordinate(names.Y, points.Y)], complete);

        // Under a header such as "Lat (°S)", degrees south are positive.
        CarriedColumn Coordinate(string name, double[] values)
        {
            int sign = names.Geographic ? AngleHeader.Sign(name) : 1;
            return new(name, [.. values.Select(value => (object)(sign * value))]);
        }
    }

    public static PredictionTargets From(SglmmFit fit, Table table, Outline? outline)
    {
        var names = SpatialColumns.Of(fit).WithAnglesOf(table).WithGroupsOf(table);
        int[] pointOf = [.. Enumerable.Repeat(Incomplete, table.RowCount)];
        if (outline is not null)
        {
            MarkOutside(pointOf, table, names, outline);
        }

        int[] wanted = Array.FindAll(CompleteRows(table, names.In(table)), row => pointOf[row] != Outside);
        Number(pointOf, wanted);
        var rows = wanted.Length == table.RowCount ? table : table.Take(wanted);
        return new(CarriedColumn.From(table), names.ReadPoints(rows), pointOf) { source = (rows, names) };
    }

    /// <summary>The indices of the points that an outline covers.</summary>
    public static int[] Inside(SglmmPoints points, Outline outline) =>
        [.. Enumerable.Range(0, points.Count).Where(point => outline.Covers(points.X[point], points.Y[point]))];

    /// <summary>
    /// The row's index among <see cref="Points"/>; null if it lacks a value or is outside the outline.
    /// </summary>
    public int? PointOf(int row)
    {
        int point = pointOf?[row] ?? row;
        return point < 0 ? null : point;
    }

    public T NamingCells<T>(Func<T> work) =>
        source is { } input ? input.Columns.NamingCells(input.Rows, work) : work();

    /// <summary>
    /// The input columns, after the fit's group. One that has a result's name, such as Latent, goes out as InputLatent.
    /// </summary>
    public Func<int, IEnumerable<(string Name, object? Value)>> Cells(string? group, string[] results)
    {
        var carried = InputColumns.Beside(columns, group is null ? results : [.. results, "Group"]);
        (string, object?)[] first = group is null ? [] : [("Group", group)];
        return row => first.Concat(carried.Select(column => (column.Name, column.Values[row])));
    }

    /// <summary>
    /// Each point's weight in a total: its value in the named column, or 1. A total may leave no row out.
    /// </summary>
    public double[] Weights(ColumnSelector? weight, bool allowNegative)
    {
        int incomplete = pointOf is null ? -1 : Array.IndexOf(pointOf, Incomplete);
        if (incomplete >= 0)
        {
            throw new DataException(
                "MissingValue",
                $"Row {incomplete + 1} lacks a coordinate or a covariate, so the total would fall short. "
                + "Complete the row, or leave it out.");
        }

        if (weight is null)
        {
            return [.. Enumerable.Repeat(1.0, points.Count)];
        }

        int[] rows = [.. Enumerable.Range(0, Count).Where(row => PointOf(row) is not null)];
        var column = ColumnOf(weight);
        double[] weights = source?.Rows.Require(weight.Name).ToNumbers()
            ?? Array.ConvertAll(rows, row => AsNumber(column.Values[row]));
        foreach (var (row, value) in rows.Zip(weights))
        {
            if (double.IsNaN(value))
            {
                throw new DataException(
                    "MissingValue", $"{Cell(row)}: a weight must be a number. Complete the row, or leave it out.");
            }

            if (value < 0 && !allowNegative)
            {
                throw new DataException(
                    "NegativeWeight",
                    $"{Cell(row)}: {value} cannot weight an average. Correct the row, or leave it out.");
            }
        }

        return weights;

        string Cell(int row) => $"Row {row + 1}, column '{column.Name}'";
    }

    /// <summary>Each point's region by its name in a column. Every row must have a point, and a known name.</summary>
    public int[] NamedRegions(ColumnSelector selector, Outline outline)
    {
        var column = ColumnOf(selector);
        var names = new RegionNames(outline);
        return [.. Enumerable.Range(0, Count).Select(RegionOf)];

        int RegionOf(int row)
        {
            string name = Convert.ToString(column.Values[row], CultureInfo.InvariantCulture) ?? "";
            return names.Find(name) ?? throw new DataException(
                "RegionNotFound",
                $"Row {row + 1}, column '{column.Name}': {outline.Name} has no region '{name}'. Its regions are "
                + $"{ColumnNames.List([.. outline.Regions.Select(region => region.Name)])}.");
        }
    }

    private static int[] CompleteRows(Table table, Column[] used) =>
        [.. Enumerable.Range(0, table.RowCount).Where(row => !used.Any(column => column.IsMissing(row)))];

    private static void Number(int[] pointOf, int[] rows)
    {
        foreach (var (point, row) in rows.Index())
        {
            pointOf[row] = point;
        }
    }

    /// <summary>Only its coordinates are read here, since a row in the sea need not have covariates.</summary>
    private static void MarkOutside(int[] pointOf, Table table, SpatialColumns names, Outline outline)
    {
        int[] located = CompleteRows(table, [table.Require(names.X), table.Require(names.Y)]);
        var rows = table.Take(located);
        var places = names.NamingCells(rows, () =>
        {
            var read = (names with { Covariates = [] }).ReadPoints(rows);
            read.Validate(names.Geographic);
            return read;
        });
        foreach (int place in Enumerable.Range(0, located.Length).Except(Inside(places, outline)))
        {
            pointOf[located[place]] = Outside;
        }
    }

    private static double AsNumber(object? value) =>
        value is double or int or long ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN;

    private CarriedColumn ColumnOf(ColumnSelector selector)
    {
        string name = selector.Name.Trim();
        var found = columns.FirstOrDefault(each => each.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found is not null)
        {
            return found;
        }

        string available = string.Join(", ", columns.Select(column => column.Name));
        return selector.Expression is { } script
            ? new ColumnScript(selector.Name, script).Evaluate(columns, Count)
            : throw new DataException("ColumnNotFound", $"No column '{selector.Name}'. The columns are {available}.");
    }
}
