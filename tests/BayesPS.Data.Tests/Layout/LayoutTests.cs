namespace BayesPS.Data.Tests;

public sealed class LayoutTests
{
    private const string Parts = "Part=1,2 Length=12.5,-3.25";
    private const string Sites = "Site=a,b,c N=1,2,4";

    [Theory]
    [InlineData("Part,Length\r1,12.5\r2,-3.25", Parts)]
    [InlineData("Part,Length\r\r\n1,12.5\r\r\n2,-3.25\r\r\n\u001A", Parts)]
    [InlineData("Part;Length\n1;12,5\n2;-3,25\n", Parts)]
    [InlineData("Part | Length\n1 | 12.5\n2 | -3.25\n", Parts)]
    [InlineData("| Part | Length |\n|---|---:|\n| 1 | 12.5 |\n| 2 | -3.25 |\n", Parts)]
    [InlineData("Part, Length\n1, 12.5\n2, -3.25\n", Parts)]
    [InlineData("Part,Length\n1,\"12,5\"\n2,\"-3,25\"\n", Parts)]
    [InlineData("Part\t\tLength\n1\t12.5\n2 \t -3.25\n", Parts)]
    [InlineData("\nPart Length\n---- ------\n   1   12,5\n   2  -3,25\n", Parts)]
    [InlineData("\"sep=;\"\nPart;Length\n1;12.5\n2;-3.25\n", Parts)]
    [InlineData("Shafts, week 12\nPart;Length\n1;12,5\n2;-3,25\n", Parts)]
    [InlineData("Shafts, week 12\nPart,Length\n1,12.5\n2,-3.25\n", Parts)]
    [InlineData("Shafts measured in week 12\nPart Length\n1 12.5\n2 -3.25\n", Parts)]
    [InlineData("Operator,Ann\nDate,2024-03-01\n\nPart,Length\n1,12.5\n2,-3.25\n", Parts)]
    [InlineData(",,,\n,Shafts,,\n,Part,Length,\n,1,12.5,\n,,,\n,2,-3.25,\n", Parts)]
    [InlineData("Part,Length\n1,12.5,\n2,-3.25,\n", Parts)]
    [InlineData("# a \"note\n#\nPart,Length\n# first, by hand\n1,12.5\n2,-3.25\n#  Elapsed: 1 s\n", Parts)]
    [InlineData("# Part Length\n1 12.5\n2 -3.25\n", Parts)]
    [InlineData("Part,Length\n1,12.5\n\uFEFFPart,Length\n2,-3.25\n", Parts)]
    [InlineData("#,Length\n1,12.5\n2,3\n", "#=1,2 Length=12.5,3")]
    [InlineData("% cover,Site\n1,a\n2,b\n", "% cover=1,2 Site=a,b")]
    [InlineData("Id,Length\n#1,12.5\n#2,3\n", "Id=#1,#2 Length=12.5,3")]
    [InlineData("A,B\n#N/A,1\n2,#DIV/0!\n", "A=,2 B=1,")]
    [InlineData("Pipe,N\n5\" steel,1\n6\" iron,2\n", "Pipe=5\" steel,6\" iron N=1,2")]
    [InlineData("Note,\"Length\n(mm)\"\n\"a\n\"\"b\"\"\",1\n", "Note=a\n\"b\" Length (mm)=1")]
    [InlineData("\"x\"\n\"1\" 2.5\n\"2\" 3.5\n", "RowName=1,2 x=2.5,3.5")]
    [InlineData("A\tB\nr1\t1\t2\nr2\t3\t4\n", "RowName=r1,r2 A=1,3 B=2,4")]
    [InlineData("A\tB\n1\t1\t2\n2\t3\t4\n", "RowName=1,2 A=1,3 B=2,4")]
    [InlineData(",0,1\n0,1.5,2\n1,3,7\n", "RowName=0,1 0=1.5,3 1=2,7")]
    [InlineData("Site,2019,2020\na,1,5\nb,3,9\n", "Site=a,b 2019=1,3 2020=5,9")]
    [InlineData("Dec (°) Inc (°)\n12.4° 48.2°\n355 55\n", "Dec (°)=12.4,355 Inc (°)=48.2,55")]
    [InlineData("Site name     Dec   Inc\nNorth Ridge  12.4  48.2\nCove               55.9\nOld Mill    355.0  61.0\n",
        "Site name=North Ridge,Cove,Old Mill Dec=12.4,,355 Inc=48.2,55.9,61")]
    [InlineData("12.5\n\n3\n", "Value=12.5,3")]
    [InlineData("NA\n12.5\n3\n", "Value=,12.5,3")]
    [InlineData("# measurements\n12.5\n3\n", "Value=12.5,3")]
    [InlineData("12,5\n3\n4,25\n", "Value=12.5,3,4.25")]
    [InlineData("Length\n12,5\n13,25\n", "Length=12.5,13.25")]
    [InlineData("Length in mm\n1 204,5\n13,25\n", "Length in mm=1204.5,13.25")]
    [InlineData("Length\n1,204.5\n13.25\n", "Length=1204.5,13.25")]
    [InlineData("Shaft data\nLength\n1.5\n2.5\n", "Length=1.5,2.5")]
    [InlineData("Length\nbroken\n1.5\n2.5\n", "Length=broken,1.5,2.5")]
    [InlineData("Name,Length\na,broken\nb,1.5\nc,2.5\n", "Name=a,b,c Length=broken,1.5,2.5")]
    [InlineData("1.5, 2.5, 3.5, 4.5\n", "Value=1.5,2.5,3.5,4.5")]
    [InlineData("1.5/2.5/3.5/4.5\n", "Value=1.5,2.5,3.5,4.5")]
    [InlineData("120 450\n130 460\n", "Column1=120,130 Column2=450,460")]
    [InlineData("12,5;3,5\n1,5;2,5\n", "Column1=12.5,1.5 Column2=3.5,2.5")]
    [InlineData("12,5 3,5\n1,5 2,5\n", "Column1=12.5,1.5 Column2=3.5,2.5")]
    [InlineData("120,-45\n130,50\n", "Column1=120,130 Column2=-45,50")]
    [InlineData("Site 4 directions\n1.5 2\n3.5 4\n", "Column1=1.5,3.5 Column2=2,4")]
    [InlineData("a,1.5\nb,2.5\n", "Column1=a,b Column2=1.5,2.5")]
    [InlineData("Species\nAcer rubrum\nPinus taeda\n", "Species=Acer rubrum,Pinus taeda")]
    [InlineData("oak\nash\noak\n", "Value=oak,ash,oak")]
    [InlineData("sp1\nsp2\nsp30\n", "Value=sp1,sp2,sp30")]
    [InlineData("Site\nPlot 1\nPlot 2\n", "Site=Plot 1,Plot 2")]
    [InlineData("Report\nLow|Mid\nMid|High\nLow\n", "Report=Low|Mid,Mid|High,Low")]
    [InlineData("Report\n1|2\n2|3\n1\n", "Report=1|2,2|3,1")]
    [InlineData("Report,Count\nLow|Mid,3\nMid|High,4\n", "Report=Low|Mid,Mid|High Count=3,4")]
    [InlineData("Date\n1/2/2020\n3/4/2020\n", "Date=1/2/2020,3/4/2020")]
    [InlineData("Word,N\nthe,9\nof,5\ntotal,3\nsum,2\nyew,1\n", "Word=the,of,total,sum,yew N=9,5,3,2,1")]
    [InlineData("Name,N\nAnn,9\nBo,5\nMax,3\n", "Name=Ann,Bo,Max N=9,5,3")]
    [InlineData("Run of 2015\n/\n1.5\n2.5\n/\n2 values\n", "Value=1.5,2.5")]
    [InlineData("2015\n/ start\n1 2 3\n4 5\n/\n", "Value=1,2,3,4,5")]
    [InlineData("tab\tsites\t\nsite\tdec\tinc\na\t1\t\n", "site=a dec=1 inc=")]
    [InlineData("[{\"Part\":1,\"Length\":12.5},\n{\"Length\":\"-3.25\",\"Part\":2}]", Parts)]
    [InlineData("{\"Part\":1,\"Length\":12.5}\n\n{\"Part\":2,\"Length\":-3.25}\n", Parts)]
    [InlineData("{\"n\":2,\"rows\":[{\"Part\":1,\"Length\":12.5},{\"Part\":2,\"Length\":-3.25}]}", Parts)]
    [InlineData("{\"Part\":[1,2],\"Length\":[12.5,-3.25]}", Parts)]
    [InlineData("[1.5,null,NaN,2]", "Value=1.5,,,2")]
    [InlineData("[{\"A\":1},{\"B\":true}]", "A=1, B=,True")]
    [InlineData("[2024 survey]\nPart,Length\n1,12.5\n2,-3.25\n", Parts)]
    [InlineData("// exported\n{\"Part\":1,\"Length\":12.5}\n# more\n{\"Part\":2,\"Length\":-3.25}\n", Parts)]
    [InlineData("```json\n[1.5,2]\n```\n", "Value=1.5,2")]
    [InlineData("N\ninf\n1\n2\n3\n4\n", "N=Infinity,1,2,3,4")]
    [InlineData("A,B\n1,2\n/,3\n4,5\n", "A=1,/,4 B=2,3,5")]
    [InlineData("Title: shafts\nUnits: mm\n\n12.5\n13.5\n", "Value=12.5,13.5")]
    [InlineData("Shafts\n/\n12.5/13.2/14\n15/16.5\n/\n", "Value=12.5,13.2,14,15,16.5")]
    [InlineData("Part,Length\n", "")]
    [InlineData("", "")]
    public void Reads_unaided_and_without_warning(string text, string expected)
    {
        var reading = new Reading(text);
        Assert.Equal(expected, reading.Summary);
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("Site,N\na,1\nb,2\nc,4\nTotal,7\n", Sites, 5)]
    [InlineData("Site,N\na,1\nb,2\nc,4\n\nTOTAL:,9\nMean,2.33\n", Sites, 6)]
    [InlineData("Site,N\na,1\nb,2\nSubtotal,3\nc,4\nGrand Total,7\n", Sites, 4)]
    [InlineData("Site,N\na,1\nb,2\nc,4\n,7\n", Sites, 5)]
    [InlineData("Site,N\na,1\nb,2\nc,4\n\nSource: our lab, 2015\n", Sites, 6)]
    [InlineData("Site,N\na,1\nb,2\nc,4\nMeasured twice\n", Sites, 5)]
    [InlineData("Site N\na 1\nb 2\nc 4\nMeasured twice by the lab\n", Sites, 5)]
    [InlineData("Part;Length\n1;12,5\n2;-3,25\nSumme;9,25\n", Parts, 4)]
    [InlineData("Part,Length\n1,12.5\n2,-3.25\nEnd of report,\n", Parts, 4)]
    [InlineData("Part,Length\n,mm\n1,12.5\n2,-3.25\n", Parts, 2)]
    [InlineData("Part,Length\n1,12.5\n#9,99\n2,-3.25\n", Parts, 3)]
    [InlineData("N\n1\n2\n4\n5\n12\n", "N=1,2,4,5,12", 6)]
    [InlineData("N,Note\n1,a\n2\n3,c\n", "N=1,2,3 Note=a,,c", 3)]
    [InlineData("2\n1.5 2\n3.5 4\n", "Column1=1.5,3.5 Column2=2,4", 1)]
    [InlineData("1,oops\n2,3.5\n3,4.5\n", "1=2,3 oops=3.5,4.5", 1)]
    [InlineData("elm\noak\nash\noak\n", "elm=oak,ash,oak", 1)]
    [InlineData("Site;N\na;12\nb;1.500\n", "Site=a,b N=12,1.5", 3)]
    [InlineData("7\n8\n/\n1.5\n2.5\n/\n", "Value=1.5,2.5", 3)]
    [InlineData("x y\n3 1.5 2\n7 2.5 3\n", "Column1=3,7 Column2=1.5,2.5 Column3=2,3", 1)]
    [InlineData("Site,N\na,1\nTotal,1\n", "Site=a N=1", 3)]
    [InlineData("Site,N\na,1\nb,2\nc,4\nAll,7\n", "Site=a,b,c,All N=1,2,4,7", 5)]
    [InlineData("Site,N\na,1\nb,2\ntotal,9\n", "Site=a,b,total N=1,2,9", 4)]
    [InlineData("/\n1.5\n2.5\n", "Value=1.5,2.5", 1)]
    public void Warns_of_a_row_left_out_or_in_doubt(string text, string expected, int line)
    {
        var reading = new Reading(text);
        Assert.Equal(expected, reading.Summary);
        Assert.StartsWith($"Line {line} of", Assert.Single(reading.Warnings));
    }

