using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>Makes axes whose labels stay distinct and apart at any offset and scale.</summary>
internal static class Scales
{
    private const double MaxTitleWidth = 240;
    private const double MaxNameWidth = 150;

    public static Axis Linear(string title, double lowest = double.NaN, double highest = double.NaN) =>
        Styled(new SpacedAxis(), title, lowest, highest);

    public static Axis Whole(string title, double lowest = double.NaN, double highest = double.NaN) =>
        Styled(new SpacedAxis { MinimumMajorStep = 1 }, title, lowest, highest);

    /// <summary>
    /// An axis for base-10 logarithms, labelled with the numbers themselves. Odds can be too extreme for a double.
    /// </summary>
    public static Axis Decades(string title, double lowest, double highest)
    {
        double first = Math.Floor(lowest + 1e-9);
        double last = Math.Max(Math.Ceiling(highest - 1e-9), first + 1);
        var axis = Whole(title, first - 0.08, last + 0.08);
        axis.LabelFormatter = power => Math.Abs(power) <= 4
            ? Wording.Exact(Math.Pow(10, Math.Round(power)))
            : $"1e{Wording.Exact(Math.Round(power))}";
        return axis;
    }

    /// <summary>
    /// An axis for the square roots of counts, labelled with the counts. It evens out their scatter and keeps zero.
    /// </summary>
    public static Axis Roots(string title, double highest) =>
        Styled(new RootAxis(), title, -0.03 * Math.Sqrt(highest), 1.05 * Math.Sqrt(highest));

    /// <summary>Names at 0, 1, 2 and so on.</summary>
    public static Axis Names(string title, IReadOnlyList<string> names)
    {
        var axis = Styled(new LinearAxis { MajorStep = 1, MinorStep = 1 }, title, -0.6, names.Count - 0.4);
        string NameAt(double place) => names.ElementAtOrDefault((int)Math.Round(place)) ?? "";
        axis.LabelFormatter = place => TextMetrics.Literal(NameAt(place), MaxNameWidth);
        return axis;
    }

    public static Axis Hidden(double lowest, double highest) =>
        new LinearAxis { Minimum = lowest, Maximum = highest, IsAxisVisible = false };

    /// <param name="logRatios">Whether the values are natural logarithms, to be labelled with their ratios.</param>
    public static Axis ColourBar(
        string title, OxyPalette palette, double lowest, double highest, AxisPosition position, bool logRatios = false)
    {
        var bar = logRatios ? new RatioColourAxis() : new LinearColorAxis();
        bar.Palette = palette;
        bar.Position = position;
        bar.RenderAsImage = true;
        bar.AxisDistance = 8;
        bar.InvalidNumberColor = OxyColors.Transparent;
        double margin = highest > lowest ? 0 : Math.Max(Math.Abs(lowest) / 100, 0.001);
        Styled(bar, title, lowest - margin, highest + margin);
        bar.MajorTickSize = 14;
        bar.IntervalLength = position == AxisPosition.Top ? 60 : 36;
        bar.MajorGridlineStyle = LineStyle.None;
        bar.LabelFormatter = value => logRatios
            ? Wording.Exact(Math.Round(Math.Exp(value), 9))
            : Label(value, bar.ActualMajorStep);
        return bar;
    }

    /// <summary>A tick's value, with as many digits as the step between ticks has.</summary>
    public static string Label(double value, double step) =>
        Math.Abs(value) < step / 1000 ? "0" : Wording.ToPlace(value, Wording.Magnitude(step * 1.001));

    public static Axis Styled(Axis axis, string title, double lowest, double highest)
    {
        axis.Title = TextMetrics.Literal(title, MaxTitleWidth);
        axis.Minimum = lowest;
        axis.Maximum = highest;
        axis.TextColor = Theme.Muted;
        axis.TitleColor = Theme.Ink;
        axis.TicklineColor = Theme.Faint;
        axis.MajorGridlineColor = Theme.Grid;
        axis.FontSize = TextMetrics.Size - 1;
        axis.TitleFontSize = TextMetrics.Size;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        axis.AxisTickToLabelDistance = 3;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MinimumPadding = 0.05;
        axis.MaximumPadding = 0.05;
        axis.ClipTitle = false;
        axis.AxisTitleDistance = 8;
        return axis;
    }

