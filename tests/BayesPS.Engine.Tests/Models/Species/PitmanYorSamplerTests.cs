using System.Text.Json;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;

namespace BayesPS.Engine.Tests.Species;

public sealed class PitmanYorSamplerTests
{
    private const string Mixed = "1=45 2=9 3=4 5=3 9=2 14=1 40=1 130=1";

    public static TheoryData<string, double[], double[], double[]?> Cases => new()
    {
        { Mixed, [1, 1], [2, 0.02], [1, 1] },
        { Mixed, [1, 1], [2, 0.02], null },
        { Mixed, [2, 5], [1.5, 0.3], [8, 0.5] },
        { "1=20", [1, 1], [2, 0.02], [1, 1] },
        { "1=12", [3, 1], [2, 0.5], [0.5, 2.5] },
        { "1=1", [1, 1], [2, 0.02], [1, 1] },
        { "2=6 5=10 20=3", [1, 1], [2, 0.02], [1, 1] },
        { "500=1", [1, 1], [2, 0.02], [1, 1] },
        { "1=30 200=2", [1, 1], [2, 0.02], [1, 1] },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Draws_have_the_moments_that_quadrature_gives(
        string spectrum, double[] discount, double[] strength, double[]? weight)
    {
        var priors = new PitmanYorPriors { Discount = discount, Strength = strength, Weight = weight };
        var fit = Samples.Fit(spectrum, priors, new() { Seed = 1, Draws = 5000 });
        Assert.True(fit.Converged);
        foreach (var (name, exact) in Quadrature.Moments(fit.Spectrum, priors))
        {
            var estimate = fit.Posterior.Find(name)!;
            Assert.Equal(exact.Mean, estimate.Estimate!.Value, 4.5 * (estimate.Mcse ?? 0));
            Assert.Equal(exact.StdDev, estimate.StdDev!.Value, 0.07 * exact.StdDev);
        }
    }

    [Fact]
    public void A_million_observations_with_fifty_thousand_singletons_converge_on_the_truth()
    {
        var tables = Samples.Seat(0.6, 20, 975_000, new RandomStream(1));
        int noise = 50_000 - tables.Count(size => size == 1);
        var spectrum = FrequencySpectrum.FromAbundances(
            [.. tables.Select(size => (long)size), .. Enumerable.Repeat(1L, noise)]);
        var fit = PitmanYorSampler.Fit(spectrum, new(), new() { Seed = 1 }, null, CancellationToken.None);

        Assert.True(fit.Converged);
        Assert.True(fit.Posterior.MinEss > 4000);
        foreach (var (name, truth) in new[] { ("Discount", 0.6), ("Strength", 20), ("Contaminants", noise) })
        {
            Assert.Equal(truth, fit.Posterior.Find(name)!.Estimate!.Value, 4 * fit.Posterior.Find(name)!.StdDev!.Value);
        }
    }

    [Theory]
    [InlineData("1=1000000000")]
    [InlineData("2=500000")]
    [InlineData("1=10000 100000=1")]
    [InlineData("1=1 1000000000000=1")]
    [InlineData("1=100000 2=300 3=100 10=30")]
    [InlineData("1=500000000 2=100000000 10=10000000 1000000=1000000")]
    public void Extreme_samples_mix_well(string spectrum)
    {
        var fit = Samples.Fit(spectrum);
        Assert.True(fit.Converged);
        Assert.True(fit.Posterior.MinEss > 3000);
    }

    [Fact]
    public void The_thread_count_does_not_change_the_draws()
    {
        var one = Samples.Fit(Mixed, options: new() { Seed = 5, Draws = 200, Threads = 1 });
        var many = Samples.Fit(Mixed, options: new() { Seed = 5, Draws = 200, Threads = 4 });
        Assert.Equal(one.Posterior.Estimates, many.Posterior.Estimates);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_saved_fit_predicts_as_the_original_does(bool contaminated)
    {
        var fit = Samples.Fit(
            Mixed, contaminated ? new() : new() { Weight = null }, new() { Seed = 2, Draws = 200, Stream = "north" });
        var copy = JsonSerializer.Deserialize<PitmanYorResult>(JsonSerializer.Serialize(fit))!;
        Assert.Equal(SpeciesForecast.Predict(fit, [300], new(), null, default),
            SpeciesForecast.Predict(copy, [300], new(), null, default));
        Assert.Equal(
            SpectrumCheck.Compare(fit, new(), null, default), SpectrumCheck.Compare(copy, new(), null, default));
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        Assert.Equal(
            "InvalidPrior", Assert.Throws<BayesException>(() => Samples.Fit(Mixed, new() { Strength = [2] })).ErrorId);
        Assert.Equal("InvalidPrior",
            Assert.Throws<BayesException>(() => Samples.Fit(Mixed, new() { Weight = [1, double.NaN] })).ErrorId);
        Assert.Equal("InvalidCount", Assert.Throws<BayesException>(() => Samples.Spectrum("1=-3")).ErrorId);
        Assert.Equal("NoObservations", Assert.Throws<BayesException>(() => Samples.Spectrum("0=4 3=0")).ErrorId);
        Assert.Equal(
            "SampleTooLarge", Assert.Throws<BayesException>(() => Samples.Spectrum($"{long.MaxValue}=2")).ErrorId);
    }

    [Fact]
    public void Cancellation_stops_a_fit() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            PitmanYorSampler.Fit(Samples.Spectrum(Mixed), new(), new(), null, new CancellationToken(canceled: true)));
}
