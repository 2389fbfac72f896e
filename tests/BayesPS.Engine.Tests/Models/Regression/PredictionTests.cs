using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Regression;

public class PredictionTests
{
    private static readonly double[] X = [1, 2, 4, 7, 8, 11, 15, 20, 21, 23, 26, 30];
    private static readonly double[] Y = [3, 1, 4, 1, 5, 9, 2, 6, 12, 9, 14, 11];
    private static readonly string[] Labels = ["p", "q", "r", "s", "p", "q", "r", "s", "p", "q", "r", "s"];

    private static readonly RegressionData Data =
        RegressionCase.Rows(Variable.Of("y", Y), Variable.Of("x", X), Variable.Of("g", Labels));

    // Under flat priors on all three parameters, predictions are Student's t on n − 3 degrees of freedom.
    [Fact]
    public void Flat_priors_give_the_exact_intervals_of_a_line()
    {
        const double NewX = 35;
        var fit = new RegressionCase("y ~ x", RegressionFamily.Gaussian, Data)
        {
            Priors = [("Intercept", "Flat"), ("x", "Flat"), ("Sigma", "Flat")],
        }.Fit();
        var (intercept, slope) = MathNet.Numerics.Fit.Line(X, Y);
        double variance = X.Zip(Y, (x, y) => Math.Pow(y - intercept - (slope * x), 2)).Sum() / 9;
        double leverage = (1 / 12.0) + (Math.Pow(NewX - X.Mean(), 2) / (11 * X.Variance()));
        var mean = new StudentT(intercept + (slope * NewX), Math.Sqrt(variance * leverage), 9);
        var next = new StudentT(mean.Location, Math.Sqrt(variance * (1 + leverage)), 9);

        var found = Predict(fit, new(0.9) { Threshold = 12 }, Variable.Of("x", [NewX]));
        double effective = fit.Posterior.MinEss!.Value;
        AssertShare(0.05, mean.CumulativeDistribution(found.Expected.Lower));
        AssertShare(0.95, mean.CumulativeDistribution(found.Expected.Upper));
        AssertShare(0.05, next.CumulativeDistribution(found.Next!.Value.Lower));
        AssertShare(0.95, next.CumulativeDistribution(found.Next.Value.Upper));
        AssertShare(1 - mean.CumulativeDistribution(12), found.Exceedance!.Value);
        AssertShare(1 - next.CumulativeDistribution(12), found.NextExceedance!.Value);

        void AssertShare(double expected, double actual) =>
            Assert.Equal(expected, actual, 4 * Math.Sqrt(expected * (1 - expected) / effective));
    }

    [Fact]
    public void A_new_group_adds_the_covariance_of_its_effects()
    {
        const double NewX = 10;
        var fit = new RegressionCase("y ~ x + (x | g)", RegressionFamily.Gaussian, Data).Fit();
        var rows = fit.Model.Design.Encode(new(1, [Variable.Of("x", [NewX]), Variable.Of("g", ["new"])]));
        var draws = new RegressionDraws(fit);
        var predictor = new double[draws.Count];
        draws.Predict(rows, 0, predictor);
        double[][] all = [.. fit.Posterior.Parameters.Select(parameter => parameter.Pool())];
        double[] scores = [.. predictor.Select((value, draw) =>
        {
            double level = all[3][draw];
            double slope = NewX * all[4][draw];
            double variance = (level * level) + (slope * slope) + (2 * all[5][draw] * level * slope);
            return (value - all[0][draw] - (NewX * all[1][draw])) / Math.Sqrt(variance);
        })];
        Assert.Equal(0, scores.Mean(), 4 / Math.Sqrt(scores.Length));
        Assert.Equal(1, scores.Variance(), 4 * Math.Sqrt(2.0 / scores.Length));
    }

    [Fact]
    public void An_effect_is_the_trial_weighted_change_in_each_rows_probability()
    {
        double[] trials = [.. Y.Select((y, row) => y + 1 + (3 * row))];
        var data = Data with { Trials = Variable.Of("n", trials) };
        var fit = new RegressionCase("y ~ log(x) + (0 + x | g)", RegressionFamily.Binomial, data).Fit();
        double[][] all = [.. fit.Posterior.Parameters.Select(parameter => parameter.Pool())];
        Contrast[] contrasts = [.. Contrast.AllOf(fit.Model.Design, data.Frame, _ => 2)];
        foreach (bool withGroups in (bool[])[true, false])
        {
            double expected = Enumerable.Range(0, all[0].Length).Average(draw => Enumerable.Range(0, X.Length).Sum(
                row => trials[row] * (Probability(row, draw, X[row] + 2) - Probability(row, draw, X[row]))));
            var effect = AverageEffects.Estimate(fit, contrasts, 0.95, new(0, default), null, withGroups).Single();
            Assert.Equal(expected / trials.Sum(), effect.Difference!.Value.Mean, 1e-12);

            double Probability(int row, int draw, double x)
            {
                double own = withGroups ? fit.GroupEffects[0][row % 4][draw] : 0;
                return 1 / (1 + Math.Exp(-all[0][draw] - (all[1][draw] * Math.Log(x)) - (own * x)));
            }
        }
    }

    [Fact]
    public void No_answer_depends_on_units()
    {
        var rescaled = RegressionCase.Rows(
            Variable.Of("y", [.. Y.Select(y => (1e-9 * y) + 1e-3)]),
            Variable.Of("x", [.. X.Select(x => 1e12 * x)]),
            Variable.Of("g", Labels));
        var model = new RegressionCase("y ~ x + (x | g)", RegressionFamily.Gaussian, Data);
        var plain = model.Fit().Estimates;
        var scaled = (model with { Data = rescaled }).Fit().Estimates;
        double[] units = [1e-9, 1e-21, 1e-9, 1e-9, 1e-21, 1];
        for (int k = 0; k < units.Length; k++)
        {
            double restored = (scaled[k].Estimate!.Value - (k == 0 ? 1e-3 : 0)) / units[k];
            double error = double.Hypot(plain[k].Mcse!.Value, scaled[k].Mcse!.Value / units[k]);
            Assert.Equal(plain[k].Estimate!.Value, restored, 4 * error);
        }
    }

    private static RowPrediction Predict(RegressionResult fit, PredictionOptions options, params Variable[] row) =>
        new RegressionPredictor(fit, options, new(1, default)).Predict(new(1, row), null)[0]![0];
}
