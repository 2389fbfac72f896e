using System.Text.Json;
using BayesPS.Engine.Directional;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Directional;

public class MixtureFitTests
{
    private static readonly SamplerOptions Short = new() { Draws = 500, Seed = 1 };

    [Theory]
    [InlineData(500.0)]
    [InlineData(null)]
    public void Chains_begun_together_and_apart_agree_on_tight_neighbouring_clusters(double? kappa)
    {
        Direction[] directions = [.. Around(0, 40, 500, 40), .. Around(0, 50, 500, 30), .. Around(15, 45, 500, 20)];
        var fits = new[] { MixtureStart.Together, MixtureStart.Apart }
            .Select(start => VmfMixture.Fit(directions, new() { Kappa = kappa, Start = start }, Short))
            .ToArray();
        var (together, apart) = (fits[0].Estimates[0], fits[1].Estimates[0]);
        Assert.Equal(
            together.Estimate!.Value, apart.Estimate!.Value, 4 * double.Hypot(together.Mcse!.Value, apart.Mcse!.Value));
        Assert.All(fits, fit => Assert.Equal(3, fit.Clusters.Count));
    }

    [Fact]
    public void Clusters_are_numbered_by_size_and_a_stray_direction_stands_alone()
    {
        var fit = VmfMixture.Fit(
            [.. Around(200, -50, 80, 20), Direction.FromAngles(100, 0), .. Around(10, 55, 80, 35)], new(),
            new() { Seed = 1 });
        Assert.True(fit.Converged);
        Assert.Equal([35, 20, 1], fit.Clusters.Select(cluster => cluster.Size));
        Assert.Equal(
            [.. Enumerable.Repeat(2, 20), 3, .. Enumerable.Repeat(1, 35)],
            fit.Members.Select(member => member.Cluster));
        Assert.InRange(fit.Clusters[0].Mean!.Value.AngleTo(Direction.FromAngles(10, 55)), 0, 4);
        Assert.InRange(fit.Members[20].Probability, 0.99, 1);
    }

    [Fact]
    public void A_direction_torn_between_two_clusters_joins_one_at_even_odds()
    {
        var left = Around(15, 0, 60, 30);
        var fit = VmfMixture.Fit(
            [.. left, .. left.Select(direction => direction with { Y = -direction.Y }), new(1, 0, 0)],
            new() { Kappa = 60 }, Short);
        Assert.Equal(2, fit.Clusters.Count);
        Assert.InRange(fit.Members[60].Probability, 0.4, 0.56);
    }

    [Fact]
    public void The_cone_of_a_lone_cluster_is_Fishers()
    {
        var directions = Around(140, 57, 100, 12);
        var cluster = Assert.Single(VmfMixture.Fit(directions, new() { Alpha = 1e-6 }, Short).Clusters);
        Assert.InRange(cluster.Cone!.Value / FisherSummary.Of(directions).Alpha95!.Value, 0.97, 1.03);
    }

    [Fact]
    public void The_predictive_integrates_to_one_and_its_draws_follow_it()
    {
        var fit = VmfMixture.Fit(
            [.. Around(0, 40, 10, 8), .. Around(90, -10, 10, 5)], new() { Alpha = 3 }, Short with { Draws = 100 });

        // A Fibonacci lattice covers the sphere in equal areas.
        const int Points = 4000;
        var heights = Enumerable.Range(0, Points).Select(i => ((2.0 * i) + 1 - Points) / Points);
        Direction[] lattice =
            [.. heights.Select((z, i) => Direction.FromAngles(i * 137.50776405003785, 180 * double.AsinPi(z)))];
        double[] masses = [.. fit.Predictive.Density(lattice).Select(density => density * 4 * Math.PI / Points)];
        Assert.Equal(1, masses.Sum(), 1e-4);

        var mean =
            lattice.Zip(masses).Aggregate(default(Vector3D), (sum, cell) => sum + (cell.Second * (Vector3D)cell.First));
        Assert.InRange((mean - (fit.MeanLength * (Vector3D)fit.Mean!.Value)).Length, 0, 1e-4);
        Assert.InRange((mean - (1e-5 * FisherSummary.Of([.. fit.Predictive.Sample(100_000, 1)]).Sum)).Length, 0, 0.01);
    }

