using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Checking;

namespace BayesPS.Engine.Tests.Spatial.Checking;

public sealed class CrossValidationTests
{
    private static readonly SglmmResult Counts =
        KnownModels.Simulate(KnownModels.Model(SglmmFamily.Poisson), 10, 10, rowsPerSite: 2);

    [Fact]
    public void Leaving_out_each_site_gives_the_scores_of_the_residuals()
    {
        var fit = KnownModels.Simulate(KnownModels.Model(SglmmFamily.Gaussian, 0.3), 1, 6);
        var result = CrossValidation.Run(fit, new() { Folds = 36, Refit = false, Level = 0.5 });
        var residuals = QuantileResiduals.Of(fit);
        Assert.Equal(residuals.Average(row => row!.LogScore), result.LogScore, 1e-8);
        Assert.Equal(
            Math.Sqrt(
                residuals.Zip(fit.Data.Response, (row, response) => Math.Pow(response - row!.Expected, 2)).Average()),
            result.Rmse,
            1e-8);
        Assert.Equal(residuals.Count(row => row!.Residual is > 0.25 and < 0.75) / 36.0, result.Coverage, 1e-12);
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, 1, 0)]
    [InlineData(SglmmFamily.Poisson, 20, 0.2)]
    [InlineData(SglmmFamily.NegativeBinomial, 5, 0)]
    [InlineData(SglmmFamily.Gaussian, 1, 0.2)]
    public void Intervals_cover_as_they_claim_when_the_model_is_true(SglmmFamily family, double size, double nugget)
    {
        double[] coverages = [.. Enumerable.Range(1, 30).Select(seed =>
            CrossValidation.Run(
                KnownModels.Simulate(KnownModels.Model(family, nugget, seed), size, 10),
                new() { Refit = false, Level = 0.8, Threads = 1 }).Coverage)];
        Assert.Equal(
            0.8,
            coverages.Average(),
            4 * MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(coverages) / Math.Sqrt(coverages.Length));
    }

    [Theory]
    [InlineData(FoldScheme.Random, null, 100)]
    [InlineData(FoldScheme.Regions, null, 4)]
    [InlineData(FoldScheme.Blocks, 2.0, 25)]
    public void Folds_are_even_keep_sites_whole_and_ignore_the_order_of_rows(
        FoldScheme scheme, double? blockSize, int units)
    {
        var options = new CrossValidationOptions { Folds = 4, Scheme = scheme, BlockSize = blockSize };
        var plan = new FoldPlan(Counts.Data, options);
        Assert.Equal(units, plan.UnitOf.Distinct().Count());
        Assert.All(plan.FoldOf.CountBy(fold => fold), fold => Assert.InRange(fold.Value, 48, 56));
        Assert.Equal(plan.FoldOf[..100], plan.FoldOf[100..]);
        Assert.Equal(
            Enumerable.Reverse(plan.FoldOf),
            new FoldPlan(Counts.Data.Take([.. Enumerable.Range(0, 200).Reverse()]), options).FoldOf);
    }

    [Fact]
    public void Regions_are_compact_across_the_date_line()
    {
        var data = new SglmmData
        {
            Points = new() { X = [176, 178, 179, -179, -178, -176], Y = [0, 1, 0, 1, 0, 1] },
            Geographic = true,
            Response = new double[6],
        };
        Assert.Equal([0, 0, 1, 1, 2, 2], new FoldPlan(data, new() { Folds = 3, Scheme = FoldScheme.Regions }).FoldOf);
    }

    [Fact]
    public void Refitting_prefers_the_true_family_at_any_thread_count()
    {
        var fit = KnownModels.Simulate(KnownModels.Model(SglmmFamily.NegativeBinomial), 30, 8, rowsPerSite: 3);
        var right = CrossValidation.Run(fit, new() { Threads = 1 });
        var wrong =
            CrossValidation.Run(fit with { Options = fit.Options with { Family = SglmmFamily.Poisson } }, new());
        Assert.True(wrong.LogScore - right.LogScore > 2 * wrong.DifferenceStdDev(right));
        Assert.Equal(right.LogScore, CrossValidation.Run(fit, new() { Threads = 3 }).LogScore);
        Assert.False(right.IsComparableTo(CrossValidation.Run(fit, new() { Seed = 9, Refit = false })));
    }

    [Fact]
    public void Folds_that_cannot_work_are_refused_by_name()
    {
        Assert.Equal("TooManyFolds", Refusal(Counts, new() { Folds = 101 }));
        Assert.Equal("TooManyFolds", Refusal(Counts, new() { Scheme = FoldScheme.Blocks, BlockSize = 50 }));
        Assert.Equal("InvalidOption", Refusal(Counts, new() { Scheme = FoldScheme.Blocks }));

        var soil = new SglmmCovariate
        {
            Name = "Soil",
            Labels = [.. Enumerable.Range(0, 200).Select(row => row == 7 ? "peat" : "clay")],
        };
        Assert.Equal(
            "LevelInOneFold",
            Refusal(
                Counts with { Data = Counts.Data with { Points = Counts.Data.Points with { Covariates = [soil] } } },
                new()));

        double[] lone = [1, .. new double[199]];
        Assert.Equal(
            "FoldNotFitted",
            Refusal(Counts with { Data = Counts.Data with { Response = lone } }, new() { Refit = false }));

        static string Refusal(SglmmResult fit, CrossValidationOptions options) =>
            Assert.Throws<BayesException>(() => CrossValidation.Run(fit, options)).ErrorId;
    }
}
