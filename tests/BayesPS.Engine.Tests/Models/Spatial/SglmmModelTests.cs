using System.Text.Json;
using BayesPS.Engine.Spatial;

namespace BayesPS.Engine.Tests.Spatial;

public class SglmmModelTests
{
    private const SglmmFamily Binomial =
        SglmmFamily.Binomial, Poisson = SglmmFamily.Poisson, Gaussian = SglmmFamily.Gaussian;

    [Fact]
    public void Row_order_and_threads_change_nothing()
    {
        var data = Surveys.Draw(Binomial, 300, visits: 2);
        int[] order = [.. Enumerable.Range(0, data.Count)];
        new Random(1).Shuffle(order);
        Assert.Equal(
            Surveys.Fit(data, Binomial).Estimates,
            SglmmModel.Fit(data.Take(order), new() { Family = Binomial, Threads = 3 }).Estimates);
    }

    [Fact]
    public void Units_and_origins_only_rescale_the_estimates()
    {
        var data = Surveys.Draw(Gaussian, 60);
        var moved = data with
        {
            Response = [.. data.Response.Select(value => 1e6 + (50 * value))],
            Points = new()
            {
                X = [.. data.Points.X.Select(x => 5e6 + (1000 * x))],
                Y = [.. data.Points.Y.Select(y => 9e6 + (1000 * y))],
                Covariates =
                [
                    new()
                    {
                        Name = "Height",
                        Numbers = [.. data.Points.Covariates[0].Numbers!.Select(height => 1e7 + (height / 10))],
                    },
                ],
            },
        };
        SglmmResult before = Surveys.Fit(data, Gaussian), after = Surveys.Fit(moved, Gaussian);
        double[] factors = [500, 2500, 1000, 2500];
        for (int i = 0; i < factors.Length; i++)
        {
            Assert.Equal(
                factors[i],
                after.Estimates[i + 1].Estimate!.Value / before.Estimates[i + 1].Estimate!.Value,
                factors[i] * 1e-5);
            Assert.Equal(
                factors[i],
                after.Estimates[i + 1].StdDev!.Value / before.Estimates[i + 1].StdDev!.Value,
                factors[i] * 1e-5);
        }

        Assert.Equal(before.LogLikelihood!.Value - (60 * Math.Log(50)), after.LogLikelihood!.Value, 1e-6);
    }

    [Fact]
    public void The_date_line_is_no_edge()
    {
        var data = Surveys.Draw(Poisson);
        var inland = data with { Geographic = true };
        var astride =
            inland with { Points = data.Points with { X = [.. data.Points.X.Select(x => x < 5 ? x + 175 : x - 185)] } };
        double range = Surveys.Fit(inland, Poisson).Parameters.Range;
        Assert.Equal(range, Surveys.Fit(astride, Poisson).Parameters.Range, 1e-4 * range);
        Assert.Equal(111.2, range / Surveys.Fit(data, Poisson).Parameters.Range, 1.0);
        Assert.All(
            new SglmmGrid(astride, 9, 2).Points(0, 18).X, longitude => Assert.InRange(Math.Abs(longitude), 175, 180));
    }

    [Fact]
    public void One_place_has_many_longitudes()
    {
        var points = new SglmmPoints { X = [180, -180, 190.1, -169.9, 10, 77], Y = [3, 3, 5, 5, 90, 90] };
        Assert.Equal(3, new CoordinateFrame(points, geographic: true).Place(points).Distinct(out _).Count);
    }

    [Fact]
    public void Rows_without_trials_say_nothing()
    {
        var data = Surveys.Draw(Binomial);
        var padded = data.Take([.. Enumerable.Range(0, data.Count), 0]);
        (padded.Trials![^1], padded.Response[^1], padded.Points.X[^1]) = (0, 0, 500);
        Assert.Equal(Surveys.Fit(data, Binomial).Estimates, Surveys.Fit(padded, Binomial).Estimates);
    }

    [Theory]
    [InlineData(SglmmFamily.NegativeBinomial, false, "Dispersion", null)]
    [InlineData(Poisson, true, "Nugget", 0.0)]
    public void A_boundary_leaves_the_simpler_model(SglmmFamily family, bool nugget, string parameter, double? estimate)
    {
        // Each row twice over: the repeats agree more closely than any extra variation would allow.
        var data = Surveys.Draw(Poisson).Take([.. Enumerable.Range(0, 80).Select(row => row / 2)]);
        SglmmResult simple = Surveys.Fit(data, Poisson), fit = Surveys.Fit(data, family, nugget);
        Assert.True(fit.Converged);
        Assert.Equal([parameter], fit.Boundary);
        Assert.Equal((estimate, null), (fit.Estimates[^1].Estimate, fit.Estimates[^1].StdDev));
        Assert.Equal(simple.LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-5);
        foreach (var (expected, actual) in simple.Estimates.Zip(fit.Estimates))
        {
            Assert.Equal(expected.Estimate!.Value, actual.Estimate!.Value, 1e-3 * expected.StdDev!.Value);
            Assert.Equal(expected.StdDev.Value, actual.StdDev!.Value, 1e-2 * expected.StdDev.Value);
        }
    }

    [Fact]
    public void A_Gaussian_surface_without_noise_has_its_nugget_at_zero_and_is_interpolated()
    {
        var data = OnGrid((x, y) => Math.Sin(x) * Math.Cos(y), trials: null);
        var fit = SglmmModel.Fit(data, new() { Family = Gaussian, Smoothness = 0.5 });
        Assert.True(fit.Converged);
        Assert.Equal(["Nugget"], fit.Boundary);
        Assert.Equal(data.Response[11], new SglmmPredictor(fit).Predict(data.Points, new())[11].Mean, 1e-6);
    }

