using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Checking;

namespace BayesPS.Engine.Tests.Spatial;

public class BayesianFitTests
{
    // Six sites with two events, and a seventh place at which to predict.
    private static readonly SglmmPoints Places = new() { X = [0, 1, 2, 5, 6, 9, 3], Y = [0, 2, 1, 5, 3, 8, 2] };

    private static readonly SglmmData Survey = new()
    {
        Points = Places.Take([0, 1, 2, 3, 4, 5]),
        Response = [0, 0, 1, 0, 1, 0],
    };

    [Theory]
    [InlineData(SglmmFamily.Binomial, false)]
    [InlineData(SglmmFamily.Poisson, true)]
    [InlineData(SglmmFamily.NegativeBinomial, false)]
    [InlineData(SglmmFamily.Gaussian, true)]
    public void The_posterior_and_its_predictions_are_the_exact_ones(SglmmFamily family, bool nugget)
    {
        var exact = new WeightedPrior(Survey, family, nugget, Places);
        var fit = SglmmModel.Fit(Survey, Options(family, nugget));
        Assert.True(fit.Converged);
        Compare("Intercept", value => value, draw => draw.Intercept);
        Compare("Variance", Math.Log, draw => draw.Variance);
        Compare("Range", Math.Log, draw => draw.Range);
        if (family == SglmmFamily.NegativeBinomial)
        {
            Compare("Dispersion", Math.Log, draw => draw.Dispersion);
        }

        // The 2,000 kept fields are every fifth draw, and so nearly independent.
        foreach (var (place, found) in new SglmmPredictor(fit).Predict(Places, new()).Index())
        {
            var (mean, deviation, error) = exact.Moments(draw => draw.Surface[place]);
            Assert.Equal(mean, found.Latent, 4 * double.Hypot(error, deviation / Math.Sqrt(2000)));
            Assert.Equal(deviation, found.LatentStdDev, 0.1 * deviation);
        }

        foreach (var (row, found) in PosteriorLeaveOneOut.Estimate(fit, new(1, default), null).Elpd.Index())
        {
            Assert.Equal(exact.LeaveOut(row), found, 0.1);
        }

        void Compare(string name, Func<double, double> scale, Func<WeightedPrior.Draw, double> value)
        {
            var (mean, deviation, error) = exact.Moments(draw => scale(value(draw)));
            double found = fit.Draws!.Parameters.Single(
                draws => draws.Name == name).Chains.SelectMany(chain => chain).Average(scale);
            double effective = fit.Estimates.Single(estimate => estimate.Parameter == name).EssBulk!.Value;
            Assert.Equal(mean, found, 4 * double.Hypot(error, deviation / Math.Sqrt(effective)));
        }
    }

    [Fact]
    public void Threads_do_not_change_the_draws()
    {
        var options = Options(SglmmFamily.Poisson, false) with { Sampler = new SamplerOptions { Draws = 50 } };
        var serial = SglmmModel.Fit(Survey, options with { Threads = 1 });
        var parallel = SglmmModel.Fit(Survey, options with { Threads = 2 });
        Assert.Equal(serial.Estimates, parallel.Estimates);
        Assert.Equal(serial.Field!.Values, parallel.Field!.Values);
    }

    [Fact]
    public void The_approximation_for_large_surveys_is_near_the_exact_posterior_at_a_hundred_sites()
    {
        var data = Surveys.Draw(SglmmFamily.Poisson, 100, size: 2);
        var options = new SglmmOptions { Family = SglmmFamily.Poisson, Method = SglmmMethod.Bayes, Seed = 1 };
        var exact = SglmmModel.Fit(data, options);
        var approximate = SglmmModel.Fit(data, options with { Neighbors = 30 });
        Assert.Contains(approximate.Warnings, warning => warning.Contains("approximate", StringComparison.Ordinal));
        foreach (var (expected, found) in exact.Estimates.Zip(approximate.Estimates))
        {
            double spread = expected.Q3!.Value - expected.Q1!.Value;
            Assert.Equal(expected.Median!.Value, found.Median!.Value, 0.25 * spread);
            Assert.Equal(spread, found.Q3!.Value - found.Q1!.Value, 0.3 * spread);
        }
    }

    private static SglmmOptions Options(SglmmFamily family, bool nugget) => new()
    {
        Family = family,
        Nugget = nugget,
        Method = SglmmMethod.Bayes,
        Priors = WeightedPrior.Priors(family, nugget),
        Seed = 1,
    };
}
