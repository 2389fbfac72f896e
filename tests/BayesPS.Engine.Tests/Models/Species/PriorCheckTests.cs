using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Species;

public sealed class PriorCheckTests
{
    private const string Even = "1=6702 2=1089 3=259 4=66 5=11 6=4";
    private const string Microbes = "1=381 2=65 3=23 4=18 5=4 6=5 7=3 9=1 11=4 13=3 14=2 16=1 21=1 27=1 32=1 43=1";

    [Theory]
    [InlineData(Even)]
    [InlineData("1=600 2=200 3=50 4=10")]
    [InlineData("1=2000000 2=20000 3=200")]
    public void A_strength_beyond_its_prior_is_named_with_a_remedy_that_works(string spectrum)
    {
        string warning = Warning(spectrum, new())!;
        Assert.Contains("-StrengthPrior 2, 0.02", warning);

        double rate = double.Parse(
            warning.Split(' ')[^1].TrimEnd('.'), System.Globalization.CultureInfo.InvariantCulture);
        Assert.Null(Warning(spectrum, new() { Strength = [1, rate] }));
    }

    [Fact]
    public void The_prior_at_fault_is_the_one_named()
    {
        Assert.Contains("-DiscountPrior 1, 200", Warning(Microbes, new() { Discount = [1, 200] }));
        Assert.Contains("-WeightPrior 500, 500", Warning(Microbes, new() { Weight = [500, 500] }));
        Assert.Contains("No species was seen twice", Warning("1=20", new()));
    }

    [Fact]
    public void Priors_that_the_data_accept_pass()
    {
        Assert.Null(Warning(Microbes, new()));

        // The strength is near 500, far in the prior's tail, but so well determined that the prior hardly moves it.
        Assert.Null(Warning("1=300 2=250 3=180 4=90 5=50 7=20 10=4", new()));
        Assert.Null(Warning(Microbes, new() { Weight = null }));
        Assert.Null(Warning(Microbes, new() { Weight = [99, 1] }));
    }

    [Fact]
    public void Samples_from_the_default_prior_seldom_raise_an_alarm()
    {
        var random = new RandomStream(1);
        int alarms = Enumerable.Range(0, 60).Count(_ =>
        {
            var tables = Samples.Seat(0.8 * random.NextDouble(), Gamma.Sample(random, 2, 0.02), 500, random);
            string spectrum = string.Join(' ', tables.CountBy(size => size).Select(each => $"{each.Key}={each.Value}"));
            return Warning(spectrum, new()) is not null;
        });
        Assert.InRange(alarms, 0, 4);
    }

    private static string? Warning(string spectrum, PitmanYorPriors priors) =>
        Samples.Fit(spectrum, priors, new() { Seed = 1, Chains = 1, Draws = 600 }).Warnings
            .FirstOrDefault(warning => warning.Contains("Prior", StringComparison.Ordinal));
}
