using BayesPS.Engine.Categorical;
using MathNet.Numerics.Distributions;
using static BayesPS.Engine.Tests.Categorical.DirichletPosteriorTests;

namespace BayesPS.Engine.Tests.Categorical;

public sealed class ProbabilityDrawsTests
{
    private const int Draws = 2000;

    [Fact]
    public void Exact_draws_have_the_exact_means_and_tails_on_random_problems()
    {
        var scores = new List<double>();
        for (int seed = 0; seed < 40; seed++)
        {
            var reports = RandomReports(seed, categories => 240 / (categories * categories), 2);
            var result = DirichletPosterior.Fit(
                reports, CategoricalMethod.Exact, new() { Seed = seed, Chains = 2, Draws = Draws / 2, Level = 0.8 });
            foreach (var (exact, parameter) in result.Categories.Zip(result.GetDraws(default).Parameters))
            {
                double[] draws = parameter.Pool();
                scores.Add((draws.Average() - exact.Mean) / exact.StdDev * Math.Sqrt(Draws));
                scores.Add((draws.Count(draw => draw > exact.Upper) - (0.1 * Draws)) / Math.Sqrt(0.09 * Draws));
            }
        }

        Assert.All(scores, score => Assert.InRange(score, -4.5, 4.5));
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.8, 1.2);
    }

    // Ignorable non-answers say nothing, so the sum of two probabilities is Beta(2 + 30 + 5, 2 + 12 + 3).
    [Theory]
    [InlineData(CategoricalMethod.Exact, 0)]
    [InlineData(CategoricalMethod.Exact, 9)]
    [InlineData(CategoricalMethod.MonteCarlo, 9)]
    public void A_sum_of_probabilities_has_its_known_distribution(CategoricalMethod method, long ofSecondKind)
    {
        double[][] matrix = [[1, 0, 0, 0, 1, 1], [0, 1, 0, 0, 1, 1], [0, 0, 1, 0, 1, 1], [0, 0, 0, 1, 1, 1]];
        var reports = Reports([1, 1, 1, 1], matrix, [30, 12, 5, 3, 40, ofSecondKind]) with { Ignorable = true };
        var fit = DirichletPosterior.Fit(reports, method, new() { Seed = 1, Draws = 1000, Warmup = 100 });
        var share = ShareResult.Of(fit, ["1", "3"], 0.8, default).Estimates[0];
        double error = Math.Sqrt(0.09 / share.EssTail!.Value);
        Assert.Equal(37.0 / 54, share.Estimate!.Value, (4 * share.Mcse) ?? 1e-12);
        Assert.Equal(0.1, Beta.CDF(37, 17, share.Lower!.Value), 4 * error);
        Assert.Equal(0.9, Beta.CDF(37, 17, share.Upper!.Value), 4 * error);
    }

    [Fact]
    public void Thousands_of_non_answers_are_summed_exactly()
    {
        double[][] matrix = [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]];
        var reports = Reports([1, 2, 1], matrix, [9000, 0, 700, 3000]) with { Ignorable = true };
        var result = Fit(reports, CategoricalMethod.Auto);
        Assert.Equal(CategoricalMethod.Exact, result.Method);
        Assert.Equal(2.0 / 9704, result.Categories[1].Mean, 1e-13);
        Assert.Equal(0.975, Beta.CDF(701, 9003, result.Categories[2].Upper), 1e-8);
    }

    [Fact]
    public void Tiny_weights_and_no_reports_give_probabilities_that_add_up()
    {
        var result = Fit(Reports([1e-12, 1e-12], [[1, 0], [0, 1]], [0, 0]), CategoricalMethod.Exact);
        var draws = result.GetDraws(default).Parameters;
        Assert.All(draws[0].Pool().Zip(draws[1].Pool()), pair => Assert.Equal(1, pair.First + pair.Second));
        Assert.Equal(0.5, draws[0].Pool().Average(), 0.02);
    }

    [Theory]
    [InlineData(CategoricalMethod.Exact)]
    [InlineData(CategoricalMethod.Enumerate)]
    [InlineData(CategoricalMethod.MonteCarlo)]
    public void Another_level_gives_the_interval_of_a_fit_at_that_level(CategoricalMethod method)
    {
        var reports = Reports([1, 2], [[5, 1, 2], [0, 4, 2]], [3, 2, 4]);
        var options = new Engine.Mcmc.SamplerOptions { Seed = 1, Draws = 100, Warmup = 20 };
        var result = DirichletPosterior.Fit(reports, method, options);
        var expected = DirichletPosterior.Fit(reports, method, options with { Level = 0.5 }).Estimates;
        Assert.Equal(expected, result.Revise(result.Estimates, new() { Level = 0.5 }));

        // A saved result has no margins.
        Assert.Equal(expected, (result with { Margins = null }).Revise(result.Estimates, new() { Level = 0.5 }));
    }
}
