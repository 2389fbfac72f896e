using System.Globalization;
using CsCheck;

namespace BayesPS.Data.Tests;

public sealed class NumberTests
{
    [Theory]
    [InlineData("12.5", 12.5)]
    [InlineData("1,5", 1.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("1.234", 1.234)]
    [InlineData("1,204.5", 1204.5)]
    [InlineData("1.204,5", 1204.5)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("1\u00A0204,5", 1204.5)]
    [InlineData("1\u202F204", 1204)]
    [InlineData("1'204.5", 1204.5)]
    [InlineData("\u221211.75", -11.75)]
    [InlineData("\u00A0+3 ", 3)]
    [InlineData("1.5D+03", 1500)]
    [InlineData("1,5E-02", 0.015)]
    [InlineData("-.5", -0.5)]
    [InlineData("7.", 7)]
    [InlineData("48.2°", 48.2)]
    [InlineData("005", 5)]
    [InlineData("'12.5", 12.5)]
    [InlineData("=\"12\"", 12)]
    [InlineData("１２．５", 12.5)]
    public void Reads_a_number_as_people_write_it(string text, double expected) =>
        Assert.Equal([expected], Reading.Piped(text).ToNumbers());

    [Theory]
    [InlineData("1,2,3")]
    [InlineData("1.2.3")]
    [InlineData("12,34.5")]
    [InlineData("1 2")]
    [InlineData("12D3")]
    [InlineData("1e")]
    [InlineData("5%")]
    [InlineData("<0.5")]
    [InlineData("-")]
    [InlineData("°")]
    [InlineData("0x1F")]
    [InlineData("1e999")]
    [InlineData("Inf")]
    [InlineData("true")]
    [InlineData("2024-01-02")]
    public void Names_a_cell_that_is_no_finite_number(string text) =>
        Assert.StartsWith(
            $"Row 2, column 'Value': '{text}' is not",
            Reading.Refusal("NotANumber", () => Reading.Piped("1", text).ToNumbers()).Message);

    [Fact]
    public void Every_double_comes_back_exactly_with_its_text() =>
        Gen.Select(Gen.Double[-1e9, 1e9], Gen.OneOfConst("R", "F0", "F2", "F6", "F9", "E16", "G15")).Sample(
            (number, format) =>
            {
                string text = number.ToString(format, CultureInfo.InvariantCulture);
                var cell = NumberText.TryPlain(System.Text.Encoding.ASCII.GetBytes(text), null, out var quick)
                    ? quick : CellText.Parse(text);
                Assert.Equal((double.Parse(text, CultureInfo.InvariantCulture), text), (cell.Value, cell.Text));
            },
            seed: "0000000000aa", iter: 5000, threads: 1);

    [Fact]
    public void Missing_cells_have_many_spellings_but_sodium_is_not_one()
    {
        Assert.All(Reading.Piped(null, "", " ", "NA", "n/a", "NaN", "nan", double.NaN, DBNull.Value, "#DIV/0!",
            "#N/A").ToNumbers(), number => Assert.True(double.IsNaN(number)));
        Assert.False(Reading.Piped("Na").IsMissing(0));
    }

    [Fact]
    public void The_whole_column_settles_the_mark_for_any_subset()
    {
        var table = Table.Join([.. Reading.Pipe(["1,234", "2,5"])]);
        Assert.Equal([1.234], table.Take([0]).Columns[0].ToNumbers());
        Assert.Equal([1234, 2.5], Reading.Piped("1,234", "2.5").ToNumbers());
    }

    [Fact]
    public void A_column_that_reads_both_ways_asks_for_the_culture()
    {
        Assert.Contains("-Culture",
            Reading.Refusal("AmbiguousNumber", () => Reading.Piped("1,234", "950").ToNumbers()).Message);
        Assert.Contains("Row 2",
            Reading.Refusal("MixedDecimalMarks", () => Reading.Piped("1.5", "2,5").ToNumbers()).Message);
        Reading.Refusal("AmbiguousNumber", () => new Reading("A;B\n1,5;1.234\n2,5;2.345\n").Summary);
        Assert.Equal(["1,234"], Reading.Piped("1,234").ToValues());
    }

    [Theory]
    [InlineData("de-DE", "1,234", 1.234)]
    [InlineData("de-DE", "1.234", 1234)]
    [InlineData("en-US", "1,234", 1234)]
    [InlineData("fr-FR", "1 234,5", 1234.5)]
    public void A_culture_settles_it(string culture, string text, double expected) =>
        Assert.Equal([expected],
            Reading.Pipe([text], new() { Culture = new(culture) }).Single().Columns[0].ToNumbers());

    [Theory]
    [InlineData("en-US", "1,5")]
    [InlineData("de-DE", "1.5")]
    public void No_culture_makes_fifteen_of_one_and_a_half(string culture, string text) =>
        Reading.Refusal("NotANumber", () =>
            Reading.Pipe([text], new() { Culture = new(culture) }).Single().Columns[0].ToNumbers());

    [Fact]
    public void Values_take_the_narrowest_type_of_the_whole_column()
    {
        Assert.Equal([1, null, 3], Reading.Piped("1", "NA", "3").ToValues());
        Assert.Equal([1L, 3_000_000_000L], Reading.Piped("1", "3000000000").ToValues());
        Assert.Equal([1.0], Table.Join([.. Reading.Pipe(["1", "2.5"])]).Take([0]).Columns[0].ToValues());
        Assert.Equal(["007", "12"], Reading.Piped("007", "12").ToValues());
        Assert.Equal(["12345678901234567891"], Reading.Piped("12345678901234567891").ToValues());
        Assert.Equal([true, false], Reading.Piped("TRUE", false).ToValues());
        Assert.Equal([0.1], Reading.Piped(0.1f).ToValues());
    }

    [Fact]
    public void Labels_stay_as_typed() =>
        Assert.Equal("007|1.10|1.1|-0|2,50|1e3", string.Join('|',
            new Reading("Id;N\n007;1\n1.10;2\n1.1;3\n-0;4\n2,50;5\n1e3;6\n").Table.Require("Id").ToTexts()));

    [Fact]
    public void Infinities_are_read_on_request() =>
        Assert.Equal([double.PositiveInfinity, double.NegativeInfinity, double.NaN],
            Reading.Piped("inf", "-inf", "nan").ToNumbers(allowInfinite: true));
}