    [Theory]
    [InlineData("A,B\n1,2\n3,4,5\n6,7\n", "RaggedRow", "Line 3 of")]
    [InlineData("A,B\n1,2\n3\n6,7\n", "RaggedRow", "Line 3 of")]
    [InlineData("A,B\n1,2\n6,7\n3", "RaggedRow", "Line 4 of")]
    [InlineData("A,B,C\na,1,2\nb,3\nc,4,5\n", "RaggedRow", "Line 3 of")]
    [InlineData("A,B\n\"x\ny\",2\n\nz,4,5\nw,7\n", "RaggedRow", "Line 5 of")]
    [InlineData("Id,Length\n1,12,5\n2,13,25\n", "RaggedRow", "Line 2 of")]
    [InlineData("Id,Length\na,12,5\nb,13,25\n", "RaggedRow", "Line 2 of")]
    [InlineData("1.5 2\n3.5\n4.5 6\n", "RaggedRow", "Line 2 of")]
    [InlineData("A,B\n1,2\n\"x,4\n6,7\n", "UnclosedQuote", "Line 3 of")]
    [InlineData("A,B\n\"x,1\n\"y\",2\n\"z\",3\n", "UnclosedQuote", "Line 2 of")]
    [InlineData("12,5\n13,25\n", "AmbiguousDelimiter", "-Culture")]
    [InlineData("A,B\n1,\"1,234\"\n2,\"2,345\"\n", "AmbiguousNumber", "Line 2 of")]
    [InlineData("tab\tsites\na\tb\n1\t2\n>>>>>>>>>>\ntab\tages\nc\n3\n", "TableNotChosen", "sites, ages")]
    [InlineData("/\n1\n/\n2\n/\n", "TableNotChosen", "-Table")]
    [InlineData("{\"A\":1}\n{\"A\":2}\n{\"A\":\n", "InvalidJson", "Line 3 of")]
    [InlineData("<!DOCTYPE html>\n<html>", "UnsupportedFormat", "HTML")]
    public void Refuses_with_the_cause(string text, string errorId, string mention) =>
        Assert.Contains(mention, Reading.Refusal(errorId, () => new Reading(text).Summary).Message);

