using BayesPS.Engine.Exact;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Exact;

public class DistributionTests
{
    private static readonly double[] Probabilities = [1e-8, 1e-4, 0.025, 0.3, 0.5, 0.9, 0.9999];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(29)]
    [InlineData(5000)]
    public void Student_agrees_with_the_incomplete_beta_function(double freedom) => AssertAgrees(
        ContinuousDistribution.Student(3, 2, freedom, onLogs: false), x => StudentT.CDF(3, 2, freedom, x));

    [Theory]
    [InlineData(0.5, 50.5)]
    [InlineData(11.5, 889.5)]
    [InlineData(40.5, 0.5)]
    [InlineData(3000.5, 7000.5)]
    public void Beta_agrees_with_the_incomplete_beta_function(double a, double b) =>
        AssertAgrees(ContinuousDistribution.Beta(a, b), x => Beta.CDF(a, b, x));

    [Theory]
    [InlineData(1.5)]
    [InlineData(14.5)]
    [InlineData(20000.5)]
    public void Gamma_agrees_with_the_incomplete_gamma_function(double shape) =>
        AssertAgrees(ContinuousDistribution.Gamma(shape, 30), x => Gamma.CDF(shape, 30, x));

    // MathNet's incomplete gamma function is 0 below 10⁻¹⁵, which the lower tail of this shape reaches.
    [Fact]
    public void Gamma_of_no_events_agrees_with_the_error_function() => AssertAgrees(
        ContinuousDistribution.Gamma(0.5, 30), x => MathNet.Numerics.SpecialFunctions.Erf(Math.Sqrt(30 * x)));

    [Fact]
    public void A_proportion_of_very_many_trials_reaches_its_limits()
    {
        double rare = ContinuousDistribution.Beta(3.5, 1e13).Quantile(0.975);
        Assert.Equal(0.975, Gamma.CDF(3.5, 1e13, rare), 1e-8);
        double common = ContinuousDistribution.Beta(1e13, 1e13).Quantile(0.975);
        Assert.Equal(1.959964, (common - 0.5) / Math.Sqrt(0.25 / 2e13), 1e-5);
    }

    [Theory]
    [InlineData(1, 9, 9, 5)]
    [InlineData(15.6, 15.6, 31.2, 46.8)]
    [InlineData(0.1, 1000.1, 1000.2, 1000.1)]
    [InlineData(1, 1000, 1000, 1000)]
    [InlineData(0.01, 0.25, 0.25, 0.25)]
    [InlineData(1, 0, 0, 0)]
    public void The_resolution_is_the_common_step(double expected, double a, double b, double c) =>
        Assert.Equal(expected, Resolution.Of([[a, b, c]]), 1e-12);

    private static void AssertAgrees(Distribution distribution, Func<double, double> reference)
    {
        foreach (double probability in Probabilities)
        {
            double quantile = distribution.Quantile(probability);
            double tolerance = 1e-6 * Math.Min(probability, 1 - probability);
            Assert.Equal(probability, reference(quantile), tolerance);
            Assert.Equal(1 - probability, distribution.Above(quantile), 1e-10);
        }
    }
}
