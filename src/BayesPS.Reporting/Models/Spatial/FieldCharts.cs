using BayesPS.Engine.Spatial;
using MathNet.Numerics.Distributions;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>The pictures of a spatial fit's latent field.</summary>
internal static class FieldCharts
{
    private const double NegligibleCorrelation = 0.05;

    /// <summary>The distance at which the correlation has fallen to 5%.</summary>
    public static double PracticalRange(SglmmResult fit) => DistanceAt(fit, NegligibleCorrelation);

    /// <summary>The distance at which the correlation has a given value, found by bisection.</summary>
    public static double DistanceAt(SglmmResult fit, double correlation)
    {
        double near = 0;
        double far = 8 * fit.Parameters.Range;
        for (int step = 0; step < 50; step++)
        {
            double middle = (near + far) / 2;
            if (fit.Correlation([middle])[0] > correlation)
            {
                near = middle;
            }
            else
            {
                far = middle;
            }
        }

        return far;
    }

    /// <param name="span">The distance across the survey; the curve need go no farther.</param>
    public static Chart Correlation(SglmmResult fit, Interval range, double span, string units)
    {
        double reach = Math.Min(span, 2 * PracticalRange(fit));
        double[] distances = [.. Enumerable.Range(0, 151).Select(step => reach * step / 150)];
        string band = range.HasBounds
            ? $" The band spans the {Wording.Level(fit.Options.Level)} interval of the range."
            : " The data set no upper limit to the range.";
        var across = Scales.Linear($"Distance ({units})", 0, reach);
        var chart = new Chart("Spatial correlation", across, Scales.Linear("Correlation", 0, 1.03))
        {
            Caption = range.Estimate is null
                ? "The field has no variance, so this curve is not determined by the data."
                : $"The fitted Matérn correlation, of smoothness {Wording.Number(fit.Parameters.Smoothness, 2)}.{band}",
        };
        if (range is { Lower: { } lower, Upper: { } upper })
        {
            chart.Band(distances.Zip(At(Math.Max(lower, 1e-9 * reach)), At(upper)), Theme.Main);
        }

        var curve = distances.Zip(fit.Correlation(distances), (x, y) => new DataPoint(x, y));
        chart.Line(curve, Theme.Main);
        return chart;

        double[] At(double other) => (fit with { Parameters = fit.Parameters with { Range = other } })
            .Correlation(distances);
    }

    public static Chart Quantiles(double[] whitened)
    {
        int count = whitened.Length;
        double Quantile(int rank) => Normal.InvCDF(0, 1, (rank + 0.5) / count);
        DataPoint[] points = [.. whitened.Order().Select((value, rank) => new DataPoint(Quantile(rank), value))];
        DataPoint[] shown = [.. Thinning.Gather(points, point => point, _ => 0).Select(cell => cell[0])];
        var chart = new Chart(
            "Q–Q plot of the latent field", Scales.Linear("Normal quantile"), Scales.Linear("Decorrelated field"))
        {
            Caption = "A check of the model: the latent values at the sites, standardised and with their correlation "
                + "removed. If the model holds, the points follow the line and lie mostly within the 95% band."
                + (shown.Length < count
                    ? $" Of {Wording.Whole(count)} points, {Wording.Whole(shown.Length)} are drawn; "
                        + "the others lie under these."
                    : ""),
        };

        // The sample quantile at p has variance p(1 − p)/(n φ(z)²).
        double HalfWidth(double z) =>
            1.96 * Math.Sqrt(Normal.CDF(0, 1, z) * Normal.CDF(0, 1, -z) / count) / Normal.PDF(0, 1, z);
        double end = points[^1].X;
        var band = Enumerable.Range(-40, 81).Select(step => end * step / 40).Select(z => (Z: z, Half: HalfWidth(z)));
        chart.Band(band.Select(edge => (edge.Z, edge.Z - edge.Half, edge.Z + edge.Half)), Theme.Faint);
        chart.Line([new(-end, -end), new(end, end)], Theme.Muted, thickness: 1);
        chart.Points(shown, Theme.Main, radius: 0.6 * Thinning.Radius(count));
        return chart;
    }
}