    [Fact]
    public void A_field_that_the_data_cannot_determine_is_explained()
    {
        Assert.Contains("variance is at zero", Failure(OnGrid((x, y) => 10 + ((x + y) % 2), 20)));
        Assert.Contains("below the sites' spacing", Failure(OnGrid((x, y) => 3 + (14 * ((x + y) % 2)), 20)));
        Assert.Contains("beyond the region", Failure(OnGrid((x, y) => 400 + (50 * x) + (70 * y), 2000)));
        Assert.Contains("Separation", Failure(OnGrid((x, _) => x > 4 ? 1 : 0, 1)));
    }

    [Fact]
    public void A_separated_level_is_named_and_the_rest_keep_their_errors()
    {
        var data = Surveys.Draw(Poisson, 60);
        string[] zones = [.. Enumerable.Range(0, 60).Select(row => row < 5 ? "west" : "east")];
        Array.Clear(data.Response, 0, 5);
        var fit = Surveys.Fit(
            data with
            {
                Points = data.Points with
                {
                    Covariates = [data.Points.Covariates[0], new() { Name = "Zone", Labels = zones }],
                },
            },
            Poisson);
        double expected = Surveys.Fit(data.Take([.. Enumerable.Range(5, 55)]), Poisson).Estimates[1].StdDev!.Value;
        Assert.False(fit.Converged);
        Assert.Contains("Separation: 'Zone[west]'", fit.Warnings[0]);
        Assert.Null(fit.Estimates[2].StdDev);
        Assert.Equal(expected, fit.Estimates[1].StdDev!.Value, 0.02 * expected);
    }

    [Fact]
    public void Odd_surveys_give_results_that_can_be_saved_and_explain_any_failure()
    {
        for (int seed = 0; seed < 48; seed++)
        {
            var family = (SglmmFamily)(seed % 4);
            var data = Surveys.Draw(
                family, 12 + seed, 1 + (seed % 3), seed, size: Math.Pow(30, seed % 5), variance: seed % 7 / 2.0);
            var fit = Surveys.Fit(data, family, nugget: seed % 8 > 4);
            var loaded = JsonSerializer.Deserialize<SglmmResult>(JsonSerializer.Serialize(fit))!;
            Assert.True(fit.Converged || fit.Warnings.Count > 0);
            Assert.Equal(
                new SglmmPredictor(fit).Predict(data.Points, new()),
                new SglmmPredictor(loaded).Predict(data.Points, new()));
        }
    }

    [Fact]
    public void Unusable_data_and_options_are_refused_by_name()
    {
        var data = Surveys.Draw(Binomial);
        var height = data.Points.Covariates[0];
        Assert.Equal("ConstantResponse", Refusal(data with { Response = new double[40] }));
        Assert.Equal("LengthMismatch", Refusal(data with { Response = [0, 1] }));
        Assert.Equal("TooFewSites", Refusal(data.Take([0, 1, 0, 1, 0, 1])));
        Assert.Equal("TooFewRows", Refusal(data.Take([0, 1, 2])));
        Assert.Equal("OptionNotSupported", Refusal(data with { Exposure = data.Trials }));
        Assert.Equal(
            "CollinearCovariates",
            Refusal(
                data with
                {
                    Points = data.Points with
                    {
                        Covariates =
                        [
                            height,
                            height with { Name = "Feet", Numbers = [.. height.Numbers!.Select(h => 7 + (h / 0.3048))] },
                        ],
                    },
                }));
        Assert.Equal(
            "CollinearCovariates",
            Refusal(
                data with
                {
                    Points =
                        data.Points with { Covariates = [height with { Numbers = [.. Enumerable.Repeat(0.1, 40)] }] },
                }));
        Assert.Equal(
            "OptionNotSupported", Refusal(data, new() { Family = Binomial, Method = SglmmMethod.AEMG, Nugget = true }));
        Assert.Equal("OptionNotSupported", Refusal(data, new() { Family = Binomial, Radius = 3 }));
        Assert.Equal(
            "TooManySites",
            Refusal(
                OnGrid((x, y) => (x + y) % 2, 1, side: 101),
                new() { Family = Binomial, Method = SglmmMethod.Laplace }));
    }

    [Fact]
    public void A_cancelled_fit_stops() =>
        Assert.ThrowsAny<OperationCanceledException>(
            () =>
                SglmmModel.Fit(
                    Surveys.Draw(Poisson), new() { Family = Poisson }, null, new CancellationToken(canceled: true)));

    private static SglmmData OnGrid(Func<double, double, double> response, double? trials, int side = 8)
    {
        var grid = SglmmSimulation.UnitGrid(side);
        return new()
        {
            Points = grid,
            Response = [.. grid.X.Zip(grid.Y, response)],
            Trials = trials is { } count ? [.. grid.X.Select(_ => count)] : null,
        };
    }

    private static string Failure(SglmmData data)
    {
        var fit = Surveys.Fit(data, Binomial);
        Assert.False(fit.Converged);
        return fit.Warnings[0];
    }

    private static string Refusal(SglmmData data, SglmmOptions? options = null) =>
        Assert.ThrowsAny<BayesException>(() => SglmmModel.Fit(data, options ?? new() { Family = Binomial })).ErrorId;
}