    [Theory]
    [InlineData(1e8, 0, 2)]
    [InlineData(1e5, 1e8, 1)]
    [InlineData(1e-9, 1e8, null)]
    public void Extreme_concentrations_give_finite_answers(double kappa, double baseKappa, int? clusters)
    {
        Direction[] directions = [.. Around(0, 40, 1e8, 6), .. Around(1, 40, 1e8, 4)];
        var fit = VmfMixture.Fit(
            directions,
            new() { Kappa = kappa, Base = new() { Direction = Direction.FromAngles(180, -40), Kappa = baseKappa } },
            Short);
        Assert.DoesNotContain("NaN", JsonSerializer.Serialize(fit), StringComparison.Ordinal);
        Assert.All(fit.Predictive.Density(directions), density => Assert.True(double.IsFinite(density)));
        Assert.Equal(clusters ?? fit.Clusters.Count, fit.Clusters.Count);
    }

    [Fact]
    public void Directions_that_cancel_have_no_predictive_mean()
    {
        var fit = VmfMixture.Fit(
            [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0)], new() { Kappa = 3 }, new() { Seed = 1 });
        Assert.Null(fit.Mean);
        Assert.Contains("cancel", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_seed_fixes_the_fit_at_any_thread_count_and_it_survives_json()
    {
        var directions = Around(0, 40, 20, 25);
        var options = new VmfMixtureOptions
        {
            AlphaPrior = [1, 1],
            Base = new() { Direction = directions[0], Kappa = 2 },
        };
        var fit = VmfMixture.Fit(directions, options, Short with { Threads = 1, Draws = 200 });
        string json = JsonSerializer.Serialize(fit);
        var threaded = VmfMixture.Fit(directions, options, Short with { Threads = 3, Draws = 200 });
        Assert.Equal(json, JsonSerializer.Serialize(threaded));

        var loaded = JsonSerializer.Deserialize<VmfMixtureResult>(json)!;
        Assert.Equal(fit.Members, loaded.Members);
        Assert.Equal(fit.Predictive.Density(directions), loaded.Predictive.Density(directions));
    }

    [Fact]
    public void A_sweep_allocates_nothing()
    {
        Vector3D[] points =
            [.. Around(0, 40, 20, 100).Concat(Around(60, 20, 20, 100)).Select(direction => (Vector3D)direction)];
        var sampler = new MixtureSampler(points, new() { AlphaPrior = [1, 1] }, 0, new RandomStream(1), default);
        Allocated(100);

        // The runtime now and then charges a thread for work of its own. A sweep's allocation would be in every count.
        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ => Allocated(200)));

        long Allocated(int sweeps)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                sampler.Sweep(warming: true);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        var directions = Around(0, 40, 20, 5);
        Assert.Equal("NoScatter", Refusal([directions[0], directions[0]], new()));
        Assert.Equal("NoRows", Refusal([], new()));
        Assert.Equal("ZeroVector", Refusal([directions[0], default], new()));
        Assert.Equal("InvalidKappa", Refusal(directions, new() { Kappa = double.NaN }));
        Assert.Equal("InvalidAlpha", Refusal(directions, new() { Alpha = 0 }));
        Assert.Equal("InvalidPrior", Refusal(directions, new() { AlphaPrior = [1] }));
        Assert.Equal("InvalidBase", Refusal(directions, new() { Base = new() { Kappa = 2 } }));
        Assert.Equal(
            "TooManyDirections", Refusal([.. Enumerable.Repeat(directions[0], VmfMixture.MostDirections + 1)], new()));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            VmfMixture.Fit(directions, new(), Short, null, new CancellationToken(canceled: true)));

        static string Refusal(Direction[] sample, VmfMixtureOptions options) =>
            Assert.Throws<BayesException>(() => VmfMixture.Fit(sample, options, Short)).ErrorId;
    }

    private static Direction[] Around(double declination, double inclination, double kappa, int count) =>
        [.. VonMisesFisher.Sample(Direction.FromAngles(declination, inclination), kappa, count, seed: count)];
}
