using BayesPS.Engine.Normal;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Normal;

public sealed class NormalChecksTests
{
    private static readonly double[] Ten = [98, 103, 101, 97, 100, 104, 99, 96, 102, 100];

    [Fact]
    public void A_prior_in_other_units_is_named_even_for_a_few_values()
    {
        Assert.Contains("-MuPrior", Warnings([850, 852, 851], new() { MuMean = 0, MuStdDev = 1 }));
        Assert.Contains("-MuPrior", Warnings(Ten, new() { MuMean = 90, MuStdDev = 2 }));
        Assert.Contains("-SigmaPrior", Warnings(Ten, new() { SigmaScale = 0.6 }));
        Assert.Contains("decides the estimate of Sigma", Warnings([1.01, 1.02], new() { SigmaScale = 100 }));
    }

    [Fact]
    public void Values_rounded_more_coarsely_than_they_vary_are_named()
    {
        Assert.Contains("2 levels", Warnings([.. Enumerable.Repeat(10.0, 95), 11, 11, 11, 11, 11], new()));
        Assert.Empty(Warnings([1, 2, 2, 3, 3, 3, 3, 4, 4, 5], new()));
        Assert.Empty(Warnings([0, 1, 0, 1, 1, 0, 1, 0], new()));
    }

    [Theory]
    [InlineData(4, 1e-9)]
    [InlineData(30, 1e9)]
    public void Data_drawn_from_the_priors_seldom_raise_an_alarm(int count, double unit)
    {
        var random = new RandomStream(1);
        var priors = new NormalPriors { MuMean = 10 * unit, MuStdDev = 2 * unit, SigmaScale = 3 * unit };
        int alarms = Enumerable.Range(0, 1000).Count(_ =>
        {
            double mu = 10 + (2 * random.NextNormal());
            double sigma = 3 * Math.Abs(random.NextNormal());
            double[] values = [.. Enumerable.Range(0, count).Select(_ => unit * (mu + (sigma * random.NextNormal())))];
            return Warnings(values, priors).Length > 0;
        });
        Assert.InRange(alarms, 0, 10);
    }

    private static string Warnings(double[] values, NormalPriors priors)
    {
        var sample = new SampleMoments();
        sample.Add(values);
        return string.Join(' ', NormalChecks.Warnings(sample, priors, [], NormalTarget.For(sample, priors)));
    }
}
