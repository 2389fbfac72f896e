namespace BayesPS.Engine.Tests;

public class ParameterFilterTests
{
    private static readonly string[] Names = ["Mu", "theta[1]", "theta[2]", "a*b", "axb", @"logs\old"];

    [Theory]
    [InlineData(" mu ", "Mu")]
    [InlineData("theta[*]", "theta[1] theta[2]")]
    [InlineData("a*b", "a*b")]
    [InlineData("a?b", "a*b axb")]
    [InlineData(@"logs\*", @"logs\old")]
    public void Only_stars_and_question_marks_are_wild_and_a_name_wins(string pattern, string expected) =>
        Assert.Equal(expected.Split(' '), ParameterFilter.Choose(Names, name => name, [pattern]));

    [Fact]
    public void Matches_come_once_in_the_order_of_the_patterns() =>
        Assert.Equal(["theta[2]", "theta[1]"], ParameterFilter.Choose(Names, name => name, ["theta[2]", "theta*"]));
}
