using BayesPS.Engine.Mcmc;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A parameter's posterior: a kernel density, or bars for a count that takes few values.</summary>
internal static class DensityChart
{
    /// <summary>
    /// The probability in each tail that may fall outside the axis, so that a long tail does not squeeze the peak.
    /// </summary>
    private const double Tail = 0.0005;

    public static Chart Draw(
        string title, ParameterDraws draws, Interval interval, double level, bool small, PictureOptions options)
    {
        var density = KernelDensity.Of(draws, options.Bandwidth, options.Cancellation);
        double lower = interval.Lower ?? density.Mode;
        double upper = interval.Upper ?? density.Mode;
        double beyond = density.Bandwidth is { } width
            ? (0.6 * (upper - lower)) + (4 * width)
            : double.PositiveInfinity;

        // Very heavy tails are cut sooner still, a little way past a wide interval.
        var whole = Curve(density, Math.Min(Tail, (1 - level) / 4));
        var curve = level < 0.9
            ? whole
            : Array.FindAll(whole, point => point.X >= lower - beyond && point.X <= upper + beyond);
        var chart = NewChart(title, draws.Name, draws.Support, [curve], small);
        chart.Caption = "Posterior distribution. "
            + $"The shaded part is the {Wording.Level(level)} credible interval, and the dashed line is the mode."
            + (options.Bandwidth is { } bandwidth ? $" The kernel's bandwidth is {Wording.Exact(bandwidth)}." : "");
        if (curve.Length == 0)
        {
            MarkConstant(chart, density, Theme.Main, $"Always {Wording.Number(density.Mode, 4)}");
            return chart;
        }

        if (density.Bandwidth is null)
        {
            var outside = curve.Where(point => point.X < lower || point.X > upper);
            var inside = curve.Where(point => point.X >= lower && point.X <= upper);
            chart.Bars(outside.Select(Bar), Theme.Grid);
            chart.Bars(inside.Select(Bar), OxyColor.FromAColor(120, Theme.Main));
        }
        else
        {
            double[] within = [lower, .. curve.Select(point => point.X).Where(x => x > lower && x < upper), upper];
            chart.Band(within.Select(x => (x, 0.0, HeightAt(curve, x))), Theme.Main);
            chart.Line(curve, Theme.Main);
        }

        DataPoint[] modeLine = [new(density.Mode, 0), new(density.Mode, HeightAt(curve, density.Mode))];
        chart.Line(modeLine, Theme.Ink, $"Mode {interval.Round(density.Mode)}", 1.2, dashed: true);
        return chart;

        static (double, double, double) Bar(DataPoint point) => (point.X - 0.42, point.X + 0.42, point.Y);
    }

    public static Chart Overlay(
        string title,
        string parameter,
        IReadOnlyList<(string Label, ParameterDraws Draws)> groups,
        PictureOptions options)
    {
        var densities = groups.Select(group => KernelDensity.Of(group.Draws, options.Bandwidth, options.Cancellation))
            .ToArray();
        DataPoint[][] curves = [.. densities.Select(density => Curve(density, Tail))];
        var support = groups.Count > 0 ? groups[0].Draws.Support : Support.Real;
        var chart = NewChart(title, parameter, support, curves, small: false);
        chart.Caption = "Posterior distributions.";
        foreach (var (index, group) in groups.Index())
        {
            if (curves[index].Length == 0)
            {
                MarkConstant(chart, densities[index], Theme.Colour(index), group.Label);
                continue;
            }

            chart.Line(curves[index], Theme.Colour(index), group.Label, dashed: index >= 4);
            chart.Points(densities[index].Bandwidth is null ? curves[index] : [], Theme.Colour(index), radius: 2.5);
        }

        return chart;
    }

    private static Chart NewChart(string title, string parameter, Support support, DataPoint[][] curves, bool small)
    {
        var points = curves.SelectMany(curve => curve).ToArray();
        bool counts = support == Support.Count && points.Length > 0;
        var across = counts
            ? Scales.Whole(parameter, points.Min(point => point.X) - 0.9, points.Max(point => point.X) + 0.9)
            : Scales.Linear(parameter);
        return new(title, across, Scales.Linear(counts ? "Probability" : "Density", 0)) { IsSmall = small };
    }

    private static void MarkConstant(Chart chart, KernelDensity density, OxyColor colour, string name) =>
        chart.Line([new(density.Mode, 0), new(density.Mode, 1)], colour, name);

    /// <summary>The grid's points, without the probability <paramref name="tail"/> at each end.</summary>
    private static DataPoint[] Curve(KernelDensity density, double tail)
    {
        double total = density.Densities.Sum();
        double below = 0;
        var points = new List<DataPoint>();
        foreach (var (value, height) in density.Values.Zip(density.Densities))
        {
            below += height;
            if (below >= tail * total && below - height <= (1 - tail) * total)
            {
                points.Add(new(value, height));
            }
        }

        return [.. points];
    }

    private static double HeightAt(DataPoint[] curve, double x)
    {
        int next = Array.FindIndex(curve, point => point.X >= x);
        if (next <= 0)
        {
            return next == 0 ? curve[0].Y : curve[^1].Y;
        }

        var left = curve[next - 1];
        var right = curve[next];
        return double.Lerp(left.Y, right.Y, (x - left.X) / (right.X - left.X));
    }
}
