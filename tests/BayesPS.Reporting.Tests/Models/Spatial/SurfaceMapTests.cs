using System.Buffers.Binary;
using System.IO.Compression;
using BayesPS.Engine.Spatial;
using OxyPlot;
using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class SurfaceMapTests
{
    private static readonly Colouring Shades = new("Rate", Theme.Level) { Limits = (0, 40) };

    // Five columns and four rows, without the cell at (2, 1).
    private static readonly (double X, double Y)[] Cells =
    [
        .. Enumerable.Range(0, 20).Where(cell => cell != 7).Select(cell => ((double)(cell % 5), (double)(cell / 5))),
    ];

    [Fact]
    public void Each_place_shows_the_colour_of_its_own_value()
    {
        var (chart, colourAt) = Draw(Shades);
        foreach (var (x, y) in Cells)
        {
            Assert.Equal(Shades.ColourOf(Value(x, y)), colourAt(x - 0.45, y + 0.45));
            Assert.Equal(Shades.ColourOf(Value(x, y)), colourAt(x + 0.45, y - 0.45));
        }

        Assert.Equal(0, colourAt(2, 1).A);
        Assert.DoesNotContain("line", chart.Caption);
    }

    [Fact]
    public void A_contour_runs_where_the_values_cross_it()
    {
        var (chart, _) = Draw(Shades with { Contour = 27 });
        string ink = $"#{Theme.Ink.R:x2}{Theme.Ink.G:x2}{Theme.Ink.B:x2}";
        var line = Elements(Svg(chart), "path").Single(path => path.Attribute("stroke")?.Value == ink);
        foreach (string vertex in line.Attribute("d")!.Value[1..].Split(' '))
        {
            double[] screen = Array.ConvertAll(vertex.Split(','), System.Xml.XmlConvert.ToDouble);
            double x = chart.Model.DefaultXAxis!.InverseTransform(screen[0]);
            double y = chart.Model.DefaultYAxis!.InverseTransform(screen[1]);
            Assert.Equal(27, Value(x, y), 0.05);
        }
    }

    private static double Value(double x, double y) => x + (10 * y);

    private static (Chart Chart, Func<double, double, OxyColor> ColourAt) Draw(Colouring colouring)
    {
        var places = MapPlaces.Of([.. Cells.Select(cell => cell.X)], [.. Cells.Select(cell => cell.Y)], false);
        var layout = GridLayout.Find(places, cellSize: null)!;
        var map = new SurfaceMap(new(layout.Extent, false, "X", "Y"), layout, coverage: null);
        var chart = map.Draw("Map", colouring, [.. Cells.Select(cell => Value(cell.X, cell.Y))], "");
        var image = Elements(Svg(chart), "image").Single(each => each.Attribute("image-rendering") is not null);
        string link = image.Attributes().Single(attribute => attribute.Name.LocalName == "href").Value;
        byte[] png = Convert.FromBase64String(link.Split(',')[1]);
        int width = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16));
        int height = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(20));

        // The pixels follow the signature, the header chunk and their own chunk's opening.
        byte[] pixels = new byte[height * (1 + (4 * width))];
        using var packed = new ZLibStream(new MemoryStream(png[41..]), CompressionMode.Decompress);
        packed.ReadExactly(pixels);
        return (chart, ColourAt);

        OxyColor ColourAt(double x, double y)
        {
            double across = (chart.Model.DefaultXAxis!.Transform(x) - image.Number("x")) / image.Number("width");
            double down = (chart.Model.DefaultYAxis!.Transform(y) - image.Number("y")) / image.Number("height");
            int start = ((int)(down * height) * (1 + (4 * width))) + 1 + (4 * (int)(across * width));
            return OxyColor.FromArgb(pixels[start + 3], pixels[start], pixels[start + 1], pixels[start + 2]);
        }
    }
}
