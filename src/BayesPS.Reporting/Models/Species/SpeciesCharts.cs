using BayesPS.Engine.Species;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A sample's accumulation curve, with its name if it is drawn beside others.</summary>
internal sealed record AccumulationCurve(
    string? Name, FrequencySpectrum Spectrum, IReadOnlyList<AccumulationPoint> Points);

/// <summary>The pictures of a species fit.</summary>
internal static class SpeciesCharts
{
    /// <summary>One curve beside Chao's extrapolation, or several with their names.</summary>
    public static Chart Accumulation(IReadOnlyList<AccumulationCurve> curves, string level)
    {
        var across = Scales.Whole("Observations", 0, curves.Max(curve => curve.Points[^1].Observations));
        var chart = new Chart("Species accumulation", across, Scales.Whole("Species", 0))
        {
            Caption = "The dot is the sample. Before it, the mean number of species in part of the sample; "
                + $"beyond it, the prediction with its {level} band.",
        };
        foreach (var (index, (name, spectrum, points)) in curves.Index())
        {
            var colour = Theme.Colour(index);
            long sample = spectrum.Observations;
            var ahead = points.Where(point => point.Observations >= sample).ToArray();
            chart.Band(ahead.Select(Edges), colour);
            chart.Line(points.Where(point => point.Observations <= sample).Select(Place), colour, name ?? "Observed");
            chart.Line(ahead.Select(Place), colour, name is null ? "Predicted" : null, dashed: true);
            if (curves.Count == 1)
            {
                var byChao = ahead.Select(point => new DataPoint(
                    point.Observations, spectrum.Species + spectrum.ExtrapolateByChao(point.Observations - sample)));
                chart.Line(byChao, Theme.Contrast, "By Chao1", dashed: true);
            }

            chart.Points(ahead.Take(1).Select(Place), colour, radius: 4, shape: Theme.Shape(index));
        }

        return chart;

        static DataPoint Place(AccumulationPoint point) => new(point.Observations, point.Species);

        static (double, double, double) Edges(AccumulationPoint point) =>
            (point.Observations, point.Lower ?? point.Species, point.Upper ?? point.Species);
    }

    public static Chart Spectrum(IReadOnlyList<SpectrumClass> classes, string level)
    {
        // Past a thousand or so, a class is named by where it begins, and past 24 classes only some are named.
        int step = 1 + (classes.Count / 25);
        string[] names = [.. classes.Select((each, index) => index % step > 0 ? "" : ShortLabel(each))];
        var across = Scales.Names("Times seen", names);
        across.Angle = -60;
        across.FontSize = 11;
        across.MajorGridlineStyle = LineStyle.None;
        int outside = classes.Count(
            each => each.Observed < each.Predicted.Lower || each.Observed > each.Predicted.Upper);
        double highest = classes.Max(each => Math.Max(each.Observed, each.Predicted.Upper));
        var chart = new Chart("Frequency spectrum", across, Scales.Roots("Species (square-root scale)", highest))
        {
            Caption = "A check of fit: the species seen so many times, "
                + $"against fresh samples from the model with {level} intervals.",
        };
        var intervals = classes.Select(
            (each, at) => (Place(at, each.Predicted.Lower), Place(at, each.Predicted.Upper)));
        var predicted = classes.Select((each, at) => Place(at, each.Predicted.Mean));
        var observed = classes.Select((each, at) => Place(at, each.Observed));
        string observedName = $"Observed ({outside} of {classes.Count} outside)";
        chart.Strokes(intervals, OxyColor.FromAColor(90, Theme.Main), thickness: 6);
        chart.Points(predicted, Theme.Main, "Predicted", radius: 3, open: true);
        chart.Points(observed, Theme.Contrast, observedName, radius: 2.6, shape: MarkerType.Diamond);
        return chart;

        static DataPoint Place(int at, double species) => new(at, Math.Sqrt(species));

        static string ShortLabel(SpectrumClass each) =>
            each.Label.Length > 9 && each.MaxFrequency is not null ? $"{each.MinFrequency}–" : each.Label;
    }
}