    private sealed class RootAxis : LinearAxis
    {
        private static readonly int[] LeadingDigits = [1, 2, 5];

        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues)
        {
            List<double> ticks = [0];
            var counts = Enumerable.Range(0, 16)
                .SelectMany(power => LeadingDigits.Select(digit => digit * Math.Pow(10, power)));
            foreach (double root in counts.Select(Math.Sqrt))
            {
                if (root <= ClipMaximum && root - ticks[^1] > ClipMaximum / 11)
                {
                    ticks.Add(root);
                }
            }

            majorLabelValues = ticks;
            majorTickValues = ticks;
            minorTickValues = [];
        }

        protected override string FormatValueOverride(double x) => Wording.Exact(Math.Round(x * x));
    }

    /// <summary>
    /// Ticks at 1 and at round ratios on either side of it, for an axis that is symmetric about zero.
    /// </summary>
    private sealed class RatioColourAxis : LinearColorAxis
    {
        private static readonly double[] Above = [1.05, 1.1, 1.2, 1.3, 1.5, 2, 3, 5, 10, 20, 50, 100, 1e3];
        private static readonly double[] Below = [0.95, 0.9, 0.8, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 1e-3];

        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues)
        {
            majorLabelValues = [.. Spaced(Below).Reverse(), 0, .. Spaced(Above)];
            majorTickValues = majorLabelValues;
            minorTickValues = [];
        }

        private IEnumerable<double> Spaced(double[] ratios)
        {
            double last = 0;
            foreach (double logarithm in ratios.Select(ratio => Math.Log(ratio)))
            {
                if (Math.Abs(logarithm) <= ClipMaximum && Math.Abs(logarithm - last) > ClipMaximum / 4)
                {
                    last = logarithm;
                    yield return logarithm;
                }
            }
        }
    }

    private sealed class SpacedAxis : LinearAxis
    {
        private static readonly int[] Multiples = [5, 10, 20, 50, 100, 200, 500];

        private string? plainTitle;
        private double origin;

        protected override string FormatValueOverride(double x) => Label(x - origin, ActualMajorStep);

        /// <summary>The smallest step of 1, 2 or 5 times a power of ten that leaves room for the labels.</summary>
        protected override double CalculateActualInterval(
            double availableSize,
            double maxIntervalSize,
            double minIntervalCount,
            double maxIntervalCount)
        {
            double range = ClipMaximum - ClipMinimum;
            double unit = Math.Pow(10, Wording.Magnitude(range) - 2);
            MoveOrigin(range);
            double[] steps = [.. Multiples.Select(multiple => multiple * unit).Where(step => step <= range / 1.5)];
            return steps.FirstOrDefault(step => availableSize * step / range >= Room(step), steps.LastOrDefault(1));
        }

        /// <summary>Leading digits that all the labels would share go into the title: "Mu − 10000000000".</summary>
        private void MoveOrigin(double range)
        {
            int place = Wording.Magnitude(range) + 1;
            if (LabelFormatter is null && Math.Abs(ClipMinimum) > 1e5 * range)
            {
                origin = Math.Floor(ClipMinimum / Math.Pow(10, place)) * Math.Pow(10, place);
                plainTitle ??= Title;
                Title = $"{plainTitle} {(origin > 0 ? '−' : '+')} {Wording.ToPlace(Math.Abs(origin), place)}";
            }
        }

        private double Room(double step)
        {
            if (IsVertical())
            {
                return 30;
            }

            double first = TextMetrics.Width(Label(ClipMinimum - origin, step), FontSize);
            double last = TextMetrics.Width(Label(ClipMaximum - origin, step), FontSize);
            double unit = LabelFormatter is null ? 0 : TextMetrics.Width("°W", FontSize);
            return Math.Max(44, 16 + unit + Math.Max(first, last));
        }
    }
}
