using BayesPS.Engine.Spatial;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Spatial;

public class SglmmPredictorTests
{
    private static readonly SglmmPoints Targets = new()
    {
        X = [3, 3.4, 9, 3, 500],
        Y = [4, 4.2, 1, 4, 500],
        Covariates = [new() { Name = "Height", Numbers = [1, 2, 3, 9, 5] }],
    };

    [Theory]
    [InlineData(SglmmFamily.Binomial, false)]
    [InlineData(SglmmFamily.Poisson, true)]
    [InlineData(SglmmFamily.Gaussian, true)]
    public void Predictions_and_draws_match_kriging(SglmmFamily family, bool nugget)
    {
        const int Count = 4000;
        var fit = Surveys.Fit(Surveys.Draw(family, 30, 2, nugget: 0.3), family, nugget);
        var (mean, covariance, joint) = Krige(fit);
        var predictor = new SglmmPredictor(fit);
        SglmmPrediction[] surface = predictor.Predict(Targets, new()),
        rows = predictor.Predict(Targets, new() { IncludeNugget = true });
        double[][] draws = [.. predictor.Draw(Targets, new(), Count, seed: 1)];
        for (int i = 0; i < Targets.Count; i++)
        {
            Assert.Equal(mean[i], surface[i].Latent, 1e-6);
            Assert.Equal(Math.Sqrt(covariance[i, i]), surface[i].LatentStdDev, 1e-6);
            Assert.Equal(Math.Sqrt(covariance[i, i] + (fit.Parameters.Nugget ?? 0)), rows[i].LatentStdDev, 1e-6);
            Assert.Equal(mean[i], draws.Average(draw => draw[i]), 4 * Math.Sqrt(joint[i, i] / Count));
            double error = Math.Sqrt(((joint[0, 0] * joint[i, i]) + (joint[0, i] * joint[0, i])) / Count);
            Assert.Equal(
                joint[0, i], draws.Select(draw => draw[0]).Covariance(draws.Select(draw => draw[i])), 4 * error);
        }
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, 0.4)]
    [InlineData(SglmmFamily.Poisson, 1.5)]
    public void The_response_scale_integrates_over_the_latent_value(SglmmFamily family, double threshold)
    {
        var predictor = new SglmmPredictor(Surveys.Fit(Surveys.Draw(family, variance: 4), family));
        var predictions = predictor.Predict(Targets, new() { Level = 0.9, Threshold = threshold });

        // Far from every site the latent value is normal; ExactPosteriorTests has the skewed ones near the sites.
        SglmmPrediction found = predictions[^1];
        double mean = Integrate.GaussLegendre(
            z =>
                predictor.ToResponse(
                    found.Latent + (z * found.LatentStdDev)) * Math.Exp(-z * z / 2) / Constants.Sqrt2Pi,
            -14,
            14,
            256);
        Assert.Equal(mean, found.Mean, 1e-9 * mean);
        Assert.Equal(
            predictor.ToResponse(found.Latent + (1.6448536269514722 * found.LatentStdDev)),
            found.Upper,
            1e-9 * found.Upper);

        Assert.Equal(
            0.95, predictor.Predict(Targets, new() { Threshold = predictions[0].Lower })[0].Exceedance!.Value, 1e-9);
        Assert.Equal(1, predictor.Predict(Targets, new() { Threshold = 0 })[0].Exceedance);
    }

    [Fact]
    public void A_total_allows_for_correlation()
    {
        var fit = Surveys.Fit(Surveys.Draw(SglmmFamily.Gaussian), SglmmFamily.Gaussian);
        var (mean, _, covariance) = Krige(fit);
        var weights = Vector<double>.Build.Dense([5, 5, 1, 5, 0]);
        double deviation = Math.Sqrt(weights * covariance * weights);
        var sum =
            new SglmmPredictor(fit).Sum(Targets, [.. weights], new() { Threshold = weights * mean }, 10_000, seed: 1);
        Assert.Equal(weights * mean, sum.Mean, 0.04 * deviation);
        Assert.Equal((weights * mean) + (1.96 * deviation), sum.Upper, 0.11 * deviation);
        Assert.Equal(0.5, sum.Exceedance!.Value, 0.02);
    }

    [Fact]
    public void Blocks_and_threads_change_nothing_and_absent_covariates_stand_at_their_means()
    {
        var fit = Surveys.Fit(Surveys.Draw(SglmmFamily.Poisson), SglmmFamily.Poisson);
        var grid = new SglmmGrid(fit.Data, 70, 70);
        var whole = new SglmmPredictor(fit, threads: 3).Predict(grid.Points(0, grid.Count), new());
        var predictor = new SglmmPredictor(fit, threads: 1);
        var last = grid.Points(grid.Count - 1, 1) with
        {
            Covariates = [new() { Name = "Height", Numbers = [fit.Data.Points.Covariates[0].Numbers!.Average()] }],
        };
        Assert.Equal(whole, predictor.Predict(grid.Points(0, grid.Count), new()));
        Assert.Equal(whole[^1].Mean, predictor.Predict(last, new())[0].Mean, 1e-10);
    }

    // At the maximum, the equation of the overall scale makes the whitened residuals' mean square exactly 1.
    [Fact]
    public void The_whitened_field_has_unit_variance()
    {
        double[] white = new SglmmPredictor(
            Surveys.Fit(Surveys.Draw(SglmmFamily.Gaussian, 80), SglmmFamily.Gaussian)).WhitenedField();
        Assert.Equal(1, white.Average(value => value * value), 1e-4);
    }

    // The covariance with the coefficients known, and that of universal kriging, which estimates them.
    private static (Vector<double> Mean, Matrix<double> Known, Matrix<double> Estimated) Krige(SglmmResult fit)
    {
        var (_, dual, marginal) = TextbookEp.Run(fit.Data, fit.Options.Family, fit.Parameters);
        var cross = Surveys.Covariance(Targets, fit.Data.Points, fit.Parameters);
        var known = Surveys.Covariance(Targets, Targets, fit.Parameters) - (cross * marginal.Solve(cross.Transpose()));
        Matrix<double> design = Design(fit.Data.Points), weighted = marginal.Solve(design);
        var unexplained = Design(Targets) - (cross * weighted);
        var estimated =
            known + (unexplained * design.TransposeThisAndMultiply(weighted).Solve(unexplained.Transpose()));
        return (Surveys.Trend(Targets, fit.Parameters) + (cross * dual), known, estimated);

        static Matrix<double> Design(SglmmPoints points) =>
            Matrix<double>.Build.Dense(
                points.Count, 2, (row, column) => column == 0 ? 1 : points.Covariates[0].Numbers![row]);
    }
}
