using BayesPS.Engine.Spatial;
using OxyPlot;
using OxyPlot.Series;

namespace BayesPS.Reporting;

/// <summary>A dot at each place, coloured by the mean of the rows there.</summary>
/// <param name="weights">How much each row counts in that mean, such as its trials. By default, all alike.</param>
internal sealed class DotMap(MapFrame frame, MapPlaces places, double[]? weights = null) : ThematicMap
{
    private const int MaxOutlinedDots = 600;

    protected override Chart Draw(string title, Colouring colouring, double[] values, List<string> notes)
    {
        int[] rows = [.. Enumerable.Range(0, places.Count).Where(row => Colouring.IsDrawable(values[row]))];
        int[][] rowsOfPlace =
        [
            .. rows.Where(row => Weight(row) > 0)
                .GroupBy(row => (places.X[row], places.Y[row]))
                .Select(place => place.ToArray()),
        ];
        int[][] inFrame = Array.FindAll(rowsOfPlace, place => frame.Extent.Contains(At(place).X, At(place).Y));
        var clusters = Thinning.Gather(inFrame, At, _ => 0);
        ScatterPoint[] dots = [.. clusters.Select(close => Pool([.. close.SelectMany(place => place)], values))];
        var land = frame.Borders?.Around(MapBorders.DarkLine, (_, _, _) => { });
        var spanning = colouring.Spanning(dots.Select(dot => dot.Value));
        var chart = frame.NewChart(title, spanning, land);
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 1.15 * Thinning.Radius(dots.Length),
            MarkerStroke = OxyColor.FromAColor(110, Theme.Ink),
            MarkerStrokeThickness = dots.Length > MaxOutlinedDots ? 0 : 0.5,
        };
        series.Points.AddRange(dots);
        chart.Model.Series.Add(series);
        if (Array.Exists(inFrame, place => place.Length > 1))
        {
            notes.Add("Rows at one place are averaged.");
        }

        if (dots.Length < inFrame.Length)
        {
            string pooled = Wording.Whole(inFrame.Length);
            notes.Add($"Close sites are pooled: {pooled} are drawn as {Wording.Whole(dots.Length)} dots.");
        }

        if (inFrame.Length < rowsOfPlace.Length)
        {
            string beyond = Wording.Count(rowsOfPlace.Length - inFrame.Length, "place");
            notes.Add($"The map leaves out {beyond} beyond its edge.");
        }

        return chart;
    }

    private double Weight(int row) => weights?[row] ?? 1;

    private DataPoint At(int[] rows) => new(places.X[rows[0]], places.Y[rows[0]]);

    private ScatterPoint Pool(int[] rows, double[] values) =>
        new(At(rows).X, At(rows).Y, value: rows.Sum(row => Weight(row) * values[row]) / rows.Sum(Weight));
}
