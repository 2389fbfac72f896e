namespace BayesPS.Data.Tests;

public class AngleTests
{
    [Theory]
    [InlineData("12°30′S", "Latitude", -12.5)]
    [InlineData("12° 30' 36\" n", "Latitude", 12.51)]
    [InlineData("12°30'36''s", "Latitude", -12.51)]
    [InlineData("S 12 30.6", "Latitude", -12.51)]
    [InlineData("12:30:36 South", "Latitude", -12.51)]
    [InlineData("12d30m36s", "Latitude", 12.51)]
    [InlineData("12d30m36sS", "Latitude", -12.51)]
    [InlineData("12,5°S", "Latitude", -12.5)]
    [InlineData("−0°30′", "Latitude", -0.5)]
    [InlineData("031.5W", "Longitude", -31.5)]
    [InlineData("31.5E", "Longitude", 31.5)]
    [InlineData("5°W", "Azimuth", -5)]
    [InlineData("N30W", "Azimuth", 330)]
    [InlineData("S 45° E", "Azimuth", 135)]
    [InlineData("S10W", "Azimuth", 190)]
    [InlineData("-45°15′", "Plain", -45.25)]
    public void An_angle_is_read_as_people_write_it(string text, string kind, double degrees) =>
        Assert.Equal(degrees, Read(Piped(text, "1.5"), Enum.Parse<AngleKind>(kind))[0], 12);

    [Theory]
    [InlineData("12°60′S", "Latitude")]
    [InlineData("12.5°30′", "Latitude")]
    [InlineData("-12°S", "Latitude")]
    [InlineData("31°W", "Latitude")]
    [InlineData("31°O", "Longitude")]
    [InlineData("N120W", "Azimuth")]
    [InlineData("45°N", "Plain")]
    [InlineData("steep", "Plain")]
    public void A_doubtful_angle_is_refused_by_its_row(string text, string kind)
    {
        var fault = Reading.Refusal("NotANumber", () => Read(Piped("1.5", text), Enum.Parse<AngleKind>(kind)));
        Assert.StartsWith("Row 2", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Lat (°S),Id\n12.5,a\n-1,b\n3°N,c", "-12.5 1 3", false)]
    [InlineData("Latitude [deg S],Id\n12.5,a\n1,b", "-12.5 -1", false)]
    [InlineData("South latitude,Id\n12.5,a\n1,b", "-12.5 -1", false)]
    [InlineData("lat_degrees_south,Id\n12.5,a\n1,b", "-12.5 -1", false)]
    [InlineData("Lat (°N),Id\n12.5,a\n-1,b", "12.5 -1", false)]
    [InlineData("Lat (N/S),Id\n12.5,a\n-1,b", "12.5 -1", false)]
    [InlineData("Lat (°S),Id\n-12.5,a\n-1,b", "-12.5 -1", true)]
    [InlineData("Lat,NS\n12.5,S\n1,N", "-12.5 1", false)]
    [InlineData("lat_s,lat_n\n12.5,13\n1,2", "12.5 1", false)]
    [InlineData("lat_s,Id\n12.5,a\n1,b", "12.5 1", true)]
    public void A_hemisphere_counts_in_the_header_or_in_its_own_column(string file, string degrees, bool warns)
    {
        var table = new Reading(file).Table;
        var column = new AngleColumn(table, table.Names[0], AngleKind.Latitude);
        Assert.Equal(degrees, string.Join(' ', column.Read(table).Select(Invariant)));
        Assert.Equal(warns, column.Warning is not null);

        static string Invariant(double value) => FormattableString.Invariant($"{value}");
    }

    [Theory]
    [InlineData("Lat,Min,Id\n12,30,a\n13,0,b", true)]
    [InlineData("Lat,Lat min,Id\n12,30,a\n13,0,b", true)]
    [InlineData("Lat,Min,Id\n12.5,30,a\n13,0,b", false)]
    [InlineData("Lat,Mineral,Id\n12,30,a\n13,0,b", false)]
    public void Minutes_in_the_next_column_are_told(string text, bool warns) =>
        Assert.Equal(warns, new AngleColumn(new Reading(text).Table, "Lat", AngleKind.Latitude).Warning is not null);

    [Fact]
    public void A_subset_of_rows_reads_as_the_whole_table_does()
    {
        var table = new Reading("Lat (°S),Id\n12.5,a\n-1,b").Table;
        Assert.Equal([1], new AngleColumn(table, "Lat", AngleKind.Latitude).Read(table.Take([1])));
    }

    [Fact]
    public void A_longitudes_header_on_a_latitude_is_refused()
    {
        var table = new Reading("Lon °W,Id\n12.5,a\n1,b").Table;
        Assert.Equal("Lon °W", AngleColumn.Find(table, "Lon")?.Name);
        Reading.Refusal("InvalidHemisphere", () => new AngleColumn(table, "Lon °W", AngleKind.Latitude));
    }

    private static Table Piped(params string[] cells) => Table.Join([.. Reading.Pipe(cells)]);

    private static double[] Read(Table table, AngleKind kind) => new AngleColumn(table, "Value", kind).Read(table);
}
