using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Checking;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Spatial.Checking;

public sealed class QuantileResidualsTests
{
    [Theory]
    [InlineData(SglmmFamily.Binomial, 1, 0, 1)]
    [InlineData(SglmmFamily.Binomial, 1, 0, 4)]
    [InlineData(SglmmFamily.Binomial, 30, 0, 1)]
    [InlineData(SglmmFamily.Binomial, 10, 0.4, 2)]
    [InlineData(SglmmFamily.Poisson, 1, 0, 1)]
    [InlineData(SglmmFamily.Poisson, 5000, 0, 1)]
    [InlineData(SglmmFamily.Poisson, 8, 0.3, 1)]
    [InlineData(SglmmFamily.NegativeBinomial, 6, 0, 1)]
    [InlineData(SglmmFamily.Gaussian, 1, 0.2, 2)]
    public void Residuals_are_uniform_when_the_model_is_true(
        SglmmFamily family, double size, double nugget, int rowsPerSite)
    {
        var residuals = Enumerable.Range(1, 60 / rowsPerSite)
            .SelectMany(
                seed =>
                    QuantileResiduals.Of(
                        KnownModels.Simulate(KnownModels.Model(family, nugget, seed), size, 10, rowsPerSite),
                        seed,
                        threads: 1)).ToArray();

        // Kolmogorov's bound at the 0.1% level, and the same for the variance of the scores.
        double distance = residuals.Select(row => row!.Residual)
            .Order()
            .Select((value, rank) => Math.Abs(value - ((rank + 0.5) / residuals.Length)))
            .Max();
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(residuals.Length));
        Assert.Equal(
            1, residuals.Average(row => row!.NormalScore * row.NormalScore), 3.3 * Math.Sqrt(2.0 / residuals.Length));
    }

    [Theory]
    [InlineData(SglmmFamily.Poisson, 1, 0)]
    [InlineData(SglmmFamily.Binomial, 2, 0.5)]
    public void Counts_give_the_latent_values_that_importance_sampling_does(
        SglmmFamily kind, double size, double nugget)
    {
        var model = KnownModels.Model(kind, nugget);
        var fit = KnownModels.Simulate(model, size, 3);
        var family = new ResponseFamily(kind);
        double[,] covariance = new double[9, 9];
        foreach (var (i, j) in Enumerable.Range(0, 81).Select(cell => Math.DivRem(cell, 9)))
        {
            double t = Math.Sqrt(3) * double.Hypot((i / 3) - (j / 3), (i % 3) - (j % 3)) / model.Range;
            covariance[i, j] = ((1 + t) * Math.Exp(-t)) + (i == j ? nugget : 0);
        }

        var root = Matrix<double>.Build.DenseOfArray(covariance).Cholesky().Factor;
        var random = new RandomStream(1);
        var draws = Enumerable.Range(0, 100_000)
            .Select(_ => (root * Vector<double>.Build.Dense(9, _ => random.NextNormal())) + model.Intercept)
            .Select(
                latent =>
                    (
                        First: latent[0],
                        Weight: Math.Exp(
                            Enumerable.Range(1, 8)
                                .Sum(row => family.LogDensity(fit.Data.Response[row], size, latent[row]))))).ToArray();
        double total = draws.Sum(draw => draw.Weight), mean = draws.Sum(draw => draw.Weight * draw.First) / total;
        double deviation = Math.Sqrt(draws.Sum(draw => draw.Weight * Math.Pow(draw.First - mean, 2)) / total);
        double error = deviation * Math.Sqrt(draws.Sum(draw => draw.Weight * draw.Weight)) / total;

        var found = LeaveOneOut.Latents(fit, new(1, default))[0]!.Value;
        Assert.Equal(mean, found.Mean, 4 * error);
        Assert.Equal(deviation, found.StdDev, 4 * error);
    }

    [Fact]
    public void Vecchia_with_every_neighbour_gives_the_dense_residuals()
    {
        var fit = KnownModels.Simulate(KnownModels.Model(SglmmFamily.Poisson), 3, 6, rowsPerSite: 2);
        Assert.All(
            QuantileResiduals.Of(fit)
                .Zip(QuantileResiduals.Of(fit with { Method = SglmmMethod.Vecchia, Neighbors = 35 })),
            pair => Assert.Equal(pair.First!.Residual, pair.Second!.Residual, 1e-5));
    }

    [Theory]
    [InlineData(0.3, 2, 1e-7)]
    [InlineData(1e-8, 1, 1e-4)]
    public void Dividing_a_measurement_out_matches_predicting_without_it(
        double nugget, int rowsPerSite, double tolerance)
    {
        var fit = KnownModels.Simulate(KnownModels.Model(SglmmFamily.Gaussian, nugget), 1, 6, rowsPerSite);
        var latents = LeaveOneOut.Latents(fit, new(1, default));
        for (int row = 0; row < fit.Data.Count; row += 5)
        {
            var others = fit with
            {
                Data = fit.Data.Take([.. Enumerable.Range(0, fit.Data.Count).Where(other => other != row)]),
            };
            var exact =
                new SglmmPredictor(others).Predict(fit.Data.Points.Take([row]), new() { IncludeNugget = true })[0];
            Assert.Equal(exact.Latent, latents[row]!.Value.Mean, tolerance);
            Assert.Equal(exact.LatentStdDev, latents[row]!.Value.StdDev, tolerance);
        }
    }

    [Fact]
    public void Overdispersion_that_the_model_lacks_shows()
    {
        var fit = KnownModels.Simulate(KnownModels.Model(SglmmFamily.NegativeBinomial), 30, 12);
        var poisson = fit with
        {
            Options = fit.Options with { Family = SglmmFamily.Poisson },
            Parameters = fit.Parameters with { Dispersion = null },
        };
        Assert.True(QuantileResiduals.Of(poisson).Average(row => row!.NormalScore * row.NormalScore) > 2);
    }

    [Fact]
    public void A_row_without_trials_has_no_residual()
    {
        var fit = KnownModels.Simulate(KnownModels.Model(SglmmFamily.Binomial), 5, 5);
        (fit.Data.Trials![3], fit.Data.Response[3]) = (0, 0);
        Assert.Equal([3], QuantileResiduals.Of(fit).Index().Where(row => row.Item is null).Select(row => row.Index));
    }
}
