using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>Makes axes whose labels stay distinct and apart at any offset and scale.</summary>
internal static class Scales
{
    private const double WidestTitle = 240;
    private const double WidestName = 150;

    public static Axis Linear(string title, double lowest = double.NaN, double highest = double.NaN) => Dress(new SpacedAxis(), title, lowest, highest);

    public static Axis Whole(string title, double lowest = double.NaN, double highest = double.NaN) => Dress(new SpacedAxis { MinimumMajorStep = 1 }, title, lowest, highest);

    /// <summary>An axis for base-10 logarithms, labelled with the numbers themselves. Odds can be too extreme for a double.</summary>
    public static Axis Decades(string title, double lowest, double highest)
    {
        var axis = Whole(title, Math.Floor(lowest + 1e-9) - 0.08, Math.Max(Math.Ceiling(highest - 1e-9), Math.Floor(lowest + 1e-9) + 1) + 0.08);
        axis.LabelFormatter = power => Math.Abs(power) <= 4 ? Wording.Exact(Math.Pow(10, Math.Round(power))) : $"1e{Wording.Exact(Math.Round(power))}";
        return axis;
    }

    /// <summary>An axis for the square roots of counts, labelled with the counts. It evens out their scatter and keeps zero.</summary>
    public static Axis Roots(string title, double highest) => Dress(new RootAxis(), title, -0.03 * Math.Sqrt(highest), 1.05 * Math.Sqrt(highest));

    /// <summary>Names at 0, 1, 2 and so on.</summary>
    public static Axis Names(string title, IReadOnlyList<string> names)
    {
        var axis = Dress(new LinearAxis { MajorStep = 1, MinorStep = 1 }, title, -0.6, names.Count - 0.4);
        axis.LabelFormatter = place => TextMetrics.Literal(names.ElementAtOrDefault((int)Math.Round(place)) ?? "", WidestName);
        return axis;
    }

    public static Axis Hidden(double lowest, double highest) => new LinearAxis { Minimum = lowest, Maximum = highest, IsAxisVisible = false };

    public static Axis ColourBar(string title, OxyPalette palette, double lowest, double highest, AxisPosition position)
    {
        var bar = new LinearColorAxis { Palette = palette, Position = position, RenderAsImage = true, AxisDistance = 8, InvalidNumberColor = OxyColors.Transparent };
        double margin = highest > lowest ? 0 : Math.Max(Math.Abs(lowest) / 100, 0.001);
        Dress(bar, title, lowest - margin, highest + margin);
        (bar.MajorTickSize, bar.IntervalLength, bar.MajorGridlineStyle) = (14, position == AxisPosition.Top ? 60 : 36, LineStyle.None);
        bar.LabelFormatter = value => Label(value, bar.ActualMajorStep);
        return bar;
    }

    /// <summary>A tick's value, with as many digits as the step between ticks has.</summary>
    public static string Label(double value, double step) => Math.Abs(value) < step / 1000 ? "0" : Wording.ToPlace(value, Wording.Magnitude(step * 1.001));

    private static Axis Dress(Axis axis, string title, double lowest, double highest)
    {
        (axis.Title, axis.Minimum, axis.Maximum) = (TextMetrics.Literal(title, WidestTitle), lowest, highest);
        (axis.TextColor, axis.TitleColor, axis.TicklineColor, axis.MajorGridlineColor) = (Theme.Muted, Theme.Ink, Theme.Faint, Theme.Grid);
        (axis.FontSize, axis.TitleFontSize, axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (TextMetrics.Size - 1, TextMetrics.Size, 4, 0, 3);
        (axis.MajorGridlineStyle, axis.MinimumPadding, axis.MaximumPadding, axis.ClipTitle) = (LineStyle.Solid, 0.05, 0.05, false);
        axis.AxisTitleDistance = 8;
        return axis;
    }

    private sealed class RootAxis : LinearAxis
    {
        private static readonly int[] Leads = [1, 2, 5];

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            List<double> ticks = [0];
            foreach (double root in Enumerable.Range(0, 16).SelectMany(power => Leads.Select(lead => Math.Sqrt(lead * Math.Pow(10, power)))))
            {
                if (root <= ClipMaximum && root - ticks[^1] > ClipMaximum / 11)
                {
                    ticks.Add(root);
                }
            }

            (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
        }

        protected override string FormatValueOverride(double x) => Wording.Exact(Math.Round(x * x));
    }

    private sealed class SpacedAxis : LinearAxis
    {
        private static readonly int[] Multiples = [5, 10, 20, 50, 100, 200, 500];

        private string? plainTitle;
        private double origin;

        protected override string FormatValueOverride(double x) => Label(x - origin, ActualMajorStep);

        /// <summary>The smallest step of 1, 2 or 5 times a power of ten that leaves room for the labels.</summary>
        protected override double CalculateActualInterval(double availableSize, double maxIntervalSize, double minIntervalCount, double maxIntervalCount)
        {
            double range = ClipMaximum - ClipMinimum, unit = Math.Pow(10, Wording.Magnitude(range) - 2);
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
                Title = $"{plainTitle ??= Title} {(origin > 0 ? '−' : '+')} {Wording.ToPlace(Math.Abs(origin), place)}";
            }
        }

        private double Room(double step) =>
            IsVertical() ? 30 : Math.Max(44, 16 + Math.Max(TextMetrics.Width(Label(ClipMinimum - origin, step), FontSize), TextMetrics.Width(Label(ClipMaximum - origin, step), FontSize)));
    }
}
