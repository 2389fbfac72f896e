using System.Xml.Linq;
using BayesPS.Engine.Directional;
using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class PolarMapTests
{
    [Theory]
    [InlineData(70, 0, 0, 1)]
    [InlineData(70, 90, 1, 0)]
    [InlineData(-70, 0, 0, -1)]
    [InlineData(-70, 90, 1, 0)]
    public void Each_hemisphere_is_seen_from_outside_the_globe(double latitude, double longitude, int right, int down)
    {
        var centre = SymbolAt(Direction.FromAngles(0, 90 * Math.Sign(latitude)));
        var symbol = SymbolAt(Direction.FromAngles(longitude, latitude));
        Assert.Equal(right, Math.Sign(Math.Round(symbol.X - centre.X)));
        Assert.Equal(down, Math.Sign(Math.Round(symbol.Y - centre.Y)));

        static (double X, double Y) SymbolAt(Direction place)
        {
            var map = PolarMap.Holding("Poles", [place], []);
            map.AddSets([(null, [place])]);
            var circle = Assert.Single(Elements(Svg(map.Chart), "circle"));
            return (circle.Number("cx"), circle.Number("cy"));
        }
    }

    [Theory]
    [InlineData(5, "60°N", "45°N")]
    [InlineData(40, "30°N", "15°N")]
    public void The_map_reaches_just_past_the_cone(double cone, string rim, string beyond)
    {
        var mean = Direction.FromAngles(200, 75);
        string[] texts = Texts(Svg(PolarMap.Holding("Poles", [mean], [new(0, mean, cone, null)]).Chart));
        Assert.Contains(rim, texts);
        Assert.DoesNotContain(beyond, texts);
    }

    [Fact]
    public void Means_are_larger_than_their_data_and_close_ones_keep_their_names_apart()
    {
        string[] names = ["Upper", "Lower", "<b>Dyke</b>"];
        var mean = Direction.FromAngles(200, 75);
        var map = PolarMap.Holding("Poles", [mean], []);
        map.AddSets([(null, [Direction.FromAngles(20, 75)])]);
        map.AddMeans(names.Select(name => new PlottedMean(0, mean, 3, name)));
        string svg = Svg(map.Chart);

        double[] radii = [.. Elements(svg, "circle").Select(circle => circle.Number("r"))];
        Assert.All(radii[1..], radius => Assert.True(radius > radii[0]));
        var labels = Elements(svg, "text").Where(text => names.Contains(text.Value));
        Assert.Equal(3, labels.DistinctBy(text => string.Concat(text.Attributes().Where(IsPosition))).Count());

        static bool IsPosition(XAttribute attribute) => attribute.Name.LocalName is "x" or "y" or "transform";
    }
}
