using BayesPS.Engine.Exact;
using BayesPS.Engine.Groups;
using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>Each comparison's interval, coloured by its verdict, over the band of the tolerance.</summary>
internal sealed class DifferenceChart
{
    private readonly MeasurandText text;
    private readonly Scale scale;
    private readonly int total;
    private readonly (string Label, GroupComparisonResult Result)[] rows;

    public DifferenceChart(IReadOnlyList<(string Label, GroupComparisonResult Result)> all, MeasurandText text)
    {
        this.text = text;
        total = all.Count;
        scale = ScaleFor([.. all.Select(row => row.Result)]);
        rows = [.. all.Where(row => IntervalOf(row.Result) is not null)];
        if (rows.Length > IntervalChart.MaxNames)
        {
            rows = [.. rows.OrderByDescending(row => Clearness(row.Result)).Take(IntervalChart.MaxNames)];
        }
    }

    private enum Scale
    {
        Difference,
        Percent,
        LogRatio,
    }

    /// <summary>Ratios suit a relative tolerance, and measurements on different scales.</summary>
    public static bool PrefersRatios(IReadOnlyList<GroupComparisonResult> results)
    {
        bool allHaveRatios = results.All(result => result is { Ratio: not null, Tolerance.Absolute: 0 });
        return results.All(result => result.Difference is null) || (allHaveRatios && results.Any(NeedsRatio));

        static bool NeedsRatio(GroupComparisonResult result) => result.Tolerance.Relative > 0
            || result.Average is not null
            || (result.Within is not null && result.Measurand.Family != ValueFamily.Binomial);
    }

    /// <param name="baseline">The baseline's name.</param>
    /// <param name="noun">What the labels name.</param>
    /// <param name="levels">The probability of the intervals, in words.</param>
    public Chart Draw(string baseline, string noun, string levels)
    {
        var chart = IntervalChart.Rows(
            $"{MeasurandText.Capitalize(text.Quantity)} against {baseline}",
            NewAxis(),
            noun,
            [.. rows.Select(row => row.Label)],
            IntervalChart.HeightFor(rows.Length) + 24);
        chart.Caption = $"Posterior medians with {levels} intervals.";
        DrawTolerance(chart);
        if (rows.Length < total)
        {
            string which = rows.Length == IntervalChart.MaxNames ? $"the clearest {rows.Length}" : $"{rows.Length}";
            chart.Caption += $" Of {Wording.Whole(total)} rows, the chart shows {which}.";
        }

        chart.Rule(0, upright: true);
        chart.Points([new DataPoint(0, 0)], OxyColors.Transparent);
        foreach (var verdict in rows.Select(row => row.Result.Verdict).Distinct().Order())
        {
            var intervals = rows.Select(row => row.Result.Verdict == verdict ? PositionOf(row.Result) : default);
            bool isOpen = verdict is null or Verdict.Undecided;
            IntervalChart.AddRows(chart, intervals, ColourOf(verdict), verdict?.ToString(), open: isOpen);
        }

        return chart;
    }

    private static Scale ScaleFor(GroupComparisonResult[] results)
    {
        if (!PrefersRatios(results))
        {
            return Scale.Difference;
        }

        return results.Any(result => result.Ratio!.Upper > ComparisonText.LargeRatio) ? Scale.LogRatio : Scale.Percent;
    }

    private static double Clearness(GroupComparisonResult result) =>
        result.Average is null ? Math.Max(result.ProbabilityHigher ?? 0, result.ProbabilityLower ?? 0) : 2;

    private static OxyColor ColourOf(Verdict? verdict) => verdict switch
    {
        Verdict.Higher => Theme.Contrast,
        Verdict.Lower => Theme.Main,
        Verdict.Equivalent => Theme.Colour(2),
        _ => Theme.Muted,
    };

    private CredibleInterval? IntervalOf(GroupComparisonResult result) =>
        scale == Scale.Difference ? result.Difference : result.Ratio;

    /// <summary>Where a difference or a ratio lies on the axis, on which no change is at 0.</summary>
    private double Position(double contrast) => scale switch
    {
        Scale.Difference => text.Factor * contrast,
        Scale.Percent => 100 * (contrast - 1),
        _ => Math.Log10(Math.Max(contrast, double.Epsilon)),
    };

    private Interval PositionOf(GroupComparisonResult result)
    {
        var interval = IntervalOf(result)!;
        return new(Position(interval.Median), Position(interval.Lower), Position(interval.Upper));
    }

    private Axis NewAxis()
    {
        if (scale == Scale.LogRatio)
        {
            double lowest = rows.Min(row => PositionOf(row.Result).Lower!.Value);
            double highest = rows.Max(row => PositionOf(row.Result).Upper!.Value);
            return Scales.Decades("Ratio", Math.Min(lowest, 0), highest);
        }

        bool isShare = rows[0].Result.Measurand.Family == ValueFamily.Binomial;
        string difference = isShare ? "Difference (points)" : text.WithUnit("Difference");
        return Scales.Linear(scale == Scale.Percent ? "Change (%)" : difference);
    }

    /// <summary>One band where the rows share their tolerance, and otherwise one for each row.</summary>
    private void DrawTolerance(Chart chart)
    {
        var bands = Array.ConvertAll(rows, row => BandOf(row.Result));
        if (Array.TrueForAll(bands, band => band.Low == band.High))
        {
            return;
        }

        bool isShared = bands.Distinct().Count() == 1;
        foreach (var (row, (low, high)) in bands.Take(isShared ? 1 : bands.Length).Index())
        {
            double top = isShared ? -0.6 : row - 0.4;
            double bottom = isShared ? rows.Length - 0.4 : row + 0.4;
            chart.Band([(low, top, bottom), (high, top, bottom)], Theme.Faint);
        }

        chart.Caption += " The grey band is the tolerance.";
    }

    private (double Low, double High) BandOf(GroupComparisonResult result)
    {
        if (scale != Scale.Difference)
        {
            return (Position(1 - result.Tolerance.Relative), Position(1 + result.Tolerance.Relative));
        }

        double half = Position(result.Tolerance.Beside(result.Baseline!.Interval.Median));
        return (-half, half);
    }
}
