using System.Text.Json;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Normal;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Normal;

public class NormalSamplerTests
{
    private static readonly SamplerOptions Options = new() { Seed = 1 };

    // μ ~ t(n − 2; x̄, S/(n(n − 2))) and S/σ² ~ χ²(n − 2).
    [Theory]
    [InlineData(3, 0, 1)]
    [InlineData(4, 0, 1)]
    [InlineData(5, 0, 1)]
    [InlineData(30, 0, 1)]
    [InlineData(30, 1e10, 1)]
    [InlineData(30, 0, 1e-12)]
    [InlineData(30, 0, 1e-200)]
    [InlineData(30, 0, 1e200)]
    [InlineData(200_000, 1e10, 1)]
    public void Quantiles_match_the_closed_form(int count, double offset, double scale)
    {
        double[] values = Values(count);
        double mean = values.Average(), squares = values.Sum(value => (value - mean) * (value - mean));
        var fit = Fit([.. values.Select(value => offset + (scale * value))]);

        Assert.True(fit.Converged);
        Assert.InRange(fit.MuAcceptance, 0.3, 0.5);
        Assert.InRange(fit.SigmaAcceptance, 0.3, 0.5);
        AssertQuantiles(fit.Estimates[0],
            mu => StudentT.CDF(mean, Math.Sqrt(squares / count / (count - 2)), count - 2, (mu - offset) / scale));
        AssertQuantiles(fit.Estimates[1], sigma =>
            SpecialFunctions.GammaUpperRegularized((count - 2) / 2.0, squares / 2 / Math.Pow(sigma / scale, 2)));
    }

    [Theory]
    [InlineData(1e10, 1)]
    [InlineData(0, 1e-12)]
    public void One_stream_gives_the_same_fit_in_any_units(double offset, double scale)
    {
        double[] values = [.. Values(100).Select(value => Math.Round(80 * value))];
        var plain = Fit(values).Estimates;
        var moved = Fit([.. values.Select(value => offset + (scale * value))]).Estimates;
        Assert.Equal(plain[0].Estimate!.Value, (moved[0].Estimate!.Value - offset) / scale, 1e-4);
        Assert.Equal(plain[1].Estimate!.Value, moved[1].Estimate!.Value / scale, 1e-6);
    }

    [Theory]
    [InlineData(2, 1.0, 2.0, 3.0)]
    [InlineData(10, 1.0, 0.3, null)]
    [InlineData(10, null, null, 0.2)]
    [InlineData(10, 5.0, 0.01, 2.0)]
    [InlineData(20, 60.0, 5.0, null)]
    public void Means_under_proper_priors_match_quadrature(
        int count, double? muMean, double? muStdDev, double? sigmaScale)
    {
        double[] values = Values(count);
        double mean = values.Average(), squares = values.Sum(value => (value - mean) * (value - mean)), total = 0,
            mu = 0, sigma = 0;

        // Given σ, μ is normal and integrates out, leaving a sum over log σ.
        for (double log = -8; log < 8; log += 0.001)
        {
            double variance = Math.Exp(2 * log), spread = (variance / count) + (muStdDev * muStdDev) ?? 1,
                gap = muMean - mean ?? 0;
            double weight = Math.Exp(-((count - 2) * log) - (squares / variance / 2)
                - (variance / (2 * sigmaScale * sigmaScale) ?? 0) - (gap * gap / spread / 2)) / Math.Sqrt(spread);
            (total, mu, sigma) = (total + weight, mu + (weight * (mean + (gap * variance / count / spread))),
                sigma + (weight * Math.Exp(log)));
        }

        var fit = Fit(values, new() { MuMean = muMean, MuStdDev = muStdDev, SigmaScale = sigmaScale });
        Assert.True(fit.Converged);
        Assert.Equal(mu / total, fit.Estimates[0].Estimate!.Value, 4 * fit.Estimates[0].Mcse!.Value);
        Assert.Equal(sigma / total, fit.Estimates[1].Estimate!.Value, 4 * fit.Estimates[1].Mcse!.Value);
        Assert.InRange(fit.MuAcceptance, 0.3, 0.5);
        Assert.InRange(fit.SigmaAcceptance, 0.3, 0.5);
    }

