using BayesPS.Engine.Exact;
using BayesPS.Engine.Groups;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Groups;

public class ContrastTests
{
    private static readonly double[] Probabilities = [0.00005, 0.025, 0.5, 0.975];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 1e-6)]
    [InlineData(1e-3, 40)]
    public void The_difference_of_two_Cauchy_means_is_Cauchy(double first, double second)
    {
        var contrast = Contrast.Between(ExactPosterior.Student(7, first, 1), ExactPosterior.Student(2, second, 1));
        foreach (double probability in Probabilities)
        {
            double reached = Cauchy.CDF(5, first + second, contrast.Difference(probability));
            Assert.Equal(probability, reached, 1e-4 * Math.Min(probability, 0.025));
        }

        var (higher, lower) = contrast.Chances(new(3, 0));
        Assert.Equal(1 - Cauchy.CDF(5, first + second, 3), higher, 1e-7);
        Assert.Equal(Cauchy.CDF(5, first + second, -3), lower, 1e-7);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 900)]
    [InlineData(14, 2)]
    public void The_ratio_of_two_rates_is_a_scaled_F(double first, double second)
    {
        var contrast = Contrast.Between(ExactPosterior.Rate(first, 3), ExactPosterior.Rate(second, 12));
        foreach (double probability in Probabilities)
        {
            double odds = contrast.Ratio(probability) * 3 / 12;
            double reached = Beta.CDF(first + 0.5, second + 0.5, odds / (1 + odds));
            Assert.Equal(probability, reached, 1e-4 * Math.Min(probability, 0.025));
        }

        double limit = 1.2 * 3 / 12;
        double expected = 1 - Beta.CDF(first + 0.5, second + 0.5, limit / (1 + limit));
        Assert.Equal(expected, contrast.Chances(new(0, 0.2)).Higher, 1e-7);
    }

    [Theory]
    [InlineData(0, 10, 0, 1000)]
    [InlineData(10, 10, 0, 10)]
    [InlineData(50, 50, 49, 50)]
    public void Proportions_at_the_ends_agree_with_simulation(double x, double m, double y, double n)
    {
        const int Draws = 40_000;
        var random = new RandomStream(1);
        double[] differences = [.. Enumerable.Range(0, Draws).Select(_ => Draw(x, m) - Draw(y, n))];
        var contrast = Contrast.Between(ExactPosterior.Proportion(x, m), ExactPosterior.Proportion(y, n));
        foreach (double probability in new[] { 0.025, 0.5, 0.975 })
        {
            double quantile = contrast.Difference(probability);
            double error = Math.Sqrt(probability * (1 - probability) / Draws);
            Assert.Equal(probability, differences.Count(value => value <= quantile) / (double)Draws, 4 * error);
        }

        double Draw(double events, double trials) => Beta.Sample(random, events + 0.5, trials - events + 0.5);
    }

    [Fact]
    public void Contrasts_of_quantiles_equal_the_sum_over_all_pairs_of_ranks()
    {
        var random = new RandomStream(2);
        for (int trial = 0; trial < 50; trial++)
        {
            double[] first = Sample(), second = Sample();
            double p = 0.1 + (0.8 * random.NextDouble());
            var pairs = Ranks(first).SelectMany(_ => Ranks(second), (a, b) => (a.Value, b.Value, a.Weight * b.Weight))
                .ToArray();
            var contrast = Contrast.Between(
                QuantileBootstrap.Posterior(first, p), QuantileBootstrap.Posterior(second, p));
            foreach (double probability in Probabilities)
            {
                Assert.Equal(Quantile((a, b) => a - b, probability), contrast.Difference(probability));
                Assert.Equal(Quantile((a, b) => a / b, probability), contrast.Ratio(probability));
            }

            double higher = pairs.Where(pair => pair.Item1 > pair.Item2 + 2).Sum(pair => pair.Item3);
            Assert.Equal(higher, contrast.Chances(new(2, 0)).Higher, 1e-12);

            IEnumerable<(double Value, double Weight)> Ranks(double[] values) =>
                values.Order().Select((value, rank) => (value, Binomial.PMF(p, values.Length - 1, rank)));

            double Quantile(Func<double, double, double> combine, double probability)
            {
                double sum = 0;
                var combined = pairs.Select(pair => (Value: combine(pair.Item1, pair.Item2), Weight: pair.Item3));
                return combined.Order().First(pair => (sum += pair.Weight) >= probability).Value;
            }
        }

        double[] Sample() => [.. Enumerable.Range(0, random.Next(2, 40)).Select(_ => (double)random.Next(1, 20))];
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(0.5)]
    [InlineData(0.2)]
    public void The_precedence_test_is_exact_over_all_ways_to_split_the_ranks(double probability)
    {
        int[] ranks = [.. Enumerable.Range(0, 12)];
        double[] pValues =
        [
            .. Enumerable.Range(0, 1 << ranks.Length)
                .Where(split => int.PopCount(split) == 5)
                .Select(split => PrecedenceTest.PValue(Side(split, 1), Side(split, 0), probability)),
        ];
        foreach (double pValue in pValues.Distinct())
        {
            Assert.Equal(pValue, pValues.Count(other => other <= pValue + 1e-12) / (double)pValues.Length, 1e-10);
        }

        double[] Side(int split, int side) => [.. ranks.Where(rank => ((split >> rank) & 1) == side)];
    }

    [Fact]
    public void The_chance_of_being_highest_is_that_of_exponential_races()
    {
        // The least of exponential variables is each one with a probability in proportion to its rate.
        double[] rates = [1, 2, 3, 1000, 0.01];
        Distribution[] quantities = [.. rates.Select(rate => ContinuousDistribution.Gamma(1, rate))];
        double[] lowest = Ranking.Lowest(quantities, CancellationToken.None);
        Assert.All(rates.Zip(lowest), pair => Assert.Equal(pair.First / rates.Sum(), pair.Second, 1e-6));
        double[] highest = Ranking.Highest(quantities[..2], CancellationToken.None);
        Assert.Equal(2.0 / 3, highest[0], 1e-6);
    }

    [Fact]
    public void Tied_quantiles_share_their_chance_evenly()
    {
        var sure = new DiscreteDistribution([5], [1]);
        double[] highest = Ranking.Highest([sure, sure, new DiscreteDistribution([5, 6], [0.6, 0.4])], default);
        Assert.Equal(0.2, highest[0], 1e-5);
        Assert.Equal(0.6, highest[2], 1e-5);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1)]
    [InlineData(200, 1e9)]
    public void The_average_of_ratios_has_the_interval_of_a_stable_sum(int count, double freedom)
    {
        var comparer = new GroupComparer(new(), new(0, 0), 0.95);
        var one = comparer.Compare(new(null, new("b", [1, 2]), new("a", [1, 2])));
        one = one with
        {
            Group = one.Group! with { Posterior = ExactPosterior.Student(0.3, 0.002, freedom, onLogs: true) },
            Baseline = one.Baseline! with { Posterior = ExactPosterior.Student(0.1, 0.001, freedom, onLogs: true) },
        };
        var ratio = comparer.Average([.. Enumerable.Repeat(one, count)], CancellationToken.None).Ratio!;
        double half = freedom == 1 ? 0.003 * 12.706205 : 1.959964 * Math.Sqrt(5e-6 / count);
        Assert.Equal(0.2, Math.Log(ratio.Median), 0.002 * half);
        Assert.Equal(0.2 + half, Math.Log(ratio.Upper), 0.003 * half);
    }

    [Fact]
    public void A_paired_ratio_ends_where_the_t_test_of_the_scaled_differences_does()
    {
        List<double> baseline = [10, 20, 15, 30, 12, 25, 18];
        List<double> group = [11.2, 21.5, 16.9, 33.5, 12.8, 28, 19.7];
        var comparer = new GroupComparer(new(), new(0, 0), 0.95) { IsPaired = true };
        var ratio = comparer.Compare(new(null, new("b", group), new("a", baseline))).Ratio!;
        var (mean, deviation) = GroupEstimator.Moments([.. group.Zip(baseline, (y, x) => y - (ratio.Lower * x))]);
        Assert.Equal(2.446912, mean / deviation * Math.Sqrt(7), 1e-5);
        Assert.Equal(group.Sum() / baseline.Sum(), ratio.Median, 1e-9);
    }
}
