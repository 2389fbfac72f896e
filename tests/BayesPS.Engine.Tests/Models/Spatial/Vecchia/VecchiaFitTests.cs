using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Tests.Spatial.Vecchia;

public class VecchiaFitTests
{
    private static readonly SglmmOptions Poisson =
        new() { Family = SglmmFamily.Poisson, Method = SglmmMethod.Vecchia, Smoothness = 0.5 };

    // Family, smoothness, whether it is estimated, nugget, and whether the sites are on the globe.
    public static TheoryData<SglmmFamily, double, bool, bool, bool> Models => new()
    {
        { SglmmFamily.Poisson, 0.5, false, false, false },
        { SglmmFamily.Poisson, 2.5, false, false, true },
        { SglmmFamily.Binomial, 1.5, false, true, false },
        { SglmmFamily.NegativeBinomial, 0.8, false, false, false },
        { SglmmFamily.Gaussian, 1.5, false, false, false },
        { SglmmFamily.Poisson, 1, true, false, false },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void With_every_earlier_site_as_a_neighbour_it_is_the_dense_fit(
        SglmmFamily family, double smoothness, bool estimate, bool nugget, bool geographic)
    {
        SglmmData data = Surveys.Simulate(120, family, smoothness, geographic);
        var options = new SglmmOptions
        {
            Family = family,
            Smoothness = smoothness,
            EstimateSmoothness = estimate,
            Nugget = nugget,
        };
        SglmmResult dense = SglmmModel.Fit(data, options with { Method = SglmmMethod.Laplace });
        SglmmResult sparse = SglmmModel.Fit(data, options with { Method = SglmmMethod.Vecchia, Neighbors = 1000 });
        Assert.Equal(
            (SglmmMethod.Laplace, SglmmMethod.Vecchia, 119, true, true),
            (dense.Method, sparse.Method, sparse.Neighbors, dense.Converged, sparse.Converged));
        Assert.Equal(dense.LogLikelihood!.Value, sparse.LogLikelihood!.Value, 1e-5);
        foreach (var (expected, actual) in dense.Estimates.Zip(sparse.Estimates))
        {
            double error = expected.StdDev!.Value;
            Assert.Equal(expected.Estimate!.Value, actual.Estimate!.Value, 1e-3 * error);
            Assert.Equal(error, actual.StdDev!.Value, 2e-3 * error);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_is_that_of_the_likelihood(
        SglmmFamily family, double smoothness, bool estimate, bool nugget, bool geographic)
    {
        var options = new SglmmOptions
        {
            Family = family,
            Smoothness = smoothness,
            EstimateSmoothness = estimate,
            Nugget = nugget,
        };
        var problem = new SpatialProblem(Surveys.Simulate(301, family, smoothness, geographic), options, null, default);
        var likelihood = new LaplaceLikelihood(problem, LatentSystems.Create(problem, neighbors: 7));
        double[] point = problem.Layout.Pack(problem.Start(0.1));
        likelihood.Evaluate(point, FieldMode.Exact);
        foreach (var (index, slope) in likelihood.Gradient().Index())
        {
            double At(double step) =>
                likelihood.Evaluate(
                    [.. point.Select((value, i) => i == index ? value + step : value)], FieldMode.Exact);
            Assert.Equal((At(1e-3) - At(-1e-3)) / 2e-3, slope, 1e-3 * (1 + Math.Abs(slope)));
        }
    }

    [Fact]
    public void Neither_row_order_nor_threads_change_a_bit()
    {
        SglmmData data = Surveys.Simulate(500, SglmmFamily.Poisson);
        int[] rows = [.. Enumerable.Range(0, data.Count)];
        new RandomStream(1).Shuffle(rows);
        Assert.Equal(
            SglmmModel.Fit(data, Poisson with { Threads = 1 }).Estimates,
            SglmmModel.Fit(data.Take(rows), Poisson with { Threads = 4 }).Estimates);
    }

    [Fact]
    public void Sites_a_hair_apart_in_a_smooth_field_fit_as_one_site_does()
    {
        SglmmData data = Surveys.Simulate(150, SglmmFamily.Poisson, 2.5);
        SglmmData parted =
            data with { Points = data.Points with { X = [.. data.Points.X.Select((x, row) => x + (row * 1e-11))] } };
        SglmmOptions options = Poisson with { Smoothness = 2.5, Neighbors = 200 };
        SglmmResult one = SglmmModel.Fit(data, options), two = SglmmModel.Fit(parted, options);
        Assert.Equal((150, 180, true), (one.Sites, two.Sites, two.Converged));
        Assert.Equal(one.LogLikelihood!.Value, two.LogLikelihood!.Value, 1e-3);
        Assert.Equal(
            one.Estimates[^1].StdDev!.Value, two.Estimates[^1].StdDev!.Value, 0.02 * one.Estimates[^1].StdDev!.Value);
    }

    [Theory]
    [InlineData(1500, false)]
    [InlineData(1501, true)]
    public void Auto_moves_to_it_above_1500_sites(int sites, bool moves)
    {
        Assert.Equal(moves ? 20 : null, LatentSystems.Neighbors(SglmmMethod.Auto, null, sites));
    }

    [Theory]
    [InlineData(SglmmFamily.Gaussian, true)]
    [InlineData(SglmmFamily.Poisson, false)]
    public void The_pilot_starts_near_the_truth_or_stands_aside(SglmmFamily family, bool geographic)
    {
        SglmmData data = Surveys.Simulate(8000, family, geographic: geographic);
        var problem = new SpatialProblem(data, Poisson with { Family = family, Neighbors = 10 }, null, default);
        Point[] sites = Point.From(problem.Data.Sites);
        var cliques = NeighborSearch.Earlier(sites, 0, 1, problem.Parallelism);
        SglmmParameters start = problem.Layout.Unpack(PilotFit.Run(problem, cliques, 10)!.Start).ToUser(problem.Data);
        Assert.Equal(1.5, start.Coefficients[0], 0.4);
        Assert.InRange(start.Variance, 0.6, 1.6);
        Assert.InRange(start.Range / (geographic ? 100 : 2), 0.6, 1.6);

        // One row in each of 20 levels: some are sure to be missing from the part.
        SglmmCovariate rare = new()
        {
            Name = "Rare",
            Labels = [.. Enumerable.Range(0, data.Count).Select(row => row < 20 ? $"b{row}" : "a")],
        };
        Assert.Null(
            PilotFit.Run(
                new SpatialProblem(
                    data with { Points = data.Points with { Covariates = [rare] } }, problem.Options, null, default),
                cliques,
                10));
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_stops_the_fit()
    {
        using var source = new CancellationTokenSource();
        var watcher = new Watcher(source);
        Assert.ThrowsAny<OperationCanceledException>(
            () => SglmmModel.Fit(Surveys.Simulate(300, SglmmFamily.Poisson), Poisson, watcher, source.Token));
        Assert.Contains(watcher.Notes, note => note.Contains("sparse factor", StringComparison.Ordinal));
        Assert.StartsWith("Iteration 0", watcher.Notes[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(20_000, 1000, "TooManyNeighbors")]
    [InlineData(5000, 4999, "TooManyNeighbors")]
    [InlineData(2_000_000_000, 9, "NotEnoughMemory")]
    public void Impossible_sizes_are_refused_from_their_counts(int sites, int neighbors, string errorId) =>
        Assert.Equal(errorId, Assert.Throws<BayesException>(() => VecchiaLimit.CheckCounts(sites, neighbors)).ErrorId);

    private sealed class Watcher(CancellationTokenSource source) : IProgress<WorkProgress>
    {
        public List<string> Notes { get; } = [];

        public void Report(WorkProgress value)
        {
            if (value.Note is { } note)
            {
                Notes.Add(note);
                if (note.StartsWith("Iteration", StringComparison.Ordinal))
                {
                    source.Cancel();
                }
            }
        }
    }
}