    [Fact]
    public void Both_peaks_are_visited_when_the_prior_contradicts_the_data()
    {
        var fit = Fit(Values(20), new() { MuMean = 60, MuStdDev = 5 });
        Assert.Contains("two peaks", Assert.Single(fit.Warnings));
        Assert.All(fit.Posterior.Parameters[0].Chains,
            chain => Assert.InRange(chain.Count(mu => mu < 10), 1, chain.Length - 1));
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(0.75, 5.5)]
    [InlineData(0.5, 1)]
    [InlineData(0.3, 1)]
    [InlineData(0.15, 1 / 5.5)]
    [InlineData(0, 0.1)]
    public void The_adaptation_rule_is_as_published(double rate, double factor) =>
        Assert.Equal(2 * factor, NormalChain.Adapt(2, rate), 1e-12);

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e3)]
    public void Warm_up_mends_a_scale_that_is_far_out(double scale)
    {
        var chain = new Chain(0, new RandomStream(1), long.MaxValue, _ => { }, CancellationToken.None);
        var state = new NormalChain(
            NormalTarget.For(Moments(Values(30)), new()), chain.Random)
        { MuScale = scale, SigmaScale = scale };
        var notes = NormalSampler.WarmUp(state, 20_000, chain);
        state.Sweep(1000);
        var (mu, sigma) = state.TakeRates();
        Assert.Equal(20, notes.Count);

        // The rule may stop anywhere in its band, and a stage's rate has a standard error of 0.016.
        Assert.InRange(mu, 0.3 - 0.048, 0.5 + 0.048);
        Assert.InRange(sigma, 0.3 - 0.048, 0.5 + 0.048);
    }

    [Fact]
    public void Ziggurat_variates_follow_their_distributions_into_the_tails()
    {
        const int Count = 2_000_000;
        var random = new RandomStream(1);
        Check(() => Ziggurat.Normal.NextSigned(random), x => (1 + SpecialFunctions.Erf(x / Math.Sqrt(2))) / 2,
            [-3.9, -3.6, -2, -0.1, 0, 0.2, 1, 3, 3.8]);
        Check(() => Ziggurat.Exponential.Next(random), x => 1 - Math.Exp(-x), [0.01, 0.06, 0.5, 2, 7, 8.5]);

        static void Check(Func<double> next, Func<double, double> distribution, double[] limits)
        {
            double[] draws = [.. Enumerable.Range(0, Count).Select(_ => next())];
            foreach (var (limit, p) in limits.Select(limit => (limit, distribution(limit))))
            {
                Assert.Equal(p, (double)draws.Count(draw => draw <= limit) / Count, 4 * Math.Sqrt(p * (1 - p) / Count));
            }
        }
    }

    [Fact]
    public void Chains_start_more_spread_out_than_the_posterior()
    {
        var target = NormalTarget.For(Moments(Values(100)), new());
        double[] starts =
            [.. Enumerable.Range(0, 200).Select(index => new NormalChain(target, new RandomStream(1, null, index)).Mu)];
        Assert.True(MathNet.Numerics.Statistics.Statistics.StandardDeviation(starts) > 2
            * Fit(Values(100)).Estimates[0].StdDev);
    }

    [Fact]
    public void One_seed_gives_one_result_at_any_thread_count_and_through_JSON()
    {
        string[] saved = [.. new[] { 1, 2, 7 }.Select(threads => JsonSerializer.Serialize(
            NormalSampler.Fit(Moments(Values(9)), new(), Options with { Threads = threads, Draws = 200 })))];
        Assert.Single(saved.Distinct());
        Assert.Equal(saved[0], JsonSerializer.Serialize(JsonSerializer.Deserialize<NormalResult>(saved[0])));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void Medians_stand_in_when_the_variance_is_infinite(int count)
    {
        var fit = Fit(Values(count));
        Assert.Contains("medians", Assert.Single(fit.Warnings));
        Assert.All(
            fit.Estimates, estimate => Assert.Equal((estimate.Median, null), (estimate.Estimate, estimate.StdDev)));
    }

    [Theory]
    [InlineData("TooFewValues", new[] { 1.0, 2 })]
    [InlineData("NoVariation", new[] { 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1 })]
    [InlineData("ValueOutOfRange", new[] { 1, 2, double.NaN })]
    public void Data_without_a_posterior_are_refused(string errorId, double[] values) =>
        Assert.Equal(errorId, Assert.Throws<BayesException>(() => Fit(values)).ErrorId);

    [Fact]
    public void Draws_that_cannot_fit_in_memory_are_refused() =>
        Assert.Equal("TooManyDraws", Assert.Throws<BayesException>(() =>
            NormalSampler.Fit(Moments(Values(9)), new(), Options with { Chains = 256, Draws = 10_000_000 })).ErrorId);

    [Fact]
    public void Cancelling_stops_a_run_that_would_take_hours()
    {
        using var source = new CancellationTokenSource(50);
        Assert.ThrowsAny<OperationCanceledException>(() => NormalSampler.Fit(
            Moments(Values(9)), new(), Options with { Thin = 100_000, Draws = 1_000_000 }, null, source.Token));
    }

    private static void AssertQuantiles(ParameterEstimate estimate, Func<double, double> distribution)
    {
        foreach (var (p, quantile) in new[] { (0.025, estimate.Lower), (0.25, estimate.Q1), (0.5, estimate.Median),
            (0.75, estimate.Q3), (0.975, estimate.Upper) })
        {
            Assert.Equal(p, distribution(quantile!.Value),
                4 * Math.Sqrt(p * (1 - p) / Math.Min(estimate.EssBulk!.Value, estimate.EssTail!.Value)));
        }
    }

    private static double[] Values(int count)
    {
        var random = new RandomStream(count);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
    }

    private static SampleMoments Moments(double[] values)
    {
        var sample = new SampleMoments();
        sample.Add(values);
        return sample;
    }

    private static NormalResult Fit(double[] values, NormalPriors? priors = null) =>
        NormalSampler.Fit(Moments(values), priors ?? new(), Options);
}
