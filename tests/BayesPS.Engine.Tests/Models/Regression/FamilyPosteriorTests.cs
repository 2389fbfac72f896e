using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Regression;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace BayesPS.Engine.Tests.Regression;

/// <summary>
/// Each family with its default priors, against quadrature of MathNet's densities. The same densities check the
/// pointwise likelihood that leave-one-out uses.
/// </summary>
public class FamilyPosteriorTests
{
    private const int Nodes = 48;

    // The last two times are lower bounds.
    private static readonly double[] Times = [1.2, 0.7, 3.1, 2.2, 0.9, 1.6, 2.7, 1.1, 5, 4];
    private static readonly double[] Counts = [0, 3, 1, 9, 0, 2, 14, 1, 5, 0];
    private static readonly double[] Sizes = [4, 5, 3, 12, 6, 2, 15, 8, 9, 1];
    private static readonly double[] Levels = [0, 2, 1, 2, 0, 2, 2, 1, 2, 2];

    private static readonly RegressionData Censored = RegressionCase.Rows(Variable.Of("y", Times)) with
    {
        Censored = Variable.Of("c", [0, 0, 0, 0, 0, 0, 0, 0, 1, 1]),
    };

    private static readonly RegressionData Counted = RegressionCase.Rows(Variable.Of("y", Counts));
    private static readonly double LogRate = Math.Log((Counts.Sum() + 0.5) / Sizes.Sum());

    [Fact]
    public void Censored_Gaussian() => Check(
        new("y ~ 1", RegressionFamily.Gaussian, Censored),
        [Axis.Linear(-3, 8), Axis.Logarithmic(-1.5, 2.5)],
        p => LocationAndScale(Times, p),
        (p, row) => OfTime(new Gaussian(p[0], p[1]), row));

    [Fact]
    public void Censored_Student() => Check(
        new("y ~ 1", RegressionFamily.StudentT, Censored),
        [Axis.Linear(-3, 8), Axis.Logarithmic(-2.5, 2.5), Axis.Logarithmic(-8, 5.5, floor: 1)],
        p => LocationAndScale(Times, p) * Gamma.PDF(2, 0.1, p[2]),
        (p, row) => OfTime(new StudentT(p[0], p[1], p[2]), row));

    [Fact]
    public void Censored_log_normal() => Check(
        new("y ~ 1", RegressionFamily.LogNormal, Censored),
        [Axis.Linear(-1.5, 3.5), Axis.Logarithmic(-2, 2)],
        p => LocationAndScale([.. Times.Select(time => Math.Log(time))], p),
        (p, row) => OfTime(new LogNormal(p[0], p[1]), row));

    [Fact]
    public void Censored_gamma() => Check(
        new("y ~ 1", RegressionFamily.Gamma, Censored),
        [Axis.Linear(-1, 4.5), Axis.Logarithmic(-3, 3)],
        p => Gaussian.PDF(Math.Log(Times.Average()), 2.5, p[0]) * InverseRoot(p[1]),
        (p, row) => OfTime(new Gamma(p[1], p[1] / Math.Exp(p[0])), row));

    [Fact]
    public void Binomial_with_trials() => Check(
        new("y ~ 1", RegressionFamily.Binomial, Counted with { Trials = Variable.Of("n", Sizes) }),
        [Axis.Linear(-2, 2)],
        p => Gaussian.PDF(Math.Log(35.5 / 30.5), 2.5, p[0]),
        (p, row) => Binomial.PMF(Logistic(p[0]), (int)Sizes[row], (int)Counts[row]));

    [Fact]
    public void Poisson_with_exposure() => Check(
        new("y ~ 1", RegressionFamily.Poisson, Counted with { Exposure = Variable.Of("n", Sizes) }),
        [Axis.Linear(-2, 1)],
        p => Gaussian.PDF(LogRate, 2.5, p[0]),
        (p, row) => Poisson.PMF(Sizes[row] * Math.Exp(p[0]), (int)Counts[row]));

    [Fact]
    public void Negative_binomial() => Check(
        new("y ~ 1", RegressionFamily.NegativeBinomial, Counted),
        [Axis.Linear(-2, 5.5), Axis.Logarithmic(-4, 6)],
        p => Gaussian.PDF(Math.Log(3.55), 2.5, p[0]) * InverseRoot(p[1]),
        (p, row) => NegativeBinomial.PMF(p[1], p[1] / (p[1] + Math.Exp(p[0])), (int)Counts[row]));

    [Fact]
    public void Ordered_levels() => Check(
        new("y ~ 1", RegressionFamily.Ordinal, RegressionCase.Rows(Variable.Of("y", Levels))),
        [Axis.Linear(-7, 3), Axis.Linear(-5, 5)],
        p => p[0] < p[1] ? Gaussian.PDF(0, 2.5, p[0]) * Gaussian.PDF(0, 2.5, p[1]) : 0,
        (p, row) => Levels[row] switch
        {
            0 => Logistic(p[0]),
            1 => Logistic(p[1]) - Logistic(p[0]),
            _ => 1 - Logistic(p[1]),
        });

