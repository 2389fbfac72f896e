using BayesPS.Engine.Species;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>The pictures of a species fit.</summary>
internal static class SpeciesCharts
{
    /// <summary>One curve, or several with their names.</summary>
    public static Chart Accumulation(IReadOnlyList<(string? Name, long Sample, IReadOnlyList<AccumulationPoint> Points)> curves, string level)
    {
        var chart = new Chart("Species accumulation", Scales.Whole("Observations", 0, curves.Max(curve => curve.Points[^1].Observations)), Scales.Whole("Species", 0))
        {
            Caption = $"The dot is the sample. Before it, the mean number of species in part of the sample; beyond it, the prediction with its {level} band.",
        };
        foreach (var (index, (name, sample, points)) in curves.Index())
        {
            var colour = Theme.Colour(index);
            var ahead = points.Where(point => point.Observations >= sample).ToArray();
            chart.Band(ahead.Select(point => ((double)point.Observations, point.Lower ?? point.Species, point.Upper ?? point.Species)), colour);
            chart.Line(points.Where(point => point.Observations <= sample).Select(Place), colour, name ?? "Observed");
            chart.Line(ahead.Select(Place), colour, name is null ? "Predicted" : null, dashed: true);
            chart.Points(ahead.Take(1).Select(Place), colour, radius: 4, shape: Theme.Shape(index));
        }

        return chart;

        static DataPoint Place(AccumulationPoint point) => new(point.Observations, point.Species);
    }

    public static Chart Spectrum(IReadOnlyList<SpectrumClass> classes, string level)
    {
        // Past a thousand or so, a class is named by where it begins, and past 24 classes only some are named.
        int step = 1 + (classes.Count / 25);
        var across = Scales.Names("Times seen", [.. classes.Select((each, index) => index % step > 0 ? "" : each.Label.Length > 9 && each.MaxFrequency is not null ? $"{each.MinFrequency}–" : each.Label)]);
        (across.Angle, across.FontSize, across.MajorGridlineStyle) = (-60, 11, LineStyle.None);
        int outside = classes.Count(each => each.Observed < each.Predicted.Lower || each.Observed > each.Predicted.Upper);
        var chart = new Chart("Frequency spectrum", across, Scales.Roots("Species (square-root scale)", classes.Max(each => Math.Max(each.Observed, each.Predicted.Upper))))
        {
            Caption = $"A check of fit: the species seen so many times, against fresh samples from the model with {level} intervals.",
        };
        chart.Strokes(classes.Select((each, at) => (Place(at, each.Predicted.Lower), Place(at, each.Predicted.Upper))), OxyColor.FromAColor(90, Theme.Main), thickness: 6);
        chart.Points(classes.Select((each, at) => Place(at, each.Predicted.Mean)), Theme.Main, "Predicted", radius: 3, open: true);
        chart.Points(classes.Select((each, at) => Place(at, each.Observed)), Theme.Contrast, $"Observed ({outside} of {classes.Count} outside)", radius: 2.6, shape: MarkerType.Diamond);
        return chart;

        static DataPoint Place(int at, double species) => new(at, Math.Sqrt(species));
    }
}