    [Fact]
    public void Options_override_the_guesses()
    {
        Assert.Equal("Column1=12,13 Column2=5,25", new Reading("12,5\n13,25\n", new() { Delimiter = ',' }).Summary);
        Assert.Equal("Value=12.5,13.25", new Reading("12,5\n13,25\n", new() { Culture = new("de-DE") }).Summary);
        Assert.Equal("A=1,3 B=2,4", new Reading("1:2\n3:4\n", new() { Delimiter = ':', Names = ["A", "B"] }).Summary);
        Assert.Equal("A=1 B=2", new Reading("x,y\n1,2\n", new() { Names = ["A", "B"] }).Summary);
        Assert.Equal("10=1.5 20=2", new Reading("10,20\n1.5,2\n", new() { HasHeader = true }).Summary);
        Assert.Equal("Value=elm,oak", new Reading("elm\noak\n", new() { HasHeader = false }).Summary);
        Assert.Equal("B=3", new Reading("A\n1\nB\n3\n", new() { Skip = 2 }).Summary);
        Assert.Equal("c=3",
            new Reading("tab\tsites\na\tb\n1\t2\n>>>>>>>>>>\ntab\tages\nc\n3\n", new() { Table = "Ages" }).Summary);
        Reading.Refusal("HeaderMismatch", () => new Reading("1;2\n", new() { Names = ["A"] }));
    }

    [Fact]
    public void Repeated_names_are_told_apart_with_a_warning()
    {
        var reading = new Reading("A,A\n1,2\n");
        Assert.Equal("A=1 A_2=2", reading.Summary);
        Assert.Single(reading.Warnings);
    }
}
