using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class CommonMeanBootstrapTests
{
    [Fact]
    public void The_p_value_matches_NumPy_within_Monte_Carlo_error()
    {
        // Each side has 100,000 resamples, so their difference has a standard error of 0.00053.
        Assert.Equal(0.01413, PValue(FieldSamples.Elongated, FieldSamples.Nearby, 100_000)!.Value, 0.0021);
    }

    [Fact]
    public void Neither_the_order_of_the_samples_nor_threads_change_it()
    {
        double? forward = PValue(FieldSamples.Elongated, FieldSamples.Nearby, 2000, threads: 1);
        Assert.Equal(forward, PValue(FieldSamples.Nearby, FieldSamples.Elongated, 2000, threads: 3));
    }

    [Fact]
    public void The_normal_limit_agrees_with_resampling_at_the_size_where_it_takes_over()
    {
        // The thousandth direction is the mean of the others, and so all but leaves the statistic alone.
        var one = FieldSamples.Fisher(0, 45, 20, 999, seed: 1);
        var other = FieldSamples.Fisher(0.5, 45, 5, 999, seed: 2);
        double resampled = PValue(one, other, 10_000)!.Value;
        double limit = PValue(WithMean(one), WithMean(other), 10_000)!.Value;
        Assert.InRange(resampled, 0.01, 0.99);
        Assert.Equal(resampled, limit, 4 * Math.Sqrt(2 * resampled * (1 - resampled) / 10_000));

        static Direction[] WithMean(Direction[] sample) => [.. sample, FisherSummary.Of(sample).Mean!.Value];
    }

    [Theory]
    [InlineData(90)]
    [InlineData(175)]
    [InlineData(180)]
    public void Distant_and_opposite_means_are_rejected(double apart)
    {
        double? p = PValue(FieldSamples.Fisher(0, 0, 30, 20, 1), FieldSamples.Fisher(apart, 0, 30, 20, 2), 999);
        Assert.Equal(0.001, p);
    }

    [Fact]
    public void Too_few_directions_or_those_on_one_great_circle_give_none()
    {
        Assert.Null(PValue(FieldSamples.Elongated, FieldSamples.Nearby[..4], 100));
        Assert.Null(PValue(FieldSamples.Elongated, FieldSamples.Of((0, 40), (0, 45), (0, 50), (0, 52), (0, 60)), 100));
    }

    private static double? PValue(Direction[] one, Direction[] other, int resamples, int threads = 0)
    {
        var options = new MeanDirectionOptions
        {
            Simulations = resamples,
            Sampler = new() { Seed = 1, Threads = threads },
        };
        return CommonMeanBootstrap.PValue(FisherSummary.Of(one), FisherSummary.Of(other), options, default);
    }
}
