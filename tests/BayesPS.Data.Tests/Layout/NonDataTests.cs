using static System.FormattableString;

namespace BayesPS.Data.Tests;

/// <summary>Lines that may or may not be data. A slash in a case stands for a line end.</summary>
public sealed class NonDataTests
{
    private const string Weights = "Name,W/a,1/b,2/c,6/";
    private const string Three = "Name=a,b,c W=1,2,6";

    [Theory]
    [InlineData("Name,W/% cover,1/% cover,2/height,6", "Name=% cover,% cover,height W=1,2,6", "-Omit Comments")]
    [InlineData("Name,W/% N,1/% C,2", "Name=% N,% C W=1,2", "with 1 more")]
    [InlineData("# eggs,1/a,2/! x,6", "Column1=# eggs,a,! x Column2=1,2,6", "with 1 more")]
    [InlineData("Name,W/a,1/% N,NA/b,2", "Name=a,% N,b W=1,,2", "-Omit Comments")]
    [InlineData("Species/oak/% bare/ash", "Species=oak,% bare,ash", "-Omit Comments")]
    [InlineData("Species/oak/# north side/ash", "Species=oak,ash", "-Keep Comments")]
    [InlineData(Weights + "# weighed again in March,2024", Three, "-Keep Comments")]
    [InlineData("W/(mm)/1/2", "W=1,2", "-Keep Units")]
    [InlineData("Name,W/\"a,1/b\",2/c,6", "Name=a,1\nb,c W=2,6", "quote")]
    [InlineData("Name,W/red\u00A0oak,1/red oak,2/red \u200Boak,6", "Name=red oak,red oak,red oak W=1,2,6", "1 more")]
    [InlineData(Weights + "Mean,3/SD,2.6/n,3", Three, "with 2 more")]
    [InlineData(Weights + "n,3/mean,3/s.d.,2.6/CV (%),88", Three, "with 3 more")]
    [InlineData(Weights + "Mean weight,3.0", Three, "-Keep Summaries")]
    [InlineData(Weights + "Total,9/Max,6", Three, "with 1 more")]
    [InlineData("W,Name/1,a/2,b/6,c/3,Mean/2.6,SD", "W=1,2,6 Name=a,b,c", "with 1 more")]
    [InlineData(Weights + "Mean,3/SD,2.6/d,10/e,20/Mean,15/SD,7", "Name=a,b,c,d,e W=1,2,6,10,20", "with 3 more")]
    [InlineData("Zone,W/N,1/N,2/Total,3/SE,4/SE,7/Total,11", "Zone=N,N,SE,SE W=1,2,4,7", "with 1 more")]
    [InlineData(Weights + "Mean,3/Spread,5", "Name=a,b,c,Spread W=1,2,6,5", "under the last of them were kept")]
    [InlineData(Weights + "Median,2/d,5", "Name=a,b,c,Median,d W=1,2,6,2,5", "-Omit Summaries")]
    [InlineData(Weights + ",3", "Name=a,b,c, W=1,2,6,3", "summary row")]
    [InlineData("Name,W/,-/a,1/b,2/c,6", Three, "-Keep Units")]
    [InlineData(Weights + "n,3", "Name=a,b,c,n W=1,2,6,3", "-Omit Summaries")]
    [InlineData(Weights + "Media,3/Desv. est.,2.65/n,3", Three, "with 2 more")]
    [InlineData(Weights + ",3/,2.646", Three, "with 1 more")]
    [InlineData(Weights + "SD,2.65", Three, "-Keep Summaries")]
    [InlineData(Weights + "Mean weight,3/Standard deviation,2.65/Number of fish,3", Three, "with 2 more")]
    [InlineData("W/1/2/6//3/2.65", "W=1,2,6", "with 1 more")]
    [InlineData("Name,W/Mean,3/SD,2.65/a,1/b,2/c,6", "Name=Mean,SD,a,b,c W=3,2.65,1,2,6", "rows under it")]
    [InlineData("Name,W/a,1/#b,/c,6", "Name=a,#b,c W=1,,6", "-Omit Comments")]
    [InlineData("Word/#oak/#ash/#oak", "Word=#oak,#ash,#oak", "with 2 more")]
    [InlineData("#oak/#ash/#oak/elm/yew", "Value=#oak,#ash,#oak,elm,yew", "with 2 more")]
    public void Tells_once_what_it_did(string lines, string expected, string mention)
    {
        var reading = Read(lines);
        Assert.Equal(expected, reading.Summary);
        Assert.Contains(mention, Assert.Single(reading.Warnings));
    }

