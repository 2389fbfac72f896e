using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Spatial;

public class ResponseFamilyTests
{
    [Theory]
    [InlineData(0, -1.3)]
    [InlineData(7, 0.4)]
    [InlineData(12, 3)]
    public void Densities_include_their_constants(int response, double latent)
    {
        double mean = 12 * Math.Exp(latent);
        Assert.Equal(
            Binomial.PMFLn(1 / (1 + Math.Exp(-latent)), 12, response),
            new ResponseFamily(SglmmFamily.Binomial).LogDensity(response, 12, latent),
            1e-10);
        Assert.Equal(
            Poisson.PMFLn(mean, response),
            new ResponseFamily(SglmmFamily.Poisson).LogDensity(response, 12, latent),
            1e-10);
        Assert.Equal(
            MathNet.Numerics.Distributions.Normal.PDFLn(latent, 2, response),
            new ResponseFamily(SglmmFamily.Gaussian, 4).LogDensity(response, 1, latent),
            1e-10);
        foreach (double size in (double[])[0.3, 29, 31, 500])
        {
            Assert.Equal(
                NegativeBinomial.PMFLn(size, size / (size + mean), response),
                new ResponseFamily(SglmmFamily.NegativeBinomial, size).LogDensity(response, 12, latent),
                1e-9);
        }
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, 1)]
    [InlineData(SglmmFamily.Poisson, 1)]
    [InlineData(SglmmFamily.NegativeBinomial, 2)]
    [InlineData(SglmmFamily.NegativeBinomial, 80)]
    [InlineData(SglmmFamily.Gaussian, 3)]
    public void Derivatives_match_differences(SglmmFamily kind, double dispersion)
    {
        const double Step = 1e-5;
        var family = new ResponseFamily(kind, dispersion);
        RowDensity here = family.At(7, 12, 0.3),
        above = family.At(7, 12, 0.3 + Step),
        below = family.At(7, 12, 0.3 - Step);
        Assert.Equal((above.Kernel - below.Kernel) / (2 * Step), here.Score, 1e-6);
        Assert.Equal((below.Score - above.Score) / (2 * Step), here.Weight, 1e-6);
        Assert.Equal((above.Weight - below.Weight) / (2 * Step), here.WeightSlope, 1e-6);
    }

    // To first order in 1/k the log density gains ((y − μ)² − y)/2k over the Poisson's.
    [Fact]
    public void A_vast_dispersion_keeps_its_small_departure_from_the_Poisson()
    {
        var family = new ResponseFamily(SglmmFamily.NegativeBinomial, 1e8);
        double gain = ((20 * 20) - 30) / 2e8;
        Assert.Equal(
            gain, family.LogDensity(30, 10, 0) - new ResponseFamily(SglmmFamily.Poisson).LogDensity(30, 10, 0), 1e-11);
        Assert.Equal(-gain, family.DispersionSlopesAt(30, 10, 0).LogDensity, 1e-11);
    }
}
