using BayesPS.Engine.Directional;
using MathNet.Numerics;

namespace BayesPS.Engine.Tests.Directional;

public class InclinationSummaryTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Fishers_lava_flow_gives_the_figures_of_Arason_and_Levi(int sign)
    {
        double[] lava = [66.1, 68.7, 70.1, 82.1, 79.5, 73.0, 69.3, 58.8, 51.4];
        var summary = InclinationSummary.Of(lava.Select(inclination => sign * inclination), default);
        Assert.Equal(sign * 71.85, summary.Mean!.Value, 0.005);
        Assert.Equal(32.45, summary.Kappa!.Value, 0.005);
        Assert.Equal(9.17, summary.Alpha95!.Value, 0.005);
        Assert.Contains("vertical", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void The_estimate_and_interval_match_SciPy()
    {
        var summary = Summarise(FieldSamples.Elongated);
        Assert.Equal(49.0032234, summary.Mean!.Value, 1e-5);
        Assert.Equal(78.80128, summary.Kappa!.Value, 1e-4);
        Assert.Equal(44.8233157, summary.Lower!.Value, 1e-5);
        Assert.Equal(53.6034297, summary.Upper!.Value, 1e-5);
        Assert.Empty(summary.Warnings);
    }

    [Theory]
    [InlineData(10, 0.5)]
    [InlineData(85, 30)]
    [InlineData(45, 1200)]
    public void The_density_integrates_to_one(double mean, double kappa)
    {
        double total = Integrate.GaussLegendre(at => InclinationLikelihood.Density(at, mean, kappa), -90, 90, 1024);
        Assert.Equal(1, total, 1e-9);
    }

    [Fact]
    public void A_large_steep_sample_is_binned_without_moving_its_likelihood()
    {
        double[] inclinations = [.. FieldSamples.Fisher(0, 80, 30, 20_000, seed: 1).Select(each => each.Inclination)];
        var likelihood = new InclinationLikelihood(inclinations, default);
        var (near, far) = (likelihood.Profile(80), likelihood.Profile(78));
        double exact = inclinations.Sum(inclination => Math.Log(
            InclinationLikelihood.Density(inclination, 80, near.Kappa)
            / InclinationLikelihood.Density(inclination, 78, far.Kappa)));
        Assert.Equal(exact, near.LogLikelihood - far.LogLikelihood, 0.01);
    }

    [Fact]
    public void A_maximum_at_the_vertical_has_an_interval_but_no_cone()
    {
        var summary = InclinationSummary.Of([89, 88, 87, 86, 85, 60], default);
        Assert.Equal((90.0, 90.0), (summary.Mean, summary.Upper));
        Assert.InRange(summary.Lower!.Value, 60, 89);
        Assert.Null(summary.Alpha95);
    }

    [Fact]
    public void Two_polarities_draw_a_warning_and_a_shallow_sample_does_not()
    {
        var mixed = Summarise([.. FieldSamples.Fisher(0, 50, 40, 20, 1), .. FieldSamples.Fisher(0, -50, 40, 9, 2)]);
        Assert.Contains("two polarities", mixed.Warnings[0]);
        Assert.Empty(Summarise(FieldSamples.Fisher(0, 2, 40, 30, seed: 3)).Warnings);
    }

    private static InclinationSummary Summarise(Direction[] sample) =>
        InclinationSummary.Of(sample.Select(direction => direction.Inclination), default);
}
