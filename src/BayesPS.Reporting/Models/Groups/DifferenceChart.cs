using BayesPS.Engine.Groups;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Each comparison's interval, coloured by its verdict, over the band of the tolerance.</summary>
internal static class DifferenceChart
{
    public static Chart Draw(
        IReadOnlyList<(string Label, GroupComparisonResult Result)> all, MeasurandText text, string noun, string levels)
    {
        bool isRelative = IsRelative([.. all.Select(row => row.Result)]);
        var drawable = all.Where(row => (isRelative ? row.Result.Ratio : row.Result.Difference) is not null).ToArray();
        var rows = drawable.Length <= IntervalChart.MaxNames
            ? drawable
            : [.. drawable.OrderByDescending(row => Clearness(row.Result)).Take(IntervalChart.MaxNames)];
        bool isShare = all[0].Result.Measurand.Family == Engine.Exact.ValueFamily.Binomial;
        string difference = isShare ? "Difference (points)" : text.WithUnit("Difference");
        var chart = IntervalChart.Rows(
            $"{MeasurandText.Capitalize(text.Quantity)} against {all[0].Result.BaselineName}",
            Scales.Linear(isRelative ? "Change (%)" : difference),
            noun,
            [.. rows.Select(row => row.Label)],
            IntervalChart.HeightFor(rows.Length) + 24);
        chart.Caption = $"Posterior medians with {levels} intervals.";
        double[] bands = [.. rows.Select(row => HalfWidth(row.Result, isRelative, text)).Distinct()];
        if (bands is [> 0 and var half])
        {
            double bottom = rows.Length - 0.4;
            chart.Band([(-half, -0.6, bottom), (half, -0.6, bottom)], Theme.Faint);
            chart.Caption += " The grey band is the tolerance.";
        }

        if (rows.Length < all.Count)
        {
            chart.Caption += $" Of {Wording.Whole(all.Count)} comparisons, the clearest {rows.Length} are drawn.";
        }

        chart.Rule(0, upright: true);
        chart.Points([new DataPoint(0, 0)], OxyColors.Transparent);
        foreach (var verdict in rows.Select(row => row.Result.Verdict).Distinct().Order())
        {
            var intervals = rows.Select(row => row.Result.Verdict == verdict ? ValueOf(row.Result) : default);
            bool isOpen = verdict is null or Verdict.Undecided;
            IntervalChart.AddRows(chart, intervals, ColourOf(verdict), verdict?.ToString(), open: isOpen);
        }

        return chart;

        Interval ValueOf(GroupComparisonResult result) => isRelative
            ? new(100 * (result.Ratio!.Median - 1), 100 * (result.Ratio.Lower - 1), 100 * (result.Ratio.Upper - 1))
            : text.Scale(result.Difference!);
    }

    /// <summary>Changes in per cent suit a relative tolerance, and comparisons on different scales.</summary>
    private static bool IsRelative(GroupComparisonResult[] results)
    {
        if (Array.TrueForAll(results, result => result.Difference is null))
        {
            return true;
        }

        return Array.TrueForAll(results, result => result is { Ratio: not null, Tolerance.Absolute: 0 })
            && Array.Exists(results, result => result.Tolerance.Relative > 0 || result.Within is not null);
    }

    private static double Clearness(GroupComparisonResult result) =>
        result.Average is null ? Math.Max(result.ProbabilityHigher ?? 0, result.ProbabilityLower ?? 0) : 2;

    private static double HalfWidth(GroupComparisonResult result, bool isRelative, MeasurandText text) => isRelative
        ? 100 * result.Tolerance.Relative
        : text.Factor * result.Tolerance.Beside(result.Baseline!.Interval.Median);

    private static OxyColor ColourOf(Verdict? verdict) => verdict switch
    {
        Verdict.Higher => Theme.Contrast,
        Verdict.Lower => Theme.Main,
        Verdict.Equivalent => Theme.Colour(2),
        _ => Theme.Muted,
    };
}
