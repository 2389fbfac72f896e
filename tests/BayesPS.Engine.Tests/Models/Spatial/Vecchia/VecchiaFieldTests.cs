using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Tests.Spatial.Vecchia;

/// <summary>Predictions, draws and simulation against dense kriging and the Matérn covariance itself.</summary>
public class VecchiaFieldTests
{
    private static readonly ParallelContext Parallelism = new(2, default);

    [Fact]
    public void With_every_site_as_a_neighbour_it_is_dense_kriging()
    {
        var (data, dense, sparse) = Fields(Surveys.Simulate(90, SglmmFamily.Poisson), 89);
        SglmmPoints scattered = Surveys.Scatter(30, 14, seed: 5);
        Locations elsewhere = data.Frame.Place(new() { X = [.. scattered.X, 1e9], Y = [.. scattered.Y, 0] });
        foreach (Locations places in new[] { data.Sites, elsewhere })
        {
            Assert.All(Predict(dense, places).Zip(Predict(sparse, places)), pair =>
            {
                Assert.Equal(pair.First.Mean, pair.Second.Mean, 1e-6);
                Assert.Equal(pair.First.Variance, pair.Second.Variance, 1e-6);
            });
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void Twenty_neighbours_come_close_to_dense_kriging_even_across_a_lake(double lake)
    {
        SglmmData survey = Surveys.Simulate(600, SglmmFamily.Poisson);
        survey = survey.Take(
            [
                .. Enumerable.Range(0, survey.Count)
                    .Where(row => double.Hypot(survey.Points.X[row] - 12, survey.Points.Y[row] - 12) > lake),
            ]);
        var (data, dense, sparse) = Fields(survey, 20);
        Assert.All(Predict(dense, Places()).Zip(Predict(sparse, Places())), pair =>
        {
            Assert.Equal(pair.First.Mean, pair.Second.Mean, 0.15 * Math.Sqrt(pair.First.Variance));
            Assert.Equal(1, pair.Second.Variance / pair.First.Variance, 0.02);
        });

        Locations Places() => data.Frame.Place(Surveys.Scatter(1000, 24, seed: 5));
    }

    [Fact]
    public void A_prediction_does_not_depend_on_its_company()
    {
        var (data, _, sparse) = Fields(Surveys.Simulate(200, SglmmFamily.Poisson), 10);
        Locations places = data.Frame.Place(Surveys.Scatter(203, 14, seed: 5));
        Assert.Equal(Predict(sparse, places)[77], Predict(sparse, places.Take([77]))[0]);
    }

    [Fact]
    public void Joint_draws_give_a_total_its_dense_mean_and_variance()
    {
        const int Draws = 4000;
        var (data, dense, sparse) = Fields(Surveys.Simulate(200, SglmmFamily.Poisson), 20);
        Locations places = data.Frame.Place(Surveys.Scatter(60, 3, seed: 5));
        double[] Totals(Kriging kriging) =>
            [
                .. kriging.Field.Draw(
                    places,
                    [kriging.Mean],
                    _ => [1],
                    Draws,
                    draw => new RandomStream(1, null, draw),
                    Parallelism).Select(draw => draw.Sum()),
            ];
        double mean = Predict(dense, places)
            .Sum(place => place.Mean), variance = Totals(dense)
            .Average(total => Math.Pow(total - mean, 2));
        double[] totals = Totals(sparse);

        // Four Monte Carlo standard errors; independent places would give a fraction of this variance.
        Assert.Equal(mean, totals.Average(), 4 * Math.Sqrt(variance / Draws));
        Assert.Equal(1, totals.Average(total => Math.Pow(total - mean, 2)) / variance, 4 * Math.Sqrt(4.0 / Draws));
        Assert.True(variance > 3 * Predict(dense, places).Sum(place => place.Variance));
    }

    [Fact]
    public void The_whitened_field_is_as_long_as_the_dense_one()
    {
        var (_, dense, sparse) = Fields(Surveys.Simulate(90, SglmmFamily.Poisson), 89);
        Assert.Equal(Length(dense), Length(sparse), 1e-4);

        static double Length(Kriging kriging) =>
            kriging.Field.Whiten(kriging.Mean, Parallelism).Sum(value => value * value);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2.5)]
    public void A_simulated_field_is_white_under_the_exact_covariance(double smoothness)
    {
        const int Sites = 1000;
        SglmmPoints points = Surveys.Scatter(Sites, 30, seed: 1);
        var sites = new Locations(points.X, points.Y, new double[Sites], 2);
        var matern = new Matern(smoothness);
        double[] field = VecchiaSampler.DrawField(sites, 3, 2, matern, new RandomStream(1), Parallelism);
        var factor = MatrixView.Allocate(Sites, Sites);
        DenseSystem.FillCovariance(sites, new([], 3, 2, smoothness), matern, factor, Parallelism);
        Assert.True(Dense.Cholesky(factor, Parallelism));
        DenseVector.Solve(factor, false, field);
        Assert.Equal(1, field.Average(value => value * value), 4 * Math.Sqrt(2.0 / Sites));
    }

    private static (SpatialData Data, Kriging Dense, Kriging Sparse) Fields(SglmmData survey, int neighbors)
    {
        var data = new SpatialData(survey, SglmmFamily.Poisson);
        var parameters = new SpatialParameters([1.5, 0], 1.3, 2 / data.Frame.Scale, 0.5);
        return (data, Find(null), Find(neighbors));

        Kriging Find(int? count)
        {
            var (posterior, field) = SitePosterior.Find(data, parameters, count, Parallelism);
            return new(field, posterior.Mean);
        }
    }

    private static (double Mean, double Variance)[] Predict(Kriging kriging, Locations places)
    {
        double[] means = new double[places.Count], variances = new double[places.Count];
        kriging.Field.Predict(places, [kriging.Mean], [means], variances, Parallelism);
        return [.. means.Zip(variances)];
    }

    private sealed record Kriging(ILatentField Field, SiteField Mean);
}
