using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine.Linear;

namespace BayesPS.Cmdlets;

/// <summary>Binds a formula to a table's columns, and reads them as the variables of a frame.</summary>
internal static class FormulaColumns
{
    /// <summary>The names that a formula uses, so that no other column need be held; null if it has a dot.</summary>
    public static string[]? Needed(string text)
    {
        var formula = Formula.Parse(text);
        bool hasDot = FormulaTokens.Split(text).Exists(token => token is { Kind: TokenKind.Symbol, Text: "." });
        return hasDot ? null : [.. formula.Source.Columns.Keys];
    }

    /// <summary>Reads a formula whose names are the table's columns.</summary>
    /// <param name="text">The formula.</param>
    /// <param name="table">The table.</param>
    /// <param name="taken">Columns that play another part, and that a dot therefore leaves out.</param>
    public static Formula Bind(string text, Table table, IEnumerable<Column?> taken)
    {
        var names = table.Columns.Except(taken).Select(column => column!.Name);
        string[] free = [.. names.Where(name => !Table.IsBookkeeping(name))];
        return Formula.Parse(text, Resolve, free);

        string Resolve(string name, int position)
        {
            if (table.Find(name) is { } column)
            {
                return column.Name;
            }

            string hint = Nearest(name, table.Names) is { } nearest ? $"Did you mean '{nearest}'? " : "";
            string problem = $"No column '{name}'. {hint}{table.ListColumns()}";
            throw new FormulaException(text, position, problem, "ColumnNotFound");
        }
    }

    /// <summary>The variables that are to be read as labels rather than numbers.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="table">All the rows, so that every group reads a column in the same way.</param>
    /// <param name="warn">Hears of text that looks like numbers or dates, and becomes a factor.</param>
    public static HashSet<string> LabelVariables(Formula formula, Table table, Action<string> warn)
    {
        HashSet<string> labels = [];
        foreach (var column in formula.Variables.Select(table.Require).Where(column => !column.HoldsNumbers))
        {
            bool declared = formula.UsesOnlyLabelsOf(column.Name);
            if (!declared && !HoldsLabels(column))
            {
                continue;
            }

            labels.Add(column.Name);
            bool isPredictor = !declared && formula.Predictors.Contains(column.Name);
            if (isPredictor && column.FactorWarning(confirmation: $"write factor({column.Name})") is { } warning)
            {
                warn(warning);
            }
        }

        return labels;
    }

    /// <summary>Reads complete rows to be fitted.</summary>
    public static ModelFrame Read(Formula formula, Table rows, IReadOnlySet<string> labelVariables) =>
        new(rows.RowCount, [.. formula.Variables.Select(name => labelVariables.Contains(name)
            ? Variable.Of(name, Labels(rows.Require(name)))
            : Variable.Of(name, Numbers(rows.Require(name), formula)))]);

    /// <summary>Reads the named variables of complete new rows, each as the fitted rows had it.</summary>
    public static ModelFrame ReadLike(Formula formula, ModelFrame fitted, Table rows, IEnumerable<string> names)
    {
        return new(rows.RowCount, [.. names.Select(name => Read(fitted.Require(name), rows.Require(name)))]);

        Variable Read(Variable model, Column column)
        {
            if (model.Numbers is null)
            {
                return Variable.Of(model.Name, Labels(column));
            }

            // Among groups that are numbered, a new one may have any label.
            return column.HoldsNumbers || !formula.UsesOnlyLabelsOf(model.Name)
                ? Variable.Of(model.Name, column.ToNumbers())
                : Variable.Of(model.Name, Array.ConvertAll(Labels(column), AsNumberLabel));
        }
    }

    /// <summary>Runs the engine on these rows, and restates a fault in one of them by its line and column.</summary>
    public static T NamingCells<T>(Table rows, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CellException fault) when (rows.Find(fault.Column) is { } column)
        {
            throw column.Fault(fault.Row, fault.ErrorId, fault.Problem);
        }
    }

    /// <summary>Whether a column is text. One that is mostly numbers is a numeric column with a slip in it.</summary>
    public static bool HoldsLabels(Column column)
    {
        string[] texts = [.. column.ToTexts().OfType<string>()];
        return !column.HoldsDurations
            && 2 * texts.Count(text => IsNumber(text.Replace(',', '.'), out _)) < texts.Length;
    }

    private static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    private static string AsNumberLabel(string label) =>
        IsNumber(label, out double number) ? Variable.LabelOf(number) : label;

    /// <summary>A column's labels. TRUE from a file and $true from the pipeline are one level.</summary>
    public static string[] Labels(Column column) =>
        Array.ConvertAll(column.ToTexts(), text => bool.TryParse(text, out bool truth) ? truth.ToString() : text!);

    private static double[] Numbers(Column column, Formula formula)
    {
        try
        {
            return column.ToNumbers();
        }
        catch (DataException fault) when (fault.ErrorId == "NotANumber" && formula.Predictors.Contains(column.Name))
        {
            string advice = $"If it holds categories, write factor({column.Name}).";
            throw new DataException(fault.ErrorId, $"{fault.Message} {advice}");
        }
    }

    private static string? Nearest(string name, IReadOnlyList<string> names)
    {
        const int MaxCompared = 100;
        return names
            .Where(other => other.Length <= MaxCompared && name.Length <= MaxCompared)
            .Select(other => (Name: other, Distance: EditDistance(name.ToUpperInvariant(), other.ToUpperInvariant())))
            .Where(other => 2 * other.Distance <= Math.Max(name.Length, other.Name.Length))
            .OrderBy(other => other.Distance)
            .Select(other => other.Name)
            .FirstOrDefault();
    }

    // Levenshtein's distance, a row of the table at a time.
    private static int EditDistance(string first, string second)
    {
        int[] distances = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = distances[0]++;
            for (int j = 1; j <= second.Length; j++)
            {
                int substitution = diagonal + (letter == second[j - 1] ? 0 : 1);
                diagonal = distances[j];
                distances[j] = Math.Min(substitution, 1 + Math.Min(distances[j], distances[j - 1]));
            }
        }

        return distances[^1];
    }
}
