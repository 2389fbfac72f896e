using System.Globalization;

namespace BayesPS.Reporting.Tests;

public class WordingTests
{
    [Theory]
    [InlineData(852.4, 836.71, 868.13, "852.4 (836.7 to 868.1)")]
    [
        InlineData(
            10_000_000_000.123,
            10_000_000_000.1,
            10_000_000_000.16,
            "10000000000.123 (10000000000.100 to 10000000000.160)"),
    ]
    [InlineData(3.2e-12, 2.71e-12, 3.69e-12, "3.20e-12 (2.71e-12 to 3.69e-12)")]
    [InlineData(40.2, 0.0312, 912.7, "40 (0.031 to 913)")]
    [InlineData(1, 1, 1, "1")]
    public void An_interval_is_rounded_as_its_width_allows(
        double estimate,
        double lower,
        double upper,
        string expected) =>
        Assert.Equal(expected, new Interval(estimate, lower, upper).ToString());

    [Theory]
    [InlineData(0, "1.00")]
    [InlineData(-2302.5850929940457, "1.0e-1000")]
    [InlineData(23.718998110500401, "2.0e+10")]
    public void Odds_beyond_a_double_are_spelled_from_their_logarithm(double logarithm, string expected) =>
        Assert.Equal(expected, Wording.FromLog(logarithm));

    [Theory]
    [InlineData(1, "over 99.9%")]
    [InlineData(0.9962, "99.6%")]
    [InlineData(0.5, "50%")]
    [InlineData(0, "under 0.1%")]
    public void A_chance_is_never_rounded_to_certainty(double probability, string expected) =>
        Assert.Equal(expected, Wording.Chance(probability));

    [Fact]
    public void A_long_list_says_how_many_it_leaves_out() =>
        Assert.Equal("a, b and 3 more", Wording.List(["a", "b", "c", "d", "e"], 3));

    [Fact]
    public void A_page_is_the_same_in_a_culture_with_decimal_commas()
    {
        var collector = new ResultCollector(10);
        collector.Add(Specimens.Normal(1234.5), Specimens.From(null));
        collector.AddRow("row", null, ["Share"], _ => 1 / 3.0);
        string Page() =>
            HtmlPage.Write(
                new Report("Title", collector.ToSections(new())) { Written = DateTimeOffset.UnixEpoch }, default);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator,
            commas.NumberFormat.NumberGroupSeparator,
            commas.NumberFormat.NegativeSign) = (",", ".", "−");

        string expected = Page();
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(expected, Page());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("Speed", "Speed")]
    [InlineData("1e3", "'1e3'")]
    [InlineData("it's $(x)", "'it''s $(x)'")]
    [InlineData("it\u2019s", "'it\u2019\u2019s'")]
    public void An_argument_is_quoted_for_PowerShell(string value, string expected) =>
        Assert.Equal(expected, CommandLine.Quote(value));
}
