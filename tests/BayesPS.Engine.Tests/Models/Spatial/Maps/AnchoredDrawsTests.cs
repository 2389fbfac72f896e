using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Spatial;

public class AnchoredDrawsTests
{
    private const int Side = 54;
    private const int Draws = 2000;

    // A rough field is where neighbours tell least, and a smooth one where they are nearly singular.
    [Theory]
    [InlineData(0.5, 0.03, 0)]
    [InlineData(2.5, 0.3, 0)]
    [InlineData(1.5, 0.1, 0.3)]
    public void Sums_over_many_places_have_the_mean_and_variance_of_kriging(
        double smoothness, double range, double groupVariance)
    {
        var random = new Random(1);
        double[] groups = groupVariance > 0 ? [groupVariance] : [];
        var parameters = new SpatialParameters([], 0.7, range, smoothness) { GroupVariances = groups };
        var matern = new Matern(smoothness);
        var sites = Places(40, _ => (random.NextDouble(), random.NextDouble()), site => site % 3);
        var cells = Places(Side * Side, cell => ((cell % Side + 0.5) / Side, (cell / Side + 0.5) / Side), LevelOfCell);
        Assert.True(cells.Count > sites.Count + AnchoredDraws.MaxExactPlaces);

        var parallelism = new ParallelContext(1, default);
        var system = new DenseSystem(sites, parallelism);
        system.SetPrior(parameters, matern);
        var field = new DenseField(sites, parameters, system, [.. Enumerable.Repeat(5.0, sites.Count)]);
        double[] seen = [.. Enumerable.Range(0, sites.Count).Select(_ => 1 + random.NextDouble())];
        var marginal = Covariance(sites, sites) + (Matrix<double>.Build.DenseIdentity(sites.Count) / 5);
        var mean = new SiteField(seen, field.DualOf(seen));
        int[][] regions =
        [
            [1500],
            [.. Enumerable.Range(0, cells.Count).Where(cell => cell % Side < 12 && cell / Side < 12)],
            [.. Enumerable.Range(0, cells.Count).Where(cell => cell % 7 == 0)],
        ];
        double[][] sums =
        [
            .. field.Draw(cells, [mean], _ => [1], Draws, draw => new RandomStream(1, "test", draw), parallelism)
                .Select(draw => Array.ConvertAll(regions, region => region.Sum(cell => draw[cell]))),
        ];
        foreach (var (index, region) in regions.Index())
        {
            var places = cells.Take(region);
            var cross = Covariance(sites, places).RowSums();
            var weights = marginal.Solve(cross);
            double deviation = Math.Sqrt(Covariance(places, places).RowSums().Sum() - (weights * cross));
            var drawn = sums.Select(draw => draw[index]);
            Assert.Equal(weights * Vector<double>.Build.Dense(seen), drawn.Mean(), 4 * deviation / Math.Sqrt(Draws));
            Assert.Equal(deviation, drawn.StandardDeviation(), 4 * deviation / Math.Sqrt(2 * Draws));
        }

        // Two fitted levels, a new one, and none.
        static int LevelOfCell(int cell) => new[] { 0, 1, 3, -1 }[4 * cell / (Side * Side)];

        Locations Places(int count, Func<int, (double X, double Y)> at, Func<int, int> level)
        {
            var points = Enumerable.Range(0, count).Select(at).ToArray();
            int[] levels = [.. Enumerable.Range(0, count).Select(level)];
            return new Locations([.. points.Select(p => p.X)], [.. points.Select(p => p.Y)], new double[count], 2)
                .WithLevels([.. groups.Select(_ => levels)]);
        }

        Matrix<double> Covariance(Locations from, Locations to) =>
            Matrix<double>.Build.Dense(from.Count, to.Count, (i, j) =>
            {
                double t = Math.Sqrt(2 * smoothness) * double.Hypot(from.X[i] - to.X[j], from.Y[i] - to.Y[j]) / range;
                double polynomial = smoothness switch { 0.5 => 1, 1.5 => 1 + t, _ => 1 + t + (t * t / 3) };
                bool shareLevel = groupVariance > 0 && from.Levels[0][i] >= 0 && from.Levels[0][i] == to.Levels[0][j];
                return (0.7 * polynomial * Math.Exp(-t)) + (shareLevel ? groupVariance : 0);
            });
    }
}
