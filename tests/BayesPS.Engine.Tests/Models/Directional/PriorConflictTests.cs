using BayesPS.Engine.Directional;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Tests.Directional;

/// <summary>Answers that a prior or an approximation decides must come with a warning, and others without.</summary>
public class PriorConflictTests
{
    private static readonly SamplerOptions Short = new() { Draws = 250, Thin = 1, Warmup = 100, Seed = 1 };
    private static readonly MeanDirectionOptions Quick = new() { Simulations = 500 };

    // Watson's (1956) 5% points of R.
    [Theory]
    [InlineData(3, 2.62)]
    [InlineData(5, 3.50)]
    [InlineData(10, 5.03)]
    [InlineData(20, 7.17)]
    [InlineData(100, 16.13)]
    public void Rayleighs_test_matches_the_published_points(int size, double resultantLength) =>
        Assert.Equal(0.05, FisherChecks.RayleighP(size, resultantLength), 0.001);

    [Fact]
    public void The_stated_coverage_of_a_scattered_samples_cone_is_its_true_one()
    {
        var mean = Direction.FromAngles(0, 40);
        double covered = Enumerable.Range(0, 2000)
            .Select(seed => FisherSummary.Of([.. VonMisesFisher.Sample(mean, 1, 100, seed)]))
            .Average(summary => summary.Mean!.Value.AngleTo(mean) <= summary.Alpha95 ? 1.0 : 0);
        Assert.Equal(FisherChecks.ConeCoverage(1), covered, 0.03);
    }

    [Fact]
    public void A_mean_warns_of_randomness_low_precision_and_one_reversed_direction()
    {
        AssertWarns("random", FisherSummary.Of(Around(0, 0, 40)).Warnings);
        AssertWarns("too small", FisherSummary.Of(Around(0, 0.9, 400)).Warnings);
        AssertWarns("polarities", FisherSummary.Of([.. Around(0, 50, 12), Direction.FromAngles(180, -40)]).Warnings);
        Assert.Empty(FisherSummary.Of(Around(0, 5, 12)).Warnings);
    }

    [Theory]
    [InlineData(60, 2, 300, true)]
    [InlineData(25, 4, 60, true)]
    [InlineData(20, 10, 5000, false)]
    [InlineData(3, 40, 30, false)]
    [InlineData(1, 300, 30, false)]
    public void The_default_alpha_is_questioned_where_it_hides_clusters(int clusters, int size, int kappa, bool hides)
    {
        Direction[] directions =
            [.. Around(0, 0, clusters).SelectMany((mean, seed) => VonMisesFisher.Sample(mean, kappa, size, seed))];
        var warnings = VmfMixture.Fit(directions, new(), Short).Warnings;
        Assert.Equal(hides, warnings.Any(warning => warning.Contains("-AlphaPrior", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_mixture_names_the_setting_that_contradicts_its_data()
    {
        var directions = Around(0, 100, 26);
        var farBase = new VmfBase { Direction = Direction.FromAngles(180, -40), Kappa = 50 };
        AssertWarns("-Kappa is 5", VmfMixture.Fit(directions, new() { Kappa = 5 }, Short).Warnings);
        AssertWarns("-BaseKappa", VmfMixture.Fit(directions, new() { Base = farBase }, Short).Warnings);
        AssertWarns("-AlphaPrior", VmfMixture.Fit(directions, new() { Alpha = 1e4, Kappa = 100 }, Short).Warnings);
        AssertWarns("too few", VmfMixture.Fit(Around(0, 500, 2), new(), Short).Warnings);
        AssertWarns("random", VmfMixture.Fit(Around(0, 0, 40), new(), Short).Warnings);
    }

    [Fact]
    public void A_comparison_names_the_assumption_that_fails()
    {
        var tight = Around(0, 100, 30);
        var farBase = new VmfBase { Direction = Direction.FromAngles(180, -40), Kappa = 50 };
        Direction[] bothPolarities = [.. tight, .. Around(0, 100, 9).Select(direction => direction.Reverse())];
        AssertWarns("precisions differ", MeanDirectionTest.Compare(Around(0, 10, 6), tight, Quick).Warnings);
        AssertWarns("polarities", MeanDirectionTest.Compare(bothPolarities, tight, Quick).Warnings);
        AssertWarns("-Kappa is 5", MeanDirectionTest.Compare(tight, tight, Quick with { ReferenceKappa = 5 }).Warnings);
        AssertWarns("base expects", MeanDirectionTest.Compare(tight, tight, Quick with { Base = farBase }).Warnings);
        AssertWarns("arbitrary", MeanDirectionTest.Reversal(Around(0, 1.5, 60), Quick).Warnings);
        Assert.Empty(MeanDirectionTest.Compare(tight, tight, Quick).Warnings);
    }

    [Fact]
    public void A_Bayes_factor_that_contradicts_Watsons_test_is_pointed_out()
    {
        // The means lie about 7° apart, a little beyond the critical angle.
        var test = MeanDirectionTest.Compare(Around(0, 100, 20), Turned(Around(0, 100, 20), 9), Quick);
        Assert.Equal("Negative", test.Watson!.Class);
        Assert.True(test.LogBayesFactor > 0);
        AssertWarns("Quote both", test.Warnings);
    }

    private static void AssertWarns(string words, IEnumerable<string> warnings) =>
        Assert.Contains(warnings, warning => warning.Contains(words, StringComparison.Ordinal));

    private static Direction[] Turned(Direction[] directions, double degrees) =>
        [.. directions.Select(each => Direction.FromAngles(each.Declination + degrees, each.Inclination))];

    private static Direction[] Around(double declination, double kappa, int count) =>
        [.. VonMisesFisher.Sample(Direction.FromAngles(declination, 40), kappa, count, seed: count)];
}
