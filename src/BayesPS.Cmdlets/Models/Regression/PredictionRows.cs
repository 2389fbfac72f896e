using BayesPS.Data;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Cmdlets;

/// <summary>
/// Rows to be predicted by a regression: the columns to hand back, and the variables of the complete rows.
/// </summary>
/// <param name="Columns">The input, whole.</param>
/// <param name="Complete">The indices of the rows that have every value needed.</param>
/// <param name="Frame">Those rows.</param>
/// <param name="Sizes">Their trials, exposures or standard errors, if the input has that column.</param>
/// <param name="Source">Those rows as they were read, for naming a faulty cell; null for the fitted rows.</param>
internal sealed record PredictionRows(
    IReadOnlyList<CarriedColumn> Columns, int[] Complete, ModelFrame Frame, Variable? Sizes, Table? Source)
{
    // A value further than this share of the fitted range beyond either end is far outside the data.
    private const double FarShare = 0.5;

    public int Count => Columns.Count > 0 ? Columns[0].Values.Length : Complete.Length;

    public static PredictionRows Fitted(RegressionModel model)
    {
        var data = model.Data;
        var variables = data.Frame.Variables.Append(data.Size).Append(data.Censored).OfType<Variable>();
        var columns = variables.DistinctBy(variable => variable.Name).Select(variable => new CarriedColumn(
            variable.Name,
            [.. Enumerable.Range(0, variable.Count)
                .Select(row => variable.Numbers?[row] ?? (object)variable.LabelAt(row))]));
        return new([.. columns], [.. Enumerable.Range(0, data.Frame.Rows)], data.Frame, data.Size, null);
    }

    public static PredictionRows From(RegressionModel model, Table table, bool withGroups)
    {
        var formula = model.Design.Formula;
        string[] needed = [.. RegressionPredictor.Needed(model, withGroups)];
        if (needed.FirstOrDefault(name => table.Find(name) is null && !formula.Predictors.Contains(name)) is { } absent
            && formula.GroupingVariables.Contains(absent))
        {
            throw new DataException(
                "ColumnNotFound",
                $"No column '{absent}'. Give each row its group, any new label for a new group, "
                + "or -NoGroupEffect for a "
                + $"typical one. {table.ListColumns()}");
        }

        string[] names = [.. needed.Union(formula.OffsetVariables.Where(name => table.Find(name) is not null))];
        Column[] used = Array.ConvertAll(names, table.Require);
        int[] complete =
            [.. Enumerable.Range(0, table.RowCount).Where(row => !used.Any(column => column.IsMissing(row)))];
        var rows = complete.Length == table.RowCount ? table : table.Take(complete);
        var sizes = model.Data.Size is { } size && rows.Find(size.Name) is { } given
            ? Variable.Of(given.Name, given.ToNumbers())
            : null;
        var frame = FormulaColumns.ReadLike(formula, model.Data.Frame, rows, names);
        return new(CarriedColumn.From(table), complete, frame, sizes, rows);
    }

    /// <summary>For each number that some row has far outside the fitted range, its name and a warning.</summary>
    public IEnumerable<(string Variable, string Warning)> Extrapolations(RegressionModel model)
    {
        foreach (string name in model.Design.Formula.Predictors)
        {
            if (Frame.Find(name)?.Numbers is not { } values || model.Data.Frame.Require(name).Numbers is not { } fitted)
            {
                continue;
            }

            double least = fitted.Min();
            double most = fitted.Max();
            double margin = FarShare * (most - least);
            int row = Array.FindIndex(values, value => value < least - margin || value > most + margin);
            if (row >= 0)
            {
                string warning = $"{Source!.Origins.Locate(row)} has {name} = {values[row]:G6}, far outside the fitted "
                    + $"{least:G6} to {most:G6}. Its interval assumes that the formula still holds there.";
                yield return (name, warning);
            }
        }
    }
}
