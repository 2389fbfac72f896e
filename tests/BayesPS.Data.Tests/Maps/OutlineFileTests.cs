using BayesPS.Data.Maps;

namespace BayesPS.Data.Tests;

public sealed class OutlineFileTests : IDisposable
{
    private const string Triangle = """{"type":"Polygon","coordinates":[[[0,0,9],[4,0,9],[0,3,9],[0,0,9]]]}""";
    private const string Point = """{"type":"Point","coordinates":[1,1]}""";

    private readonly string path = Path.GetTempFileName();
    private readonly List<string> warnings = [];

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData(Triangle)]
    [InlineData($$"""{"type":"Feature","properties":null,"geometry":{{Triangle}}}""")]
    [InlineData($$"""{"type":"GeometryCollection","geometries":[{{Point}},{{Triangle}}]}""")]
    [InlineData($"\u001e{Triangle}\n")]
    public void Each_form_of_GeoJSON_gives_its_polygon(string text) =>
        Assert.Equal([(0, 0), (4, 0), (0, 3), (0, 0)], Assert.Single(Read(text))[0][0]);

    [Fact]
    public void Features_without_an_area_are_counted()
    {
        Assert.Single(Read($"[{Point},{Triangle}]"));
        Assert.Contains("1 of 2 features have no polygon", Assert.Single(warnings));
        Assert.Equal("NoPolygons", Assert.Throws<DataException>(() => Read(Point)).ErrorId);
    }

    [Fact]
    public void Too_many_vertices_are_refused_with_the_limit()
    {
        // The count is checked before any position is read, so short stand-ins will do.
        string ring = string.Join(',', Enumerable.Repeat('0', OutlineFile.MaxVertices + 1));
        var fault = Assert.Throws<DataException>(() => Read($$"""{"type":"Polygon","coordinates":[[{{ring}}]]}"""));
        Assert.Equal("OutlineTooLarge", fault.ErrorId);
        Assert.Contains("Simplify", fault.Message);
    }

    private List<IReadOnlyList<(double X, double Y)[][]>> Read(string text)
    {
        File.WriteAllText(path, text);
        return OutlineFile.Read(path, [], warnings.Add, default).ConvertAll(feature => feature.Polygons);
    }
}
