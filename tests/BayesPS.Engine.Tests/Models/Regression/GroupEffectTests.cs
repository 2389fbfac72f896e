using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Regression;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace BayesPS.Engine.Tests.Regression;

/// <summary>The three ways of sampling group effects, against exact answers and one another.</summary>
public class GroupEffectTests
{
    [Fact]
    public void Eight_schools_match_quadrature_over_the_spread()
    {
        double[] effects = [28, 8, -3, 7, -1, 1, 18, 12];
        double[] errors = [15, 10, 16, 11, 9, 11, 10, 18];
        var data = RegressionCase.Rows(Variable.Of("y", effects), Variable.Of("g", [1, 2, 3, 4, 5, 6, 7, 8]));
        data = data with { StandardError = Variable.Of("s", errors) };
        var fit = new RegressionCase("y ~ 1 + (1 | g)", RegressionFamily.Gaussian, data)
        {
            Priors = [("Intercept", "Flat"), ("sd(*)", "Normal(0, 10)")],
        }.Fit();

        // Given τ, the mean is normal about the precision-weighted average, and each school is shrunk towards it.
        var nodes = Enumerable.Range(0, 1000).Select(node => 0.06 * (node + 0.5)).Select(tau =>
        {
            double[] precisions = Array.ConvertAll(errors, error => 1 / ((error * error) + (tau * tau)));
            double mean = effects.Zip(precisions, (y, precision) => y * precision).Sum() / precisions.Sum();
            double logLikelihood = effects.Zip(precisions, (y, p) => Gaussian.PDFLn(mean, 1 / Math.Sqrt(p), y)).Sum();
            double weight = Math.Exp(logLikelihood) * Gaussian.PDF(0, 10, tau) / Math.Sqrt(precisions.Sum());
            return (Tau: tau, Mean: mean, First: tau * tau * precisions[0] * (effects[0] - mean), Weight: weight);
        }).ToArray();
        double total = nodes.Sum(node => node.Weight);
        RegressionCase.AssertMean(nodes.Sum(node => node.Weight * node.Mean) / total, fit, "Intercept");
        RegressionCase.AssertMean(nodes.Sum(node => node.Weight * node.Tau) / total, fit, "sd(Intercept|g)");
        var first = DrawSummary.Of(fit.ListGroupEffects().First().Draws());
        Assert.Equal(nodes.Sum(node => node.Weight * node.First) / total, first.Estimate!.Value, 4 * first.Mcse!.Value);
    }

    // Each correlation of an LKJ(η) matrix of order d has variance 1/(2η + d − 1).
    [Fact]
    public void The_priors_alone_give_every_correlation_its_LKJ_margin()
    {
        var model = new RegressionCase("y ~ x + (x + z + x:z | a)", RegressionFamily.Gaussian, Crossed(60, 6, 5))
        {
            Priors = [("cor(*)", "LKJ(1.5)"), ("sd(*)", "Gamma(3, 2)")],
        };
        var fit = (model with { Options = model.Options with { PriorOnly = true } }).Fit();
        var grouping = fit.Model.Design.Groupings[0];
        Assert.Equal(6, grouping.CorrelationNames.Count());
        Assert.All(grouping.CorrelationNames, name => RegressionCase.AssertMean(1 / 6.0, fit, name, r => r * r));
        Assert.All(grouping.DeviationNames, name => RegressionCase.AssertMean(1.5, fit, name));
    }

    // A bound far below the data says nothing, but with it the rows are not reduced and no effect is integrated out.
    [Theory]
    [InlineData("y ~ x + (x | a)")]
    [InlineData("y ~ x + (1 | a) + (z || b)")]
    [InlineData("y ~ x + (1 | a/b)")]
    public void Sampled_effects_give_the_posterior_of_integrated_ones(string formula)
    {
        const int Count = 90;
        var data = Crossed(Count + 1, 9, 5);
        data.Frame.Require("y").Numbers![Count] = -1000;
        var whole = data with { Censored = Variable.Of("c", [.. new double[Count], 1]) };
        var model = new RegressionCase(formula, RegressionFamily.Gaussian, whole)
        {
            Priors = [("Intercept", "Flat"), ("x", "Flat"), ("Sigma", "Gamma(2, 2)"), ("sd(*)", "Gamma(3, 4)")],
            Options = new() { Sampler = new() { Seed = 1, Draws = 1000 } },
        };
        var plain = model with { Data = new() { Frame = data.Frame.Take([.. Enumerable.Range(0, Count)]) } };
        RegressionCase.AssertSamePosterior(plain.Fit(), model.Fit());
    }

    [Theory]
    [InlineData("y ~ x + z + (1 | a) + (1 | b)", "Normal(0, 0.02)")]
    [InlineData("y ~ x + (1 | b) + (1 | a:b)", "Cauchy(0.4, 0.05)")]
    public void Gibbs_and_NUTS_agree(string formula, string prior)
    {
        var model = new RegressionCase(formula, RegressionFamily.Gaussian, Crossed(4100, 71, 29))
        {
            Priors = [("x", prior)],
            Options = new() { Sampler = new() { Seed = 1, Chains = 2, Draws = 800, Warmup = 300 } },
        };
        var gibbs = model.Fit();
        Assert.Null(gibbs.Nuts);
        var nuts = model with { Options = model.Options with { AllowsGibbs = false } };
        RegressionCase.AssertSamePosterior(gibbs, nuts.Fit());
    }

    private static RegressionData Crossed(int rows, int firstLevels, int secondLevels)
    {
        var random = new Random(1);
        double[] x = Normals(rows);
        double[] first = Normals(firstLevels);
        double[] second = Normals(secondLevels);
        double[] cells = Normals(firstLevels * secondLevels);
        double[] y = [.. Normals(rows).Select((noise, row) => 3 + (0.5 * x[row]) + noise
            + first[row % firstLevels] + second[row % secondLevels] + cells[row % cells.Length])];
        return RegressionCase.Rows(
            Variable.Of("y", y),
            Variable.Of("x", x),
            Variable.Of("z", Normals(rows)),
            Variable.Of("a", [.. Enumerable.Range(0, rows).Select(row => (double)(row % firstLevels))]),
            Variable.Of("b", [.. Enumerable.Range(0, rows).Select(row => (double)(row % secondLevels))]));

        double[] Normals(int count) => [.. Gaussian.Samples(random, 0, 1).Take(count)];
    }
}
