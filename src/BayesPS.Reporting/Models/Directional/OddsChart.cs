using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// The posterior odds of a common mean direction against α. They are the Bayes factor over α: a straight line on
/// logarithmic axes.
/// </summary>
internal static class OddsChart
{
    public static Chart Draw(IReadOnlyList<(string? Name, MeanDirectionResult Test)> tests)
    {
        double[] alphas = [.. tests.SelectMany(each => each.Test.Odds).Select(odds => Math.Log10(odds.Alpha))];
        double[] factors = [.. tests.Select(each => each.Test.LogBayesFactor / Math.Log(10))];
        double least = Math.Floor(Math.Min(-2, alphas.Min()));
        double most = Math.Ceiling(Math.Max(2, alphas.Max()));
        var chart = new Chart(
            "Odds of one mean direction",
            Scales.Decades("α, the prior odds against one direction", least, most),
            Scales.Decades("Posterior odds", Math.Min(-1, factors.Min() - most), Math.Max(1, factors.Max() - least)))
        {
            Caption = "Above the dashed line, one mean direction is likelier than two. Lines are exact; "
                + "symbols are the odds found at the values of α asked for.",
        };
        chart.Rule(0, upright: false);
        foreach (var (index, (name, test)) in tests.Index())
        {
            var colour = Theme.Colour(index);
            chart.Line([new(least, factors[index] - least), new(most, factors[index] - most)], colour, thickness: 1.6);
            chart.Points(test.Odds.Select(Place), colour, name, 4, Theme.Shape(index));
        }

        return chart;
    }

    private static DataPoint Place(CommonMeanOdds odds) =>
        new(Math.Log10(odds.Alpha), (odds.LogOdds / Math.Log(10)) ?? double.NaN);
}
