using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Engine.Tests.Regression;

/// <summary>Every gradient equals the central difference of its log density, at random points of random data.</summary>
public class GradientTests
{
    private const int RowCount = 45;

    private static readonly string[] Formulas =
    [
        "y ~ x * f + z + offset(z / 10)",
        "y ~ 0 + f",
        "y ~ x + (1 | a)",
        "y ~ x + (x + z | a)",
        "y ~ f + (x || a) + (z | b)",
        "y ~ x + (1 | b/a)",
    ];

    private static readonly (string, string)[][] PriorSets =
    [
        [],
        [("*", "StudentT(3, 1, 2)")],
        [("*", "Cauchy(0, 1)")],
        [("*", "Gamma(2, 3)")],
        [("*", "LogNormal(-1, 0.5)")],
        [("*", "Exponential(2)")],
        [("*", "Flat")],
    ];

    [Theory]
    [InlineData("Gaussian", false, false)]
    [InlineData("Gaussian", true, false)]
    [InlineData("Gaussian", false, true)]
    [InlineData("Gaussian", true, true)]
    [InlineData("StudentT", false, false)]
    [InlineData("StudentT", true, false)]
    [InlineData("StudentT", true, true)]
    [InlineData("LogNormal", false, false)]
    [InlineData("LogNormal", true, false)]
    [InlineData("Gamma", false, false)]
    [InlineData("Gamma", true, false)]
    [InlineData("Binomial", false, false)]
    [InlineData("Binomial", false, true)]
    [InlineData("Poisson", false, true)]
    [InlineData("NegativeBinomial", false, true)]
    [InlineData("Ordinal", false, false)]
    public void The_gradient_is_the_slope_of_the_density(string name, bool censored, bool sized)
    {
        var family = Enum.Parse<RegressionFamily>(name);
        var random = new Random(1);
        foreach (var (formula, priors) in Formulas.SelectMany(text => PriorSets.Select(set => (text, set))))
        {
            var data = Simulate(family, censored, sized, random);
            var model = new RegressionCase(formula, family, data) { Priors = priors }.Build();
            var rows = SamplingRows.Reduced(model, default);
            var mode = PosteriorMode.Find(model, rows, default)[0];
            var density = mode.Whitening.Apply(new RegressionDensity(model, rows, mode.Expansion));
            double[] point = [.. Enumerable.Range(0, density.Dimension).Select(_ => random.NextDouble() - 0.5)];
            AssertGradient(density, point, formula);
        }
    }

    private static void AssertGradient(Engine.Mcmc.ILogDensity density, double[] point, string formula)
    {
        const double Step = 1e-5;
        var gradient = new double[point.Length];
        Assert.True(double.IsFinite(density.Evaluate(point, gradient)));
        for (int i = 0; i < point.Length; i++)
        {
            double slope = (Shifted(i, Step) - Shifted(i, -Step)) / (2 * Step);
            bool agrees = Math.Abs(slope - gradient[i]) < 1e-5 * (1 + Math.Abs(slope));
            Assert.True(agrees, $"{formula}, coordinate {i}: the gradient is {gradient[i]} and the slope {slope}.");
        }

        double Shifted(int coordinate, double step)
        {
            double[] moved = [.. point];
            moved[coordinate] += step;
            return density.Evaluate(moved, new double[point.Length]);
        }
    }

    private static RegressionData Simulate(RegressionFamily family, bool censored, bool sized, Random random)
    {
        var response = Column("y", row => family switch
        {
            RegressionFamily.Binomial => random.Next(sized ? 4 : 2),
            RegressionFamily.Poisson or RegressionFamily.NegativeBinomial => random.Next(9),
            RegressionFamily.Ordinal => row < 4 ? row : random.Next(4),
            _ => 0.2 + (3 * random.NextDouble()),
        });
        var data = RegressionCase.Rows(
            response,
            Column("x", _ => 1 + random.NextDouble()),
            Column("z", _ => random.NextDouble() - 0.5),
            Variable.Of("f", [.. Enumerable.Range(0, RowCount).Select(row => $"f{row / 15}")]),
            Column("a", row => row % 7),
            Column("b", row => row % 3));
        data = data with { Censored = censored ? Column("c", row => row % 5 == 0 ? 1 : 0) : null };
        var sizes = sized ? Column("n", _ => 3 + random.Next(3)) : null;
        return family switch
        {
            RegressionFamily.Binomial => data with { Trials = sizes },
            RegressionFamily.Poisson or RegressionFamily.NegativeBinomial => data with { Exposure = sizes },
            _ => data with { StandardError = sizes },
        };

        static Variable Column(string name, Func<int, double> value) =>
            Variable.Of(name, [.. Enumerable.Range(0, RowCount).Select(value)]);
    }
}
