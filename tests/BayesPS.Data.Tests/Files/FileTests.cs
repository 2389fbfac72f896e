using System.IO.Compression;
using System.Text;

namespace BayesPS.Data.Tests;

public sealed class FileTests
{
    internal static readonly byte[] Book = Spreadsheet.Xlsx(
        ("Cover", [["Shafts measured in spring"], ["See the next sheet"]]),
        ("Week 1", [["Shafts"], [], [null, "Part", "Length"], [null, "007", 12.5], [null, "008", "13.25"],
            [null, "009", "#DIV/0!"], [null, "Total", 25.75]]),
        ("Week 2", [["Length"], [1.5], ["broken"], [2.5]]));

    internal static byte[] Encode(string text, int page) =>
        (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)).GetBytes(text);

    internal static byte[] Pack(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    [Theory]
    [InlineData(65001, "長さ")]
    [InlineData(1200, "Länge")]
    [InlineData(1201, "長さ")]
    [InlineData(1252, "Länge")]
    [InlineData(1252, "Größe (µm)")]
    [InlineData(1252, "Elevação")]
    [InlineData(1252, "Temp °C")]
    [InlineData(1252, "Genève Rivière")]
    [InlineData(1252, "España")]
    [InlineData(1252, "Tromsø Ærø")]
    [InlineData(1252, "Volume m³")]
    [InlineData(1252, "Cœur")]
    [InlineData(1252, "Nº")]
    [InlineData(1252, "Ann’s")]
    [InlineData(932, "長さ")]
    [InlineData(932, "身長")]
    [InlineData(932, "データ")]
    [InlineData(932, "測定値")]
    [InlineData(950, "長度")]
    [InlineData(950, "測量值")]
    [InlineData(950, "身高")]
    [InlineData(950, "資料")]
    public void Finds_an_unmarked_encoding(int page, string name)
    {
        var reading = new Reading(Encode($"Id,{name}\n1,2.5\n", page));
        Assert.Equal($"Id=1 {name}=2.5", reading.Summary);
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    public void Follows_a_byte_order_mark(int page) =>
        Assert.Equal("Länge=2.5", new Reading(Encode("\uFEFF\"Länge\"\n2.5\n", page)).Summary);

    [Fact]
    public void An_accent_late_in_the_file_still_decides() =>
        Assert.Equal("Zürich",
            new Reading(Encode("Town,N\n" + string.Concat(Enumerable.Repeat("Bern,1\n", 20_000)) + "Zürich,2\n",
            1252)).Table.Require("Town").ToTexts()[^1]);

    [Fact]
    public void Another_code_page_draws_a_warning_and_can_be_named()
    {
        byte[] russian = Encode("Id,Длина\n1,2\n", 1251);
        Assert.Contains("-Encoding", Assert.Single(new Reading(russian).Warnings));
        Assert.Equal("Id=1 Длина=2", new Reading(russian, new() { Encoding = "windows-1251" }).Summary);
        Assert.StartsWith("Line 1 of",
            Reading.Refusal("InvalidEncoding", () => new Reading(russian, new() { Encoding = "utf8" })).Message);
        Reading.Refusal("UnknownEncoding", () => new Reading(russian, new() { Encoding = "klingon" }));
    }

    [Theory]
    [InlineData("Łódź")]
    [InlineData("Białowieża")]
    [InlineData("Plzeň")]
    [InlineData("Třeboň")]
    [InlineData("Počet")]
    [InlineData("Gdańsk")]
    [InlineData("Győr")]
    [InlineData("Timişoara")]
    [InlineData("Dąb szypułkowy")]
    public void Reads_Windows_1250_with_a_warning(string name)
    {
        var reading = new Reading(Encode($"Id,{name}\n1,2.5\n", 1250));
        Assert.Equal($"Id=1 {name}=2.5", reading.Summary);
        Assert.Contains("-Encoding", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void Simplified_Chinese_does_not_pass_for_Big5() =>
        Assert.Single(new Reading(Encode("样品,长度\n1,2\n", 936)).Warnings);

    [Fact]
    public void A_stray_byte_in_UTF8_is_named_rather_than_garbling_the_rest() =>
        Assert.StartsWith("Line 2 of", Reading.Refusal("InvalidEncoding", () =>
            new Reading([.. "Town,N\nB"u8, 0xE9, .. ",1\nZürich,2\nGenève,3\n"u8])).Message);

    [Fact]
    public void Takes_the_first_sheet_that_holds_a_table()
    {
        var reading = new Reading(Book);
        Assert.Equal("Part=007,008,009 Length=12.5,13.25,", reading.Summary);
        Assert.Collection(
            reading.Warnings,
            warning => Assert.Contains("1 more may hold data: 'Week 2'", warning),
            warning => Assert.StartsWith("Row 7 of sheet 'Week 1'", warning));
    }

    [Fact]
    public void Takes_a_sheet_by_name()
    {
        Assert.StartsWith("Row 3 of sheet 'Week 2'", Reading.Refusal("NotANumber", () =>
            new Reading(Book, new() { Worksheet = "week 2" }).Table.Columns[0].ToNumbers()).Message);
        Assert.EndsWith("Cover, Week 1, Week 2.",
            Reading.Refusal("WorksheetNotFound", () => new Reading(Book, new() { Worksheet = "Week 3" })).Message);
    }

    [Fact]
    public void Reads_the_old_binary_format() => Assert.Equal("Part=1,2 Length=12.5,3",
        new Reading(Spreadsheet.Xls([["Part", "Length"], [1.0, 12.5], [2.0, 3.0]])).Summary);

    [Fact]
    public void Reads_a_workbook_that_another_program_holds_open()
    {
        using var held = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Read, 0,
            FileOptions.DeleteOnClose);
        held.Write(Book);
        Assert.Equal(3, TableReader.Read(held.Name, new(), CancellationToken.None).Single().RowCount);
    }

    [Fact]
    public void Refuses_what_is_past_a_limit()
    {
        Assert.StartsWith("Line 2 of",
            Reading.Refusal("LineTooLong", () => new Reading("A\n" + new string('x', Limits.LineLength + 1))).Message);
        Reading.Refusal("TooManyColumns", () =>
            new Reading(string.Concat(Enumerable.Repeat("1;", Limits.Columns + 1))));
        Reading.Refusal("UnsupportedFormat", () => new Reading([0x89, .. "PNG\r\n"u8, 0, 0, 0, 13, 1, 2]));
    }

    [Fact]
    public void Refuses_a_workbook_that_would_unpack_past_the_limit()
    {
        byte[] book = [.. Book];
        for (int at = 0; at + 28 < book.Length; at++)
        {
            // Each entry of the zip's directory gives its unpacked size at offset 24.
            book[at + 27] = book.AsSpan(at).StartsWith("PK\x01\x02"u8) ? (byte)0x7F : book[at + 27];
        }

        Reading.Refusal("FileTooLarge", () => new Reading(book));
    }
}
