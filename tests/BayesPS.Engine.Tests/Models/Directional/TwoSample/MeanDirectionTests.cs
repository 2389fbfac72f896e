using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class MeanDirectionTests
{
    private static readonly MeanDirectionOptions Quick = new() { Simulations = 100 };

    [Theory]
    [InlineData(10, 12, 20, 15, 0)]
    [InlineData(2, 3, 5, 40, 4)]
    [InlineData(1, 8, 30, 20, 0)]
    [InlineData(25, 24, 300, 170, 0)]
    [InlineData(400, 300, 50, 1, 10)]
    public void Unknown_concentrations_match_a_fine_grid(
        int first, int second, double kappa, double angle, double baseKappa)
    {
        var options = Quick with { Base = new() { Direction = new(0, 0, 1), Kappa = baseKappa } };
        var result = MeanDirectionTest.Compare(Around(0, kappa, first), Around(angle, 2 * kappa, second), options);
        var (prior, a, b) = (options.Base.Natural(), result.Reference.Sum, result.Difference.Sum);
        var grid = ExactMixture.Grid(0.01, 1e6, 900, _ => 1);

        double together = LogMean(
            k1 => ExactMixture.LogMarginal(prior, k1, first, a)
            + LogMean(k2 => ExactMixture.LogMarginal(prior + (k1 * a), k2, second, b)));
        double apart = LogMean(k1 => ExactMixture.LogMarginal(prior, k1, first, a))
            + LogMean(k2 => ExactMixture.LogMarginal(prior, k2, second, b));
        Assert.Equal(together - apart, result.LogBayesFactor, 2e-4);

        double LogMean(Func<double, double> log)
        {
            double[] logs = [.. grid.Select(node => log(node.Value))];
            double largest = logs.Max();
            return largest + Math.Log(logs.Average(value => Math.Exp(value - largest)));
        }
    }

    [Fact]
    public void Huge_samples_give_the_factor_of_their_estimated_concentrations()
    {
        var (first, second) = (Around(0, 30, 100_000), Around(0.1, 80, 60_000));
        var unknown = MeanDirectionTest.Compare(first, second, Quick);
        var known = MeanDirectionTest.Compare(
            first, second,
            Quick with { ReferenceKappa = unknown.Reference.Kappa, DifferenceKappa = unknown.Difference.Kappa });
        Assert.Equal(known.LogBayesFactor, unknown.LogBayesFactor, 1e-3);
    }

    [Theory]
    [InlineData(20.0, 35.0)]
    [InlineData(20.0, null)]
    [InlineData(null, null)]
    public void Counting_ties_agrees_with_the_exact_odds(double? firstKappa, double? secondKappa)
    {
        var (first, second) = (Around(0, 20, 8), Around(18, 35, 6));
        var options = Quick with
        {
            ReferenceKappa = firstKappa,
            DifferenceKappa = secondKappa,
            Alphas = [0.5, 4],
            Base = new() { Direction = new(1, 0, 0), Kappa = 3 },
        };
        var exact = MeanDirectionTest.Compare(first, second, options).Odds;
        Assert.All(
            MeanDirectionTest.Compare(first, second, options with { Method = MeanDirectionMethod.Gibbs }).Odds,
            (odds, i) => Assert.Equal(exact[i].ProbabilitySame, odds.ProbabilitySame, 4 * odds.Ties!.Mcse!.Value));
    }

    [Theory]
    [InlineData(299)]
    [InlineData(5000)]
    public void The_critical_V_of_large_samples_is_that_of_chi_squared(int size) =>
        Assert.Equal(
            5.991, MeanDirectionTest.Compare(Around(0, 15, size), Around(1, 60, 400), new()).Watson!.CriticalV, 0.35);

    [Fact]
    public void Means_at_the_critical_angle_give_the_critical_V()
    {
        var first = Around(0, 25, 12);
        var mean = FisherSummary.Of(first).Mean!.Value;
        double critical = MeanDirectionTest.Compare(first, first, Quick).Watson!.CriticalAngle;

        // Turning about the vertical by δ moves a mean of inclination I through 2 asin(cos I sin(δ/2)).
        double turn = 2 * double.RadiansToDegrees(
            Math.Asin(Math.Sin(double.DegreesToRadians(critical / 2)) / double.Hypot(mean.X, mean.Y)));
        Direction[] moved = [.. first.Select(each => Direction.FromAngles(each.Declination + turn, each.Inclination))];
        var turned = MeanDirectionTest.Compare(first, moved, Quick).Watson!;
        Assert.Equal(turned.CriticalV, turned.V, 1e-8);
    }

    [Theory]
    [InlineData(400, "A")]
    [InlineData(32, "B")]
    [InlineData(8, "C")]
    [InlineData(4, "Indeterminate")]
    public void A_perfect_reversal_is_classed_by_its_precision(int size, string expected)
    {
        // Directions 15° from their mean have k near 28, and a critical angle near √(12/(kn)) radians.
        var cross = FieldSamples.Of((15, 0), (-15, 0), (0, 15), (0, -15));
        Direction[] normal = [.. Enumerable.Range(0, size).Select(i => cross[i % 4])];
        var result = MeanDirectionTest.Reversal([.. normal.Select(direction => direction.Reverse()), .. normal], new());
        Assert.Equal(normal, result.Reference.Directions);
        Assert.Equal(normal, result.Difference.Directions);
        Assert.Equal(expected, result.Watson!.Class);
    }

    [Fact]
    public void Samples_without_scatter_or_a_mean_keep_a_finite_factor_and_lose_Watsons_tests()
    {
        Direction[][] odd =
            [[new(1, 0, 0)], [.. Enumerable.Repeat(new Direction(1, 0, 0), 500)], [new(1, 0, 0), new(-1, 0, 0)]];
        var results = odd.SelectMany(first => odd.Select(second => MeanDirectionTest.Compare(first, second, Quick)));
        Assert.All(results, result =>
        {
            Assert.True(double.IsFinite(result.LogBayesFactor));
            Assert.Null(result.Watson);
            Assert.Equal(2, result.Warnings.Count);
        });
    }

    private static Direction[] Around(double declination, double kappa, int count) =>
        [.. VonMisesFisher.Sample(Direction.FromAngles(declination, 10), kappa, count, seed: count)];
}
