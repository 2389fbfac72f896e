using BayesPS.Engine.Categorical;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Categorical;

public class DirichletPosteriorTests
{
    private static readonly double[][] Vague = [[5, 1, 1, 2], [1, 4, 2, 2], [1, 1, 6, 3]];

    [Theory]
    [InlineData(CategoricalMethod.Exact)]
    [InlineData(CategoricalMethod.Enumerate)]
    public void Seven_reports_give_the_independently_summed_answer(CategoricalMethod method)
    {
        var first = Fit(Reports([1, 2, 3], Vague, [3, 1, 1, 2]), method).Categories[0];
        Assert.Equal(0.2612667766286, first.Mean, 1e-12);
        Assert.Equal(0.1643576378447, first.StdDev, 1e-12);
        Assert.Null(first.Mcse);
    }

    [Fact]
    public void Exact_equals_Enumerate_on_random_problems()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var reports = RandomReports(seed, categories => (int)(9 / Math.Log(categories)), seed % 3 == 0 ? 20 : 2);
            foreach (var (exact, listed) in Fit(reports, CategoricalMethod.Exact)
                .Categories.Zip(Fit(reports, CategoricalMethod.Enumerate).Categories))
            {
                Assert.Equal(listed.Mean, exact.Mean, 1e-11);
                Assert.Equal(listed.StdDev, exact.StdDev, 1e-7 * listed.StdDev + 1e-9);
                Assert.Equal(listed.Lower, exact.Lower, 1e-7);
                Assert.Equal(listed.Upper, exact.Upper, 1e-7);
            }
        }
    }

    [Fact]
    public void MonteCarlo_lies_within_its_stated_error_on_random_problems()
    {
        var scores = new List<double>();
        for (int seed = 0; seed < 60; seed++)
        {
            var reports = RandomReports(seed, categories => 240 / (categories * categories), 2);
            var sampled = DirichletPosterior.Fit(reports, CategoricalMethod.MonteCarlo,
                new() { Seed = seed, Draws = 500, Thin = 1, Warmup = 100, Threads = 1 });
            foreach (var (exact, estimate) in Fit(reports, CategoricalMethod.Exact).Categories.Zip(sampled.Categories))
            {
                Assert.Equal(exact.Mean, estimate.Mean, (4.5 * estimate.Mcse!.Value) + 1e-12);
                scores.AddRange(estimate.Mcse > 0 ? [(estimate.Mean - exact.Mean) / estimate.Mcse.Value] : []);
            }
        }

        // The stated error must not be too generous either.
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.75, 1.25);
    }

    [Fact]
    public void Intervals_are_those_of_the_mixture_of_Betas()
    {
        double[] weights = [0, 0.2, 0.1, 0, 0.4, 0.3];
        var mixture = new BetaMixture(0.5, 1.5, weights);
        foreach (double p in new[] { 0.001, 0.025, 0.5, 0.975 })
        {
            Assert.Equal(p,
                weights.Select((weight, k) => weight * Beta.CDF(0.5 + k, 6.5 - k, mixture.Quantile(p))).Sum(), 1e-10);
        }
    }

    // When no report tells the categories apart, the posterior is the prior, though the terms span thousands of orders
    // of magnitude.
    [Theory]
    [InlineData(new long[] { 3000, 3000 })]
    [InlineData(new long[] { 1_000_000, 5 })]
    public void Reports_that_say_nothing_leave_the_prior(long[] counts)
    {
        var first = Fit(Reports([1, 3], [[1, 1], [1, 1]], counts) with { Ignorable = true }, CategoricalMethod.Exact)
            .Categories[0];
        Assert.Equal(0.25, first.Mean, 1e-8);
        Assert.Equal(1 - Math.Cbrt(0.975), first.Lower, 1e-7);
        Assert.Equal(1 - Math.Cbrt(0.025), first.Upper, 1e-7);
        Assert.Equal(first.Upper, first.PriorUpper, 1e-7);
    }

    [Fact]
    public void States_that_are_negligible_halfway_are_not_lost()
    {
        // By symmetry the mean is a half, though the first 3,000 reports alone put almost every unit in one category.
        var result = Fit(Reports([2, 2], [[9000, 1000], [1000, 9000]], [3000, 3000]), CategoricalMethod.Exact);
        Assert.Equal(0.5, result.Categories[0].Mean, 1e-10);
        Assert.InRange(result.Categories[0].StdDev, 0.008, 0.009);
    }

    [Fact]
    public void A_billion_certain_reports_give_a_plain_Beta()
    {
        var first = Fit(Reports([1, 1], [[1, 0], [0, 1]], [300_000_000, 700_000_000]), CategoricalMethod.Auto)
            .Categories[0];
        Assert.Equal(Math.Sqrt(0.21e-9), first.StdDev, 1e-12);
        Assert.Equal(1.96, (first.Upper - first.Mean) / first.StdDev, 1e-3);
    }

    // With b = a/4 the four reports' shares among the categories are independent Dirichlets that the data never touch.
    [Theory]
    [InlineData(1, false)]
    [InlineData(1000, false)]
    [InlineData(1, true)]
    public void Chains_mix_on_a_million_reports(double weight, bool ignorable)
    {
        double[] prior = [weight, 2 * weight, 3 * weight];
        var result = SampleMany(Reports(prior, [.. prior.Select(a => Enumerable.Repeat(a / 4, 4).ToArray())],
            [250_000, 250_000, 250_000, 250_000]) with
        { Ignorable = ignorable });
        foreach (var category in result.Categories)
        {
            double variance = category.PriorMean * (1 - category.PriorMean) / ((6 * weight) + (ignorable ? 1 : 4));
            Assert.Equal(category.PriorMean, category.Mean, 4 * category.Mcse!.Value);
            Assert.Equal(1, category.StdDev / Math.Sqrt(variance), 4 / Math.Sqrt(result.MinEss!.Value));
        }
    }

    // With equal, firm rows the reports' shares are normal about a quarter, with variance proportional to Σθ²/b₊ + 1/n.
    [Theory]
    [InlineData(1000, 1000, 250_000)]
    [InlineData(1, 1e6, 250_000_000)]
    public void Chains_match_the_normal_limit_under_firm_priors(double weight, double reportWeight, long each)
    {
        double[] prior = [weight, 2 * weight, 3 * weight];
        double total = 0, first = 0;
        for (double x = 0.001; x < 1; x += 0.002)
        {
            for (double y = 0.001, z; (z = 1 - x - y) > 0; y += 0.002)
            {
                double density = Math.Exp(((prior[0] - 1) * Math.Log(6 * x)) + ((prior[1] - 1) * Math.Log(3 * y))
                    + ((prior[2] - 1) * Math.Log(2 * z)))
                    * Math.Pow((((x * x) + (y * y) + (z * z)) / reportWeight) + (1.0 / each), -1.5);
                (total, first) = (total + density, first + (x * density));
            }
        }

        var category = SampleMany(Reports(prior, [.. prior.Select(_ => Enumerable.Repeat(reportWeight, 4).ToArray())],
            [each, each, each, each])).Categories[0];
        Assert.Equal(first / total, category.Mean, 4 * category.Mcse!.Value);
        Assert.InRange((category.Upper - category.Lower) / category.StdDev, 3.5, 4.2);
    }

    [Fact]
    public void Chains_mix_when_a_firm_report_prior_leaves_a_category_nearly_empty()
    {
        var result = SampleMany(Reports([1, 1, 1], [.. Vague.Select(
            row => Array.ConvertAll(row, weight => 1000 * weight))], [400_000, 250_000, 200_000, 150_000]));
        Assert.True(result.MinEss > 800, $"{result.MinEss}");
    }

    [Theory]
    [InlineData(CategoricalMethod.Enumerate, 5, "EnumerateTooLarge", "Exact")]
    [InlineData(CategoricalMethod.Exact, 10_000, "ExactTooLarge", "MonteCarlo")]
    [InlineData(CategoricalMethod.Exact, 200_000_000, "ExactTooLarge", "MonteCarlo")]
    public void Work_beyond_a_limit_is_refused_with_the_method_to_use(
        CategoricalMethod method, long each, string errorId, string advice)
    {
        var failure = Assert.Throws<BayesException>(
            () => Fit(Reports([1, 1, 1], Vague, [each, each, each, each]), method));
        Assert.Equal(errorId, failure.ErrorId);
        Assert.Contains($"-Method {advice}", failure.Message);
    }

    [Fact]
    public void Unlinked_categories_are_summed_apart()
    {
        // Twenty categories in ten separate pairs: one lattice for all would have 10²⁷ states.
        double[][] matrix = [.. Enumerable.Range(0, 20)
            .Select(category => Enumerable.Range(0, 10).Select(pair => pair == category / 2 ? 1.0 : 0).ToArray())];
        var result = Fit(
            Reports([.. matrix.Select(_ => 1.0)], matrix, [.. Enumerable.Repeat(500L, 10)]), CategoricalMethod.Auto);
        Assert.Equal(CategoricalMethod.Exact, result.Method);
        Assert.All(result.Categories, category => Assert.Equal(0.05, category.Mean, 1e-12));
    }

    internal static CategoricalResult Fit(CategoricalReports reports, CategoricalMethod method) =>
        DirichletPosterior.Fit(reports, method, new SamplerOptions { Seed = 1 });

    private static CategoricalResult SampleMany(CategoricalReports reports)
    {
        var result = DirichletPosterior.Fit(
            reports, CategoricalMethod.Auto, new SamplerOptions { Seed = 1, Draws = 1000, Warmup = 200 });
        Assert.Equal((CategoricalMethod.MonteCarlo, true), (result.Method, result.Converged));
        return result;
    }

    internal static CategoricalReports Reports(double[] prior, double[][] matrix, long[] counts) =>
        new()
        {
            Categories = [.. prior.Select((_, index) => $"{index + 1}")],
            CategoryPrior = prior,
            ReportPrior = matrix,
            Counts = counts
        };

    /// <summary>Sparse tables whose weights have logarithms spread over <paramref name="spread"/>.</summary>
    internal static CategoricalReports RandomReports(int seed, Func<int, int> maxReports, double spread)
    {
        var random = new RandomStream(seed);
        int categories = random.Next(2, 6), kinds = random.Next(1, 6);
        double[][] matrix = [.. Enumerable.Range(0, categories)
            .Select(_ => Enumerable.Range(0, kinds).Select(_ => random.NextDouble() < 0.4 ? 0 : Weight()).ToArray())];
        Array.ForEach(matrix, row => row[random.Next(kinds)] = Weight());
        int[] possible = [.. Enumerable.Range(0, kinds).Where(kind => matrix.Any(row => row[kind] > 0))];
        long[] counts = new long[kinds];
        for (int left = random.Next(maxReports(categories) + 1); left > 0; left--)
        {
            counts[possible[random.Next(possible.Length)]]++;
        }

        return Reports([.. matrix.Select(_ => Weight())], matrix, counts)
            with
        { Ignorable = random.NextDouble() < 0.3 };

        double Weight() => Math.Exp(spread * (random.NextDouble() - 0.4));
    }
}
