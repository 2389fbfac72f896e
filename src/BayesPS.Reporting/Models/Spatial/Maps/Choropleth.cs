using BayesPS.Engine.Spatial;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>The regions of an outline, each filled with the colour of its value and named if there is room.</summary>
/// <param name="regions">The region that each value belongs to.</param>
internal sealed class Choropleth(MapFrame frame, int[] regions) : ThematicMap
{
    private const int MaxNamed = 60;
    private const double NameSize = 10;
    private const double MaxNameWidth = 110;

    private Outline Outline => frame.Outline!;

    private MapBorders Borders => frame.Borders!;

    protected override Chart Draw(string title, Colouring colouring, double[] values, List<string> notes)
    {
        double[] valueOfRegion = [.. Outline.Regions.Select(_ => double.NaN)];
        foreach (var (region, value) in regions.Zip(values))
        {
            valueOfRegion[region] = value;
        }

        var spanning = colouring.Spanning(values);
        OxyColor[] fills = Array.ConvertAll(
            valueOfRegion, value => Colouring.IsDrawable(value) ? spanning.ColourOf(value) : MapBorders.Land);
        var chart = frame.NewChart(title, spanning, Borders.Around(spanning.BorderColour, Fill));
        if (fills.Length <= MaxNamed)
        {
            var anchors = Outline.Regions.Select(Polygons.InteriorPoint).ToArray();
            chart.Model.Annotations.Add(new MapLayer((canvas, layer) => Name(canvas, layer, anchors, fills)));
        }

        if (!valueOfRegion.All(Colouring.IsDrawable))
        {
            notes.Add("Grey regions have no value.");
        }

        return chart;

        // Regions without a value go first, so that one which overlaps others does not hide them.
        void Fill(SvgCanvas canvas, MapLayer layer, string land)
        {
            foreach (var (region, value) in valueOfRegion.Index().OrderBy(region => !double.IsNaN(region.Item)))
            {
                string figure = Colouring.IsDrawable(value) ? spanning.Spell(value) : "no value";
                string tooltip = $"{Outline.Regions[region].Name}: {figure}";
                canvas.DrawRegion(Borders.Project(layer, region), fills[region], tooltip);
            }
        }
    }

    /// <summary>A name is left out if it is much wider than its region, or would overlap another.</summary>
    private void Name(SvgCanvas canvas, MapLayer layer, (double X, double Y)[] anchors, OxyColor[] fills)
    {
        var taken = new List<OxyRect>();
        foreach (var (region, anchor) in anchors.Index())
        {
            string name = TextMetrics.Literal(Outline.Regions[region].Name, MaxNameWidth);
            var size = canvas.MeasureText(name, null, NameSize, FontWeights.Normal);
            var centre = layer.Project(anchor);
            var box = new OxyRect(centre.X - (size.Width / 2), centre.Y - (size.Height / 2), size.Width, size.Height);
            double room = Borders.Project(layer, region)
                .Select(ring => ring.Max(point => point.X) - ring.Min(point => point.X))
                .DefaultIfEmpty()
                .Max();
            if (size.Width > 1.25 * room || taken.Exists(other => other.Intersect(box).Width > 0))
            {
                continue;
            }

            taken.Add(box);
            canvas.DrawCentred(centre, name, Colouring.IsDark(fills[region]) ? OxyColors.White : Theme.Ink, NameSize);
        }
    }
}
