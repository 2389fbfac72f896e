using BayesPS.Engine.Categorical;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Some categories that share an axis, which ends at the highest of their intervals.</summary>
internal sealed record CategoryPanel(string[] Categories, double Highest, bool IsMagnified);

/// <summary>An interval for each category: the prior's, the posterior's or one group's.</summary>
internal sealed record CategorySeries(string? Name, OxyColor Colour, Func<string, Interval> Find, bool IsOpen = false);

/// <summary>Categories' probabilities, in their own order and on a scale that all the groups share.</summary>
internal static class CategoryChart
{
    public const int MaxCategories = 25;

    // An interval that ends within this share of the axis cannot be read from it.
    private const double RareShare = 0.1;
    private const int MaxPanels = 3;

    public static Interval Posterior(CategoryEstimate? category) =>
        new(category?.Mean, category?.Lower, category?.Upper);

    public static Interval Prior(CategoryEstimate? category) =>
        new(category?.PriorMean, category?.PriorLower, category?.PriorUpper);

    /// <summary>A panel of all the categories, and then of those that are too rare to read from the last.</summary>
    /// <param name="upperOf">The highest upper bound of a category in any group.</param>
    /// <param name="atLeast">What else the first axis must reach, such as the priors.</param>
    public static List<CategoryPanel> Panels(string[] categories, Func<string, double> upperOf, double atLeast = 0)
    {
        List<CategoryPanel> panels = [new(categories, Math.Max(atLeast, categories.Max(upperOf)), false)];
        while (panels.Count < MaxPanels)
        {
            string[] rare = [.. categories.Where(category => upperOf(category) < RareShare * panels[^1].Highest)];
            if (!rare.Any(category => upperOf(category) > 0))
            {
                break;
            }

            panels.Add(new(rare, rare.Max(upperOf), true));
        }

        return panels;
    }

    public static Chart Draw(string title, CategoryPanel panel, IReadOnlyList<CategorySeries> series, string caption)
    {
        var across = Scales.Linear("Probability", -0.02 * panel.Highest, 1.04 * panel.Highest);
        int rowHeight = Math.Max(panel.Categories.Length > 6 ? 24 : 42, 12 + (8 * series.Count));
        double height = Math.Max(170, 84 + (panel.Categories.Length * rowHeight));
        var chart = IntervalChart.Rows(
            panel.IsMagnified ? "Rare categories, magnified" : title, across, "Category", panel.Categories, height);
        chart.Caption = caption;
        double step = Math.Min(0.32, 0.7 / series.Count);
        foreach (var (index, (name, colour, find, isOpen)) in series.Index())
        {
            double shift = step * (index - ((series.Count - 1) / 2.0));
            IntervalChart.AddRows(chart, panel.Categories.Select(find), colour, name, shift, isOpen);
        }

        return chart;
    }
}
