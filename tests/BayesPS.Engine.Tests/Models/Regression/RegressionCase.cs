using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Regression;

namespace BayesPS.Engine.Tests.Regression;

/// <summary>A model and its rows, as a test states them.</summary>
internal sealed record RegressionCase(string Text, RegressionFamily Family, RegressionData Data)
{
    public (string Key, string Prior)[] Priors { get; init; } = [];

    public RegressionOptions Options { get; init; } = new() { Sampler = new() { Seed = 1 } };

    public static RegressionData Rows(params Variable[] variables) =>
        new() { Frame = new(variables[0].Count, variables) };

    /// <summary>Holds the mean of a function of one parameter to four Monte Carlo errors.</summary>
    public static void AssertMean(
        double expected, RegressionResult fit, string name, Func<double, double>? function = null)
    {
        double[][] chains = fit.Posterior.Parameters.Single(draws => draws.Name == name).Chains;
        double[][] values = [.. chains.Select(chain => chain.Select(function ?? (x => x)).ToArray())];
        var summary = DrawSummary.Of(new(name, Support.Real, values));
        Assert.Equal(expected, summary.Estimate!.Value, 4 * summary.Mcse!.Value);
        Assert.True(summary.EssBulk > 400, $"{name} has too few effective draws to be checked.");
    }

    /// <summary>Holds two fits' posterior means and standard deviations to their Monte Carlo errors.</summary>
    public static void AssertSamePosterior(RegressionResult first, RegressionResult second) =>
        Assert.All(first.Estimates.Zip(second.Estimates), pair =>
        {
            var (one, other) = pair;
            double error = double.Hypot(one.Mcse!.Value, other.Mcse!.Value);
            Assert.Equal(one.Parameter, other.Parameter);
            Assert.Equal(one.Estimate!.Value, other.Estimate!.Value, 4 * error);
            Assert.Equal(one.StdDev!.Value, other.StdDev!.Value, 6 * error);
        });

    public RegressionModel Build() => ModelBuilder.Build(Formula.Parse(Text), Data, Coding(), WithPriors(), default);

    public RegressionResult Fit() =>
        RegressionSampler.Fit(Formula.Parse(Text), Data, Coding(), WithPriors(), null, default);

    private ResponseCoding Coding() => ResponseChoice.Choose(Formula.Parse(Text), Data, Family, null, null);

    private RegressionOptions WithPriors() => Options with
    {
        Priors = Priors.ToDictionary(each => each.Key, each => PriorParser.Parse(each.Prior, each.Key)),
    };
}
