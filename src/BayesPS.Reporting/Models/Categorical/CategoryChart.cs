using BayesPS.Engine.Categorical;

namespace BayesPS.Reporting;

/// <summary>Each category's probability before the reports and after them.</summary>
internal static class CategoryChart
{
    private const int MaxCategories = 25;

    public static Interval Posterior(CategoryEstimate? category) =>
        new(category?.Mean, category?.Lower, category?.Upper);

    public static Interval Prior(CategoryEstimate category) =>
        new(category.PriorMean, category.PriorLower, category.PriorUpper);

    public static Chart Draw(CategoricalResult result)
    {
        int count = result.Categories.Count;
        var shown = count <= MaxCategories
            ? result.Categories
            : [.. result.Categories.OrderByDescending(category => category.Mean).Take(MaxCategories)];
        double highest = shown.Max(category => Math.Max(category.Upper, category.PriorUpper));
        var across = Scales.Linear("Probability", -0.02 * highest, 1.04 * highest);
        string[] names = [.. shown.Select(category => category.Category)];
        int rowHeight = shown.Count > 6 ? 24 : 42;
        var chart = IntervalChart.Rows(
            "Prior and posterior", across, "Category", names, 84 + (shown.Count * rowHeight));
        chart.Caption = $"Means with {Wording.Level(result.Level)} intervals, before the reports and after them."
            + (shown.Count < count
                ? $" Of {Wording.Whole(count)} categories, the {shown.Count} likeliest are drawn."
                : "");
        IntervalChart.AddRows(chart, shown.Select(Prior), Theme.Faint, "Prior", shift: -0.16, open: true);
        IntervalChart.AddRows(chart, shown.Select(Posterior), Theme.Main, "Posterior", shift: 0.16);
        return chart;
    }
}
