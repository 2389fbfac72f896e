using System.Globalization;
using BayesPS.Engine.Changes;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>
/// An axis for the times of <see cref="StepTime"/>, with ticks at round dates and room for their labels.
/// </summary>
internal sealed class DateAxis : LinearAxis
{
    private const double Second = 1e6;
    private const double Day = 86_400 * Second;
    private const double Month = 30.44 * Day;

    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24000];

    /// <summary>In seconds, from one to a fortnight.</summary>
    private static readonly int[] ClockSteps =
    [
        1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200,
        86_400, 172_800, 604_800, 1_209_600,
    ];

    private string format = "yyyy-MM-dd";

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        double perPixel = (ClipMaximum - ClipMinimum) / Math.Max(100, Math.Abs(ScreenMax.X - ScreenMin.X));
        var ticks = perPixel * 80 <= Second * ClockSteps[^1] ? ClockTicks(perPixel) : MonthTicks(perPixel);
        majorLabelValues = [.. ticks.Where(tick => tick >= ClipMinimum && tick <= ClipMaximum)];
        majorTickValues = majorLabelValues;
        minorTickValues = [];
    }

    protected override string FormatValueOverride(double x) =>
        StepTime.ToDate(x).ToString(format, CultureInfo.InvariantCulture);

    private IEnumerable<double> ClockTicks(double perPixel)
    {
        double step = Second * ClockSteps.First(seconds => Second * seconds >= 80 * perPixel);
        format = step switch
        {
            >= Day => "yyyy-MM-dd",
            >= 60 * Second => "MM-dd HH:mm",
            _ => "HH:mm:ss",
        };
        double first = Math.Floor(ClipMinimum / step);
        return Enumerable.Range(0, 2 + (int)((ClipMaximum - ClipMinimum) / step)).Select(tick => (first + tick) * step);
    }

    private IEnumerable<double> MonthTicks(double perPixel)
    {
        int step = MonthSteps.FirstOrDefault(months => months * Month >= 60 * perPixel, MonthSteps[^1]);
        format = step >= 12 ? "yyyy" : "yyyy-MM";
        int first = 12 * StepTime.ToDate(ClipMinimum).Year;
        int last = (12 * StepTime.ToDate(ClipMaximum).Year) + 11;
        return Enumerable.Range(first, last - first + 1)
            .Where(month => month % step == 0)
            .Select(month => StepTime.FromDate(new(month / 12, (month % 12) + 1, 1)));
    }
}
