using BayesPS.Engine.Species;
using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>Rarefaction and extrapolation curves, as Chao et al. (2014) draw them.</summary>
internal static class DiversityCharts
{
    public static string Meaning(string quantity) => quantity switch
    {
        CurveResult.Species => "Species richness",
        CurveResult.Shannon => "Shannon diversity",
        CurveResult.Simpson => "Simpson diversity",
        _ => "Sample coverage",
    };

    /// <summary>One quantity against the size of the sample, or against its coverage.</summary>
    /// <param name="curves">Each sample's name, if it needs one, and its points in rising order.</param>
    public static Chart Curves(
        string quantity, IReadOnlyList<(string? Name, CurveResult Curve)> curves, bool byCoverage, string level)
    {
        string title = $"{Meaning(quantity)} by {(byCoverage ? "coverage" : "sample size")}";
        var across = byCoverage ? Scales.Linear("Coverage", 0, 1) : SizeAxis(curves);
        var up = quantity switch
        {
            CurveResult.Coverage => Scales.Linear("Coverage", 0, 1.02),
            CurveResult.Species => Scales.Whole("Species", 0),
            _ => Scales.Whole("Effective species", 0),
        };
        string bands = curves.Any(each => each.Curve.Options.Resamples > 0) ? $", with {level} confidence bands" : "";
        var chart = new Chart(title, across, up)
        {
            Caption = $"The marker is the sample. Solid lines are rarefied and dashed ones extrapolated{bands}.",
        };

        // All the bands go first, so that none covers a line.
        foreach (var (index, (_, curve)) in curves.Index())
        {
            var edges = Points(curve, quantity, byCoverage)
                .Where(point => point.Value.HasBounds)
                .Select(point => (point.X, point.Value.Lower!.Value, point.Value.Upper!.Value));
            chart.Band(edges, Theme.Colour(index));
        }

        foreach (var (index, (name, curve)) in curves.Index())
        {
            var colour = Theme.Colour(index);
            var points = Points(curve, quantity, byCoverage);
            var rarefied = points.Where(point => point.Size <= curve.Observations).ToArray();
            var extrapolated = points.Skip(rarefied.Length - 1).Select(point => point.Place);
            chart.Line(rarefied.Select(point => point.Place), colour, name is null ? "Rarefied" : null);
            chart.Line(extrapolated, colour, name is null ? "Extrapolated" : null, dashed: true);
            chart.Points([rarefied[^1].Place], colour, name, radius: 4, shape: Theme.Shape(index));
        }

        return chart;
    }

    private static Axis SizeAxis(IReadOnlyList<(string? Name, CurveResult Curve)> curves)
    {
        string title = curves.Select(each => each.Curve.Sample.Units is null).Distinct().ToArray() switch
        {
            [true] => "Individuals",
            [false] => "Sampling units",
            _ => "Individuals or sampling units",
        };
        return Scales.Whole(title, 0, curves.Max(each => each.Curve.Points[^1].Size));
    }

    private static Point[] Points(CurveResult curve, string quantity, bool byCoverage) =>
    [
        .. curve.Points.Select((point, index) => new Point(
            point.Size,
            byCoverage ? curve.At(index, CurveResult.Coverage).Estimate!.Value : point.Size,
            Interval.Of(curve.At(index, quantity)))),
    ];

    private readonly record struct Point(double Size, double X, Interval Value)
    {
        public DataPoint Place => new(X, Value.Estimate!.Value);
    }
}
