using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Reporting;

/// <summary>The interval charts of one regression: its coefficients, and each group's own effects.</summary>
internal static class RegressionCharts
{
    /// <summary>Among several coefficients each is given for a round change in its column, so that all show.</summary>
    public static Chart Forest(RegressionModel model, (string Name, Interval Value)[] estimates, string caption)
    {
        var units = model.Design.Columns.Zip(model.Matrix.Columns)
            .ToDictionary(each => each.First.Name, each => RoundUnit.Of(each.Second));
        string response = model.Design.Formula.Response.Label;
        string scale = model.Family.Link switch
        {
            Link.Logit => "Change in log odds",
            Link.Log => $"Change in the logarithm of {response}",
            _ => $"Change in {response}",
        };
        bool areSlopes = estimates.All(row => row.Name != TermEncoder.Intercept && units.ContainsKey(row.Name));
        return areSlopes
            ? IntervalChart.Draw("Coefficients", scale, "Term", estimates.Select(Rescale), caption, reference: 0)
            : IntervalChart.Draw("Parameters", "Estimate", "Parameter", estimates, caption, reference: 0);

        (string, Interval) Rescale((string Name, Interval Value) row)
        {
            double unit = estimates.Length > 1 ? units.GetValueOrDefault(row.Name, 1) : 1;
            var (estimate, lower, upper) = row.Value;
            string label = unit == 1 ? row.Name : $"{row.Name}, per {Wording.Exact(unit)}";
            return (label, new(unit * estimate, unit * lower, unit * upper));
        }
    }

    /// <summary>A chart for each coefficient that varies by each grouping.</summary>
    public static IEnumerable<Chart> GroupEffects(RegressionResult fit, double level) =>
        from each in fit.Model.Design.Groupings.Zip(fit.GroupEffects)
        from column in Enumerable.Range(0, each.First.Columns.Count)
        select GroupChart(each.First, each.Second, column, level);

    private static Chart GroupChart(Grouping grouping, double[][] effects, int column, double level)
    {
        string name = grouping.Columns[column].Name;
        var rows = Enumerable.Range(0, grouping.Levels.Length)
            .Select(group => (Name: grouping.LevelName(group), Value: IntervalOf(group)))
            .OrderByDescending(row => row.Value.Estimate);
        string caption = $"How each group departs from the common value, with {Wording.Level(level)} intervals.";
        return IntervalChart.Draw(
            $"{name} by {grouping.Name}", $"Departure in {name}", grouping.Name, rows, caption, reference: 0);

        Interval IntervalOf(int group)
        {
            double[] draws = [.. effects[(group * grouping.Columns.Count) + column]];
            return EffectWording.ToInterval(DrawInterval.Of(draws, level));
        }
    }
}
