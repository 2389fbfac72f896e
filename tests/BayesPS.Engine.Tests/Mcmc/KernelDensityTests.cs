using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Mcmc;

public class KernelDensityTests
{
    [Theory]
    [InlineData(Support.Real, 0.05)]
    [InlineData(Support.Positive, 0.05)]
    [InlineData(Support.UnitInterval, 0.05)]
    [InlineData(Support.UnitInterval, 0.7)]
    public void Binning_agrees_with_the_direct_sum_over_draws_and_their_mirror_images(Support support, double bandwidth)
    {
        var draws = Draws(support, 300, random => Math.Pow(random.NextDouble(), 2));
        var density = KernelDensity.Of(draws, bandwidth);
        double[] images = [.. draws.Chains[0].SelectMany(IEnumerable<double> (x) => support switch
        {
            Support.Real => [x],
            Support.Positive => [x, -x],
            _ => Enumerable.Range(-4, 9).SelectMany(k => new[] { (2 * k) + x, (2 * k) - x }),
        })];
        foreach (var (value, height) in density.Values.Zip(density.Densities))
        {
            double expected = images.Sum(x => MathNet.Numerics.Distributions.Normal.PDF(x, bandwidth, value)) / 300;
            Assert.Equal(expected, height, 2e-3);
        }
    }

    [Theory]
    [InlineData(Support.Real, null)]
    [InlineData(Support.Positive, null)]
    [InlineData(Support.Positive, 100.0)]
    [InlineData(Support.UnitInterval, null)]
    [InlineData(Support.UnitInterval, 1e6)]
    [InlineData(Support.UnitInterval, 1e-9)]
    public void All_the_mass_lies_within_the_support(Support support, double? bandwidth)
    {
        var density = KernelDensity.Of(Draws(support, 5000, random => random.NextDouble()), bandwidth);
        Assert.Equal(1, Area(density), 1e-3);
        Assert.True(support == Support.Real || density.Values[0] >= 0);
        Assert.True(support != Support.UnitInterval || density.Values[^1] <= 1);
    }

    [Fact]
    public void A_peak_at_a_boundary_is_found_there()
    {
        var density = KernelDensity.Of(Draws(Support.Positive, 100_000, random => random.NextExponential()));
        Assert.Equal(0, density.Mode, 0.05);
        Assert.Equal(1, density.Densities[0], 0.1);
    }

    [Fact]
    public void Heavy_tails_do_not_flatten_the_peak()
    {
        var density = KernelDensity.Of(
            Draws(Support.Real, 100_000, random => random.NextNormal() / random.NextNormal()));
        Assert.Equal(1 / Math.PI, density.Densities.Max(), 0.02);
        Assert.Equal(0, density.Mode, 0.2);
        Assert.InRange(Area(density), 0.989, 1);
    }

    [Fact]
    public void Two_distant_peaks_keep_their_heights()
    {
        var density = KernelDensity.Of(
            Draws(Support.Real, 40_000, random => random.NextNormal() + (random.NextDouble() < 0.6 ? 8 : -8)));
        Assert.Equal(8, density.Mode, 0.2);
        Assert.Equal(0.6 * 0.3989, density.Densities.Max(), 0.015);
    }

    [Fact]
    public void A_kernel_finer_than_the_grid_still_finds_its_own_mode() =>
        Assert.Equal(3.3, KernelDensity.Of(new("x", Support.Real, [[0, 1, 3.3, 3.3, 3.3001, 7, 10]]), 1e-6).Mode, 1e-6);

    [Fact]
    public void A_count_gets_the_probability_of_each_whole_number()
    {
        var density = KernelDensity.Of(new("k", Support.Count, [[1, 2, 2, 2, 2, 2, 2, 4]]));
        Assert.Equal([1, 2, 3, 4], density.Values);
        Assert.Equal([0.125, 0.75, 0, 0.125], density.Densities);
        Assert.Equal(2, density.Mode);

        var wide = KernelDensity.Of(
            Draws(Support.Count, 5000, random => Math.Round(1000 + (100 * random.NextNormal()))));
        Assert.Equal(1, wide.Densities.Sum(), 1e-9);
        Assert.Equal(0.003989, wide.Densities.Max(), 0.0004);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bandwidth_must_be_positive_and_finite(double bandwidth) =>
        Assert.Equal(
            "InvalidBandwidth",
            Assert.Throws<BayesException>(() => KernelDensity.Of(new("x", Support.Real, [[1, 2]]), bandwidth)).ErrorId);

    private static ParameterDraws Draws(Support support, int count, Func<RandomStream, double> draw)
    {
        var random = new RandomStream(1);
        return new("x", support, [[.. Enumerable.Range(0, count).Select(_ => draw(random))]]);
    }

    private static double Area(KernelDensity density) =>
        (density.Densities.Sum() - ((density.Densities[0] + density.Densities[^1]) / 2))
        * (density.Values[1] - density.Values[0]);
}
