using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Em;
using BayesPS.Engine.Spatial.Pairwise;
using BayesPS.Engine.Tests.Spatial.Em;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Spatial.Pairwise;

public class PairwiseTests
{
    [Fact]
    public void A_Hermite_rule_has_the_normal_moments()
    {
        for (int order = 1; order <= 36; order++)
        {
            var rule = new HermiteRule(order);
            double expected = 1;
            for (int power = 0; power < 2 * order; expected *= power + 1, power += 2)
            {
                double moment = rule.Nodes.Zip(
                    rule.LogFlatWeights, (x, flat) => Math.Exp(flat - (x * x / 2)) * Math.Pow(x, power)).Sum();
                Assert.Equal(1, moment / expected, 1e-11);
            }
        }
    }

    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(2, 0.13)]
    [InlineData(3, 0.2)]
    [InlineData(3, 1e300)]
    [InlineData(2, 1e-300)]
    public void Cells_find_the_pairs_that_a_full_search_finds(int dimensions, double radius)
    {
        var random = new RandomStream(1);
        double[] Axis(bool used) => [.. Enumerable.Range(0, 300).Select(_ => used ? random.NextDouble() - 0.5 : 0)];
        var sites = new Locations(Axis(true), Axis(true), Axis(dimensions == 3), dimensions);
        var pairs = new SitePairs(sites, radius, default);

        Assert.Equal(
            from second in Enumerable.Range(0, sites.Count)
            from first in Enumerable.Range(0, second)
            where sites.Distance(first, second) <= radius
            select (first, second),
            pairs.First.ToArray().Zip(pairs.Second.ToArray()));
    }

    [Fact]
    public void On_a_grid_the_default_radius_is_three_spacings_and_includes_its_edge()
    {
        var grid = SglmmSimulation.UnitGrid(20);
        var frame = new CoordinateFrame(grid, geographic: false);
        var sites = frame.Place(grid);
        double radius = SitePairs.DefaultRadius(sites, default);
        var pairsByOffset =
            from x in Enumerable.Range(-3, 7)
            from y in Enumerable.Range(-3, 7)
            where (x * x) + (y * y) is > 0 and <= 9
            select (20 - Math.Abs(x)) * (20 - Math.Abs(y));
        int expected = pairsByOffset.Sum() / 2;

        Assert.Equal(3, radius * frame.Scale, 1e-9);
        Assert.Equal(expected, new SitePairs(sites, radius, default).Count);
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial)]
    [InlineData(SglmmFamily.Poisson)]
    public void The_quadrature_score_is_the_gradient_of_the_exact_pairwise_likelihood(SglmmFamily family)
    {
        var problem = SmallSurvey.Problem(family);
        double Exact(double[] at) =>
            SmallSurvey.LogLikelihood(problem, at, 0, 1) + SmallSurvey.LogLikelihood(problem, at, 0, 2)
                + SmallSurvey.LogLikelihood(problem, at, 1, 2);
        var score = new PairwiseScore(
            problem, new PooledRows(problem.Data), new SitePairs(problem.Data.Sites, 2, default), new HermiteRule(36));
        double[] point = SmallSurvey.Point, other = SmallSurvey.Nudge(point, 2, -1);

        Assert.All(
            SmallSurvey.Gradient(Exact, point).Zip(score.At(point)),
            pair => Assert.Equal(pair.First, pair.Second, 1e-5));
        Assert.Equal(Exact(point) - Exact(other), score.LogLikelihood(point) - score.LogLikelihood(other), 1e-5);
    }

    [Theory]
    [InlineData(1.5, 5)]
    [InlineData(150, 300)]
    [InlineData(0.02, double.PositiveInfinity)]
    [InlineData(199, double.PositiveInfinity)]
    public void Simulated_counts_are_quantiles(double mean, double trials)
    {
        Func<double, double> below = double.IsFinite(trials)
            ? new Binomial(mean / trials, (int)trials).CumulativeDistribution
            : new Poisson(mean).CumulativeDistribution;
        for (double uniform = 0.0013; uniform < 1; uniform += 0.01)
        {
            double count = ScoreBootstrap.CountQuantile(mean, trials, uniform);
            Assert.InRange(uniform, count == 0 ? 0 : below(count - 1), below(count));
        }
    }
}