    [Theory]
    [InlineData("W/(12.5)/1/2", "W=(12.5),1,2")]
    [InlineData("(12.5)/1/2", "Value=(12.5),1,2")]
    [InlineData("[12.5]/1/2", "Value=[12.5],1,2")]
    [InlineData("a,<0.5/b,1/c,2", "Column1=a,b,c Column2=<0.5,1,2")]
    [InlineData("%N,%C/1,2/3,4", "%N=1,3 %C=2,4")]
    [InlineData("Lat,Lon/12 30 S,31 0 W/12 31 S,31 5 W", "Lat=12 30 S,12 31 S Lon=31 0 W,31 5 W")]
    [InlineData("Lat,Lon/12 30,31 10/12 31,31 15", "Lat=12 30,12 31 Lon=31 10,31 15")]
    [InlineData("Lat;Lon/12 30 15;31 10 2/12 31 5;31 15 3", "Lat=12 30 15,12 31 5 Lon=31 10 2,31 15 3")]
    [InlineData("Lat\tLon/12 30 S\t31 0 W/12 31 S\t31 5 W", "Lat=12 30 S,12 31 S Lon=31 0 W,31 5 W")]
    [InlineData("W/1/2/3/2/1", "W=1,2,3,2,1")]
    [InlineData("#exported/#v2/Species/oak/ash", "Species=oak,ash")]
    [InlineData("% cover/1/2", "% cover=1,2")]
    [InlineData("#Site,Species/north,oak/south,ash", "Site=north,south Species=oak,ash")]
    [InlineData("Stat,W/Min,1/Mean,2/Max,6", "Stat=Min,Mean,Max W=1,2,6")]
    [InlineData("State,W/ND,1/NE,2/SD,6", "State=ND,NE,SD W=1,2,6")]
    [InlineData("Word,N/of,1/the,5/mean,3/yew,2", "Word=of,the,mean,yew N=1,5,3,2")]
    [InlineData("tab\tsites/site\tnote\tdec/#1\t\"A flow\t1/% 2\tcore 2\"\t2",
        "site=#1,% 2 note=\"A flow,core 2\" dec=1,2")]
    [InlineData("tab delimited\tsites\t4 headers/Names\t/Site\tDec/String\tNumber/site\tdec/s1\t1", "site=s1 dec=1")]
    public void Keeps_data_without_a_warning(string lines, string expected)
    {
        var reading = Read(lines);
        Assert.Equal(expected, reading.Summary);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Observations_are_not_taken_for_statistics_by_chance()
    {
        var random = new Random(1);
        int shortened = 0;
        for (int table = 0; table < 2000; table++)
        {
            double scale = Math.Pow(10, random.Next(3));
            double Draw() => Math.Round(-scale * Math.Log(1 - random.NextDouble()), table % 3);
            string exponent = table % 2 == 0 ? "" : "e-9";
            string[] cells = [.. Enumerable.Range(0, random.Next(4, 30)).Select(_ => Invariant($"{Draw()}{exponent}"))];
            shortened += Table.Join([.. Reading.Pipe(cells)]).RowCount < cells.Length ? 1 : 0;
        }

        // Skewed values are the worst case, since their mean and deviation are both likely observations.
        Assert.InRange(shortened, 0, 1);
    }

    [Theory]
    [InlineData("Species/oak/# north side", "Comments", "", 2)]
    [InlineData(Weights + "# d,4", "", "Comments", 3)]
    [InlineData("W/m/1/2", "Units", "", 3)]
    [InlineData(Weights + "Total,9", "Summaries", "", 4)]
    [InlineData(Weights + "Median,2/d,5/Median,5/e,1", "", "Summaries", 5)]
    [InlineData(Weights + "/Source: lab,", "Notes", "", 4)]
    [InlineData("Species/red\u00A0oak/red oak", "Spaces", "", 2)]
    public void An_override_settles_it(string lines, string keep, string omit, int rows)
    {
        var options = new ReadOptions { Keep = Enum.Parse<Kept>(Or(keep)), Omit = Enum.Parse<Omitted>(Or(omit)) };
        var reading = Read(lines, options);
        Assert.Equal(rows, reading.Table.RowCount);
        Assert.Empty(reading.Warnings);

        static string Or(string flag) => flag.Length > 0 ? flag : "None";
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40_000)]
    public void A_footer_goes_although_only_labels_are_held(int rows)
    {
        string lines = $"Name,W/{string.Concat(Enumerable.Repeat("oak,2/", rows))}Total,{2 * rows}";
        Assert.Equal(rows, Read(lines, new() { Columns = ["Name"] }).Table.RowCount);
    }

    [Fact]
    public void A_given_header_may_start_with_a_mark() =>
        Assert.Equal("% cover=1,2 Site=a,b", Read("% cover,Site/1,a/2,b", new() { HasHeader = true }).Summary);

    private static Reading Read(string lines, ReadOptions? options = null) => new(lines.Replace('/', '\n'), options);
}
