namespace BayesPS.Data.Tests;

public sealed class FactorWarningTests
{
    [Theory]
    [InlineData("percentages", "10%", "20 %", "0,5%")]
    [InlineData("money", "$1,200.50", "-$3", "($4)")]
    [InlineData("money", "12,50 €", "EUR 3", "£4")]
    [InlineData("dates", "2024-03-01", "2024-03-02T10:00:00Z", "2024-04")]
    [InlineData("dates", "1/2/2024", "3.4.24", "12/31/2023 1:05 PM")]
    [InlineData("dates", "5-Mar-24", "March 5, 2024", "10:30")]
    [InlineData("numbers", "<0.5", "(12)", "3")]
    [InlineData("numbers", "12 kg", "13kg", "lost")]
    public void Names_what_the_text_looks_like(string kind, params string[] cells) =>
        Assert.Contains(kind, Reading.Piped(cells).FactorWarning());

    [Fact]
    public void Dates_need_not_be_text() =>
        Assert.Contains("dates", Reading.Piped(new DateTime(2024, 3, 1), new DateTime(2024, 3, 2)).FactorWarning());

    [Theory]
    [InlineData("oak", "ash", "elm")]
    [InlineData("S1", "S2", "Plot 3")]
    [InlineData("1a", "1d", "2m")]
    [InlineData("0-9", "10-19", "20-29")]
    [InlineData("May", "June", "July")]
    [InlineData("low", "high", "5%")]
    public void Ordinary_labels_pass(params string[] cells) => Assert.Null(Reading.Piped(cells).FactorWarning());
}
