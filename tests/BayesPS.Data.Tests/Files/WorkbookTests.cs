namespace BayesPS.Data.Tests;

public sealed class WorkbookTests
{
    private const string Styles =
        "<numFmts><numFmt numFmtId='164' formatCode='[$-409]d\\-mmm'/><numFmt numFmtId='165' formatCode='[h]:mm'/>"
        + "<numFmt numFmtId='166' formatCode='[Red]&quot;day &quot;0.0'/></numFmts>"
        + "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/>"
        + "<xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/></cellXfs>";

    private static readonly object?[][] Weights = [["W"], [1.0], [2.0]];

    [Fact]
    public void A_first_sheet_of_text_is_a_table()
    {
        object?[][] sightings = [["Site", "Species"], ["N", "oak"], ["S", "ash"]];
        var reading = new Reading(Spreadsheet.Xlsx(("Seen", sightings), ("Codes", Weights)));
        Assert.Equal("Site=N,S Species=oak,ash", reading.Summary);
        Assert.Contains("'Codes'", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void A_cover_of_fields_is_passed_over_with_a_warning()
    {
        object?[][] cover = [["Title", "Oaks"], ["Author", "Lab"], ["Version", "two"]];
        var reading = new Reading(Spreadsheet.Xlsx(("Front", cover), ("Data", Weights)));
        Assert.Equal("W=1,2", reading.Summary);
        Assert.Contains("'Front'", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void The_closest_name_chooses_the_sheet()
    {
        byte[] book = Spreadsheet.Xlsx(("Run1", Weights), ("Run 1", [["W"], [101.0]]), ("Run 2", Weights));
        Assert.Equal("W=101", new Reading(book, new() { Worksheet = "run 1" }).Summary);
        Assert.Contains("'Run 2' was read", Assert.Single(new Reading(book, new() { Worksheet = "Run2" }).Warnings));
        Reading.Refusal("WorksheetNotFound", () => new Reading(book, new() { Worksheet = "Run  1" }));
    }

    [Fact]
    public void Cells_merged_downwards_give_their_value_to_each_row()
    {
        string rows = Spreadsheet.Rows([["G", "W"], [null, "mm"], ["a", 1.0], [null, 2.5], [null, 2.0], ["b", 4.0]]);
        const string ranges = "<mergeCells><mergeCell ref='A1:A2'/><mergeCell ref='A3:A4'/></mergeCells>";
        byte[] book = Spreadsheet.FlatXlsx(rows, ranges);
        var reading = new Reading(book);
        Assert.Equal("G=a,a,,b W=1,2.5,2,4", reading.Summary);
        Assert.Contains(reading.Warnings, warning => warning.StartsWith("Row 4 ", StringComparison.Ordinal));
        Assert.Equal("G=a,,,b W=1,2.5,2,4", new Reading(book, new() { Keep = Kept.MergedCells }).Summary);
    }

    [Fact]
    public void Hidden_rows_are_kept_with_a_warning_or_left_out_on_request()
    {
        string rows = Spreadsheet.Rows([["W"], [1.0], [900.0], [2.0]]).Replace("<row r='3'", "<row r='3' hidden='1'");
        var reading = new Reading(Spreadsheet.FlatXlsx(rows));
        Assert.Equal("W=1,900,2", reading.Summary);
        Assert.Contains("-Omit HiddenRows", Assert.Single(reading.Warnings));
        Assert.Equal("W=1,2", new Reading(Spreadsheet.FlatXlsx(rows), new() { Omit = Omitted.HiddenRows }).Summary);
    }

    [Theory]
    [InlineData("<c s='1'><v>44000</v></c>", "false", "2020-06-18")]
    [InlineData("<c s='1'><v>44000</v></c>", "true", "2024-06-19")]
    [InlineData("<c s='2'><v>44000.75</v></c>", "1", "2024-06-19T18:00:00")]
    [InlineData("<c s='1'><v>59</v></c>", "0", "1900-02-28")]
    [InlineData("<c s='3'><v>1.5</v></c>", "1", "1.12:00:00")]
    [InlineData("<c s='4'><v>1.5</v></c>", "1", "1.5")]
    [InlineData("<c t='d'><v>2024-03-01T00:00:00</v></c>", "1", "2024-03-01")]
    [InlineData("<c t='b'><v>1</v></c>", "0", "True")]
    [InlineData("<c t='s'><v>1</v></c>", "0", "red oak")]
    [InlineData("<c t='str'><f>A1</f><v>a_x000A_b</v></c>", "0", "a\nb")]
    public void Reads_each_type_of_cell(string cell, string from1904, string expected)
    {
        byte[] book = Spreadsheet.FlatXlsx(
            $"<row>{cell}</row>",
            properties: $"<workbookPr date1904='{from1904}'/>",
            styles: Styles,
            strings: "<si><t/></si><si><r><t>red </t></r><r><rPr/><t>oak</t></r><rPh><t>no</t></rPh></si>");
        Assert.Equal(expected, new Reading(book, new() { HasHeader = false }).Table.Columns[0].ToTexts()[0]);
    }

    [Fact]
    public void Formatting_in_the_far_corner_makes_no_rows_or_columns()
    {
        string corner = "<row r='1048576'><c r='XFD1048576' s='1'/></row>";
        byte[] book = Spreadsheet.FlatXlsx(Spreadsheet.Rows(Weights) + corner);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal("W=1,2", new Reading(book).Summary);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void A_late_value_without_a_heading_is_named_by_its_column()
    {
        string rows = Spreadsheet.Rows([["W"], .. Enumerable.Range(1, 300).Select(row => new object[] { row })]);
        byte[] book = Spreadsheet.FlatXlsx(rows + "<row><c><v>1</v></c><c r='AB302'><v>7</v></c></row>");
        Assert.Contains("'7' in column AB", Reading.Refusal("RaggedRow", () => new Reading(book)).Message);
    }

    [Fact]
    public void Warns_of_formulas_without_values()
    {
        byte[] book = Spreadsheet.FlatXlsx(Spreadsheet.Rows(Weights) + "<row><c><f>A2*2</f><v/></c></row>");
        Assert.Contains("formula", Assert.Single(new Reading(book).Warnings));
    }
}
