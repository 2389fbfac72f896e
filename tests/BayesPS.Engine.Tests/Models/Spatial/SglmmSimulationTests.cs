using BayesPS.Engine.Spatial;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Spatial;

public class SglmmSimulationTests
{
    [Fact]
    public void The_field_has_the_Matern_covariance_and_one_value_a_place()
    {
        const int Count = 4000;
        var points = new SglmmPoints { X = [0, 30, 0, 900], Y = [0, 40, 0, 0] };
        var model = new SglmmSimulation
        {
            Family = SglmmFamily.Gaussian,
            Intercept = 3,
            Variance = 2,
            Range = 100,
            Smoothness = 0.5,
        };
        double[][] fields =
            [.. Enumerable.Range(0, Count).Select(seed => (model with { Seed = seed }).Draw(points).Latent)];
        double[] expected = [2, 2 * Math.Exp(-0.5), 2, 0];
        Assert.All(fields, field => Assert.Equal(field[0], field[2]));
        Assert.Equal(3, fields.Average(field => field[1]), 4 * Math.Sqrt(2.0 / Count));
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.Equal(
                expected[i],
                fields.Select(field => field[0]).Covariance(fields.Select(field => field[i])),
                4 * Math.Sqrt(8.0 / Count));
        }
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, 5, 1, 0.8)]
    [InlineData(SglmmFamily.Binomial, 1e9, 2e8, 1.6e8)]
    [InlineData(SglmmFamily.Poisson, 8, 2, 2)]
    [InlineData(SglmmFamily.Poisson, 140, 35, 35)]
    [InlineData(SglmmFamily.Poisson, 4e11, 1e11, 1e11)]
    [InlineData(SglmmFamily.NegativeBinomial, 80, 20, 60)]
    public void Counts_have_their_mean_and_variance(SglmmFamily family, double size, double mean, double variance)
    {
        const int Count = 20_000;
        double[] sizes = [.. Enumerable.Repeat(size, Count)];
        bool binomial = family == SglmmFamily.Binomial;
        var model = new SglmmSimulation
        {
            Family = family,
            Intercept = Math.Log(0.25),
            Variance = 0,
            Dispersion = family == SglmmFamily.NegativeBinomial ? 10 : null,
            Seed = 1,
        };
        double[] counts = model.Draw(
            new() { X = new double[Count], Y = new double[Count] },
            binomial ? sizes : null,
            binomial ? null : sizes).Data.Response;
        Assert.Equal(mean, counts.Mean(), 4 * Math.Sqrt(variance / Count));
        Assert.Equal(variance, counts.Variance(), 4 * variance * Math.Sqrt(2.7 / Count));
    }

    [Fact]
    public void A_field_too_smooth_to_factor_exactly_is_still_drawn()
    {
        double[] field = new SglmmSimulation
        {
            Family = SglmmFamily.Gaussian,
            Range = 1000,
            Smoothness = 30,
        }.Draw(SglmmSimulation.UnitGrid(10)).Latent;
        Assert.InRange(field.Max() - field.Min(), 1e-6, 0.1);
    }
}