    [Theory]
    [InlineData("Gaussian", 1.0, 0.25, 0.5)]
    [InlineData("StudentT", 1.0, 0.25 * 10 / 8, 0.5, 10.0)]
    [InlineData("LogNormal", 3.080217, 2.694758, 0.5)]
    [InlineData("Gamma", Math.E, Math.E * Math.E / 4, 4.0)]
    [InlineData("Binomial", 0.731059, 0.196612)]
    [InlineData("Poisson", Math.E, Math.E)]
    [InlineData("NegativeBinomial", Math.E, Math.E + (Math.E * Math.E / 4), 4.0)]
    [InlineData("Ordinal", 1.380797, 0.474193, -1.0, 1.0)]
    public void New_responses_have_the_mean_and_variance_of_their_family(
        string name, double mean, double variance, params double[] own)
    {
        const int Count = 100_000;
        var coding = new ResponseCoding(Enum.Parse<RegressionFamily>(name), ["a", "b", "c"]);
        var family = new RegressionModel
        {
            Design = null!,
            Data = Counted,
            Coding = coding,
            Priors = [],
            PriorOnly = false,
        }.Family;
        double[][] draws = Array.ConvertAll(own, value => new[] { value });
        var random = new RandomStream(1);
        double[] responses = [.. Enumerable.Range(0, Count).Select(_ => family.Simulate(1, 1, draws, 0, random))];
        double[] squares = Array.ConvertAll(responses, response => (response - mean) * (response - mean));
        Assert.Equal(mean, responses.Mean(), 4 * Math.Sqrt(variance / Count));
        Assert.Equal(variance, squares.Mean(), 4 * Math.Sqrt(squares.Variance() / Count));

        // Ordered levels are simulated from 0, and their mean is counted from 1.
        double[] expected = [1];
        family.ToMean(draws, expected);
        Assert.Equal(family is OrdinalFamily ? mean + 1 : mean, expected[0], 1e-6);
    }

    private static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    private static double InverseRoot(double shape) => Math.Exp(-1 / Math.Sqrt(shape)) * Math.Pow(shape, -1.5);

    private static double LocationAndScale(double[] y, double[] p) =>
        Gaussian.PDF(y.Mean(), 2.5 * y.StandardDeviation(), p[0]) * Math.Exp(-p[1] / y.StandardDeviation());

    private static double OfTime(IContinuousDistribution distribution, int row) =>
        row < 8 ? distribution.Density(Times[row]) : 1 - distribution.CumulativeDistribution(Times[row]);

    private static void Check(
        RegressionCase model, Axis[] axes, Func<double[], double> prior, Func<double[], int, double> likelihood)
    {
        double total = 0;
        var sums = new double[axes.Length];
        var squares = new double[axes.Length];
        for (int cell = 0; cell < Math.Pow(Nodes, axes.Length); cell++)
        {
            double[] places = [.. axes.Select((axis, k) => axis.Node(cell / (int)Math.Pow(Nodes, k) % Nodes))];
            double[] values = [.. axes.Zip(places, (axis, place) => axis.Value(place))];
            double weight = prior(values) * Math.Exp(places.Where((_, k) => axes[k].Floor is not null).Sum());
            weight = Enumerable.Range(0, Times.Length).Aggregate(weight, (so, row) => so * likelihood(values, row));
            total += weight;
            for (int k = 0; k < axes.Length; k++)
            {
                sums[k] += weight * places[k];
                squares[k] += weight * places[k] * places[k];
            }
        }

        var fit = model.Fit();
        foreach (var (k, axis) in axes.Index())
        {
            string name = fit.Estimates[k].Parameter;
            double mean = sums[k] / total;
            double variance = (squares[k] / total) - (mean * mean);
            RegressionCase.AssertMean(mean, fit, name, axis.Place);
            RegressionCase.AssertMean(variance, fit, name, value => Math.Pow(axis.Place(value) - mean, 2));
        }

        CheckPointwise(fit, likelihood);
    }

    private static void CheckPointwise(RegressionResult fit, Func<double[], int, double> likelihood)
    {
        var draws = new RegressionDraws(fit, 1);
        double[] first = [.. fit.Posterior.Parameters.Select(parameter => parameter.Chains[0][0])];
        var value = new double[1];
        foreach (var (row, observation) in fit.Model.Observations.Index())
        {
            draws.Linear.Predict(fit.Model.Matrix, row, value);
            fit.Model.Family.ToLogDensity(observation, draws.Own, value);
            Assert.Equal(Math.Log(likelihood(first, row)), value[0], 1e-8);
        }
    }

    /// <summary>
    /// A parameter's range of integration: in itself, or in the logarithm of its excess over a floor.
    /// </summary>
    private sealed record Axis(double From, double To, double? Floor)
    {
        public static Axis Linear(double from, double to) => new(from, to, null);

        public static Axis Logarithmic(double from, double to, double floor = 0) => new(from, to, floor);

        public double Node(int index) => double.Lerp(From, To, (index + 0.5) / Nodes);

        public double Value(double place) => Floor + Math.Exp(place) ?? place;

        public double Place(double value) => Floor is { } floor ? Math.Log(value - floor) : value;
    }
}
