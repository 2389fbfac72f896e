using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Checking;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Spatial.Checking;

public sealed class ResponseForecastTests
{
    [Theory]
    [InlineData(SglmmFamily.Binomial, null, 1, 0.3, 1)]
    [InlineData(SglmmFamily.Binomial, null, 40, -2, 0.01)]
    [InlineData(SglmmFamily.Binomial, null, 40, 1, 6)]
    [InlineData(SglmmFamily.Poisson, null, 3, 0.5, 0)]
    [InlineData(SglmmFamily.Poisson, null, 20, 0.5, 0.1)]
    [InlineData(SglmmFamily.Poisson, null, 0.01, -1, 3)]
    [InlineData(SglmmFamily.NegativeBinomial, 0.02, 5, 1, 0.7)]
    [InlineData(SglmmFamily.NegativeBinomial, 8.0, 90, 1, 0.3)]
    public void Probabilities_match_a_fine_sum_over_the_latent_value(
        SglmmFamily family, double? dispersion, double size, double latent, double deviation)
    {
        var forecast = new ResponseForecast(family, dispersion, size, latent, deviation);
        double below = 0;
        for (int count = 0; count <= (family == SglmmFamily.Binomial ? size : 60); count++)
        {
            double exact = Enumerable.Range(-2000, 4001).Select(node => node * 0.005)
                .Sum(
                    z =>
                        0.005 * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) * Probability(
                            count, Math.Exp(latent + (deviation * z))));
            var rank = forecast.Rank(count);
            Assert.Equal(exact, rank.Tied, 1e-5 * exact);
            Assert.Equal(below, rank.Below, 1e-6 * Math.Min(1, 1000 * below));
            Assert.Equal(1 - below - exact, rank.Above, 1e-6);
            below += exact;
        }

        double Probability(int count, double odds) => family switch
        {
            SglmmFamily.Binomial => Binomial.PMF(odds / (1 + odds), (int)size, count),
            SglmmFamily.Poisson => Poisson.PMF(size * odds, count),
            _ => NegativeBinomial.PMF(dispersion!.Value, dispersion.Value / (dispersion.Value + (size * odds)), count),
        };
    }

    [Fact]
    public void A_huge_count_is_ranked_by_its_lognormal_rate()
    {
        double count = Math.Round(1e8 * Math.Exp(0.5));
        var rank = new ResponseForecast(SglmmFamily.Poisson, null, 1e8, 0, 0.25).Rank(count);
        Assert.Equal(2, rank.Randomise(0.5).Score, 1e-4);
        Assert.Equal(LogNormal.PDFLn(Math.Log(1e8), 0.25, count), rank.LogDensity, 1e-4);
    }

    [Theory]
    [InlineData(0, 1e6, -1)]
    [InlineData(1e6, 1, 1)]
    public void A_wild_count_has_a_finite_score(double count, double exposure, int sign)
    {
        var rank = new ResponseForecast(SglmmFamily.Poisson, null, exposure, 0, 0.05).Rank(count);
        Assert.InRange(rank.LogDensity, -1e7, -1000);
        Assert.InRange(sign * rank.Randomise(0.5).Score, 30, 40);
        Assert.Equal(0, rank.Coverage(0.95));
    }

    [Fact]
    public void Coverage_of_a_coin_is_the_level_on_average()
    {
        var forecast = new ResponseForecast(SglmmFamily.Binomial, null, 1, -3, 0.5);
        Assert.Equal(
            0.9, new[] { forecast.Rank(0), forecast.Rank(1) }.Sum(rank => rank.Tied * rank.Coverage(0.9)), 1e-6);
    }
}
