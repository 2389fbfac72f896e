using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>Rows at which to predict: the columns to hand back, and the points of those rows that are complete.</summary>
internal sealed class PredictionTargets(IReadOnlyList<CarriedColumn> columns, SglmmPoints points, int[]? pointOf = null)
{
    // The table's complete rows and their columns' names, for naming a faulty cell.
    private (Table Rows, SpatialColumns Columns)? source;

    public SglmmPoints Points => points;

    public int Count => pointOf?.Length ?? points.Count;

    public static PredictionTargets Fitted(SglmmFit fit) => new(fit.Context.Rows, fit.Model.Data.Points);

    public static PredictionTargets OnGrid(SglmmFit fit, SglmmPoints points)
    {
        var names = SpatialColumns.Of(fit);
        return new([Coordinate(names.X, points.X), Coordinate(names.Y, points.Y)], points);

        // Under a header such as "Lat (°S)", degrees south are positive.
        CarriedColumn Coordinate(string name, double[] values)
        {
            int sign = names.Geographic ? AngleHeader.Sign(name) : 1;
            return new(name, [.. values.Select(value => (object)(sign * value))]);
        }
    }

    public static PredictionTargets From(SglmmFit fit, Table table)
    {
        var names = SpatialColumns.Of(fit).WithAnglesOf(table);
        var used = names.In(table);
        int[] complete = [.. Enumerable.Range(0, table.RowCount).Where(row => !used.Any(column => column.IsMissing(row)))];
        int[] pointOf = [.. Enumerable.Repeat(-1, table.RowCount)];
        for (int point = 0; point < complete.Length; point++)
        {
            pointOf[complete[point]] = point;
        }

        var rows = complete.Length == table.RowCount ? table : table.Take(complete);
        return new(CarriedColumn.From(table), names.ReadPoints(rows), pointOf) { source = (rows, names) };
    }

    /// <summary>The row's index among <see cref="Points"/>; null if it lacks a value.</summary>
    public int? PointOf(int row) => pointOf is null ? row : pointOf[row] < 0 ? null : pointOf[row];

    public T NamingCells<T>(Func<T> work) => source is var (rows, names) ? names.NamingCells(rows, work) : work();

    /// <summary>The input columns, after the fit's group. One that has a result's name, such as Latent, goes out as InputLatent.</summary>
    public Func<int, IEnumerable<(string Name, object? Value)>> Cells(string? group, string[] results)
    {
        var carried = InputColumns.Beside(columns, group is null ? results : [.. results, "Group"]);
        (string, object?)[] first = group is null ? [] : [("Group", group)];
        return row => first.Concat(carried.Select(column => (column.Name, column.Values[row])));
    }

    /// <summary>Each row's weight in a total: its value in the named column, or 1. A total may leave no row out.</summary>
    public double[] Weights(ColumnSelector? weight)
    {
        int incomplete = pointOf is null ? -1 : Array.IndexOf(pointOf, -1);
        if (incomplete >= 0)
        {
            throw new DataException("MissingValue", $"Row {incomplete + 1} lacks a coordinate or a covariate, so the total would fall short. Complete the row, or leave it out.");
        }

        if (weight?.Name is not { } name)
        {
            return [.. Enumerable.Repeat(1.0, Count)];
        }

        var column = columns.FirstOrDefault(column => column.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? (weight.Expression is { } script ? new ColumnScript(name, script).Evaluate(columns, Count) : null)
            ?? throw new DataException("ColumnNotFound", $"No column '{name}'. The columns are {string.Join(", ", columns.Select(column => column.Name))}.");
        double[] weights = source?.Rows.Require(name).ToNumbers() ?? Array.ConvertAll(column.Values, value => value is double or int or long ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN);
        int absent = Array.FindIndex(weights, double.IsNaN);
        return absent < 0 ? weights : throw new DataException("MissingValue", $"Row {absent + 1}, column '{column.Name}': a weight must be a number. Complete the row, or leave it out.");
    }
}
