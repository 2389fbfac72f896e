using System.Text;
using BayesPS.Engine.Spatial;
using OxyPlot;
using OxyPlot.Series;
using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class MapTests
{
    private static Chart Dots(double[] x, double[] y, bool geographic = false) =>
        Dots(MapPlaces.Of(x, y, geographic), [.. x.Select((_, row) => (double)row)], weights: null);

    private static Chart Dots(MapPlaces places, double[] values, double[]? weights) =>
        new DotMap(Frame(places), places, weights).Draw("Map", new("Rate", Theme.Level), values, "");

    private static MapFrame Frame(MapPlaces places) => new(places.Extent, places.Geographic, "X", "Y");

    [Theory]
    [InlineData(10, 3, false, null)]
    [InlineData(2, 9, false, null)]
    [InlineData(10, 3, false, 700.0)]
    [InlineData(4, 2, true, 400.0)]
    public void Both_axes_have_one_scale(double width, double height, bool geographic, double? pictureHeight)
    {
        // About latitude 60°, a degree of longitude is half as long as one of latitude.
        var chart = Dots([0, width], [60 - (height / 2), 60 + (height / 2)], geographic);
        var dots = Elements(new Sheet([chart]) { Height = pictureHeight }.ToSvg(default), "circle")
            .OrderBy(dot => dot.Number("cx"))
            .ToArray();
        double across = (dots[1].Number("cx") - dots[0].Number("cx")) / (width * (geographic ? 0.5 : 1));
        double up = (dots[0].Number("cy") - dots[1].Number("cy")) / height;
        Assert.InRange(across / up, 0.995, 1.005);
    }

    [Fact]
    public void Rows_at_one_place_are_pooled()
    {
        var chart = Dots(MapPlaces.Of([0, 0, 1], [0, 0, 1], false), values: [0.2, 0.6, 0.75], weights: [10, 30, 4]);
        Assert.Equal(
            [0.5, 0.75], chart.Model.Series.OfType<ScatterSeries>().Single().Points.Select(point => point.Value));
    }

    [Fact]
    public void Longitudes_past_the_date_line_are_labelled_as_west() =>
        Assert.Contains("170°W", Texts(Svg(Dots([170, 190], [-5, 5], geographic: true))));

    [Fact]
    public void A_surface_is_blank_beyond_the_sites()
    {
        var sites = MapPlaces.Of([0, 10, 0], [0, 0, 10], false);
        var cells = Frame(sites).GridOver(sites, 2500).Places;
        Assert.InRange(cells.X.Zip(cells.Y, (x, y) => x + y).Max(), 10, 11);
    }

    [Fact]
    public void A_hundred_thousand_sites_stay_under_2_MB()
    {
        var random = new Random(1);
        double[] Coordinates() => [.. Enumerable.Range(0, 100_000).Select(_ => random.NextDouble())];
        var chart = Dots(Coordinates(), Coordinates());
        Assert.InRange(Encoding.UTF8.GetByteCount(Svg(chart)), 100_000, 2_000_000);
        Assert.Contains("100,000 are drawn as", chart.Caption);
    }

    [Fact]
    public void Thinning_keeps_a_lone_point()
    {
        var random = new Random(2);
        DataPoint[] points =
        [
            .. Enumerable.Range(0, 50_000).Select(_ => new DataPoint(random.NextDouble(), random.NextDouble())),
            new(1.2, 1.2),
        ];
        var cells = Thinning.Gather(points, point => point, _ => 0);
        Assert.InRange(cells.Count, 1000, Thinning.MaxPoints);
        Assert.Equal(points.Length, cells.Sum(cell => cell.Length));
        Assert.Contains(cells, cell => cell[0].X == 1.2);
    }
}
