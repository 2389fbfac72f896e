using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Numerics;

public sealed class CountVariatesTests
{
    private const int Draws = 20_000;

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(20, 0.2)]
    [InlineData(60, 0.5)]
    [InlineData(5000, 0.93)]
    public void Binomial_draws_follow_the_distribution(int trials, double probability) =>
        AssertFollows(
            random => CountVariates.Binomial(random, trials, probability),
            count => Binomial.CDF(probability, trials, count));

    [Theory]
    [InlineData(0.4)]
    [InlineData(24.5)]
    [InlineData(700)]
    public void Poisson_draws_follow_the_distribution(double mean) =>
        AssertFollows(random => CountVariates.Poisson(random, mean), count => Poisson.CDF(mean, count));

    [Fact]
    public void Huge_binomials_reach_their_limits()
    {
        AssertFollows(
            random => CountVariates.Binomial(random, 1_000_000_000_000_000, 3e-15), count => Poisson.CDF(3, count));
        AssertFollows(
            random => CountVariates.Binomial(random, 4_000_000_000_000, 0.5),
            count => MathNet.Numerics.Distributions.Normal.CDF(2e12, 1e6, count));
    }

    // Kolmogorov's bound at the 0.1% level.
    private static void AssertFollows(Func<RandomStream, long> draw, Func<long, double> distribution)
    {
        var random = new RandomStream(1);
        int atMost = 0;
        var tallies = Enumerable.Range(0, Draws).CountBy(_ => draw(random));
        foreach (var (value, times) in tallies.OrderBy(tally => tally.Key))
        {
            Assert.Equal(distribution(value), (double)(atMost += times) / Draws, 1.95 / Math.Sqrt(Draws));
        }
    }
}
