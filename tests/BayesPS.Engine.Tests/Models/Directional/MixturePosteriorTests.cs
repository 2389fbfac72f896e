using BayesPS.Engine.Directional;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Directional;

public class MixturePosteriorTests
{
    private static readonly Direction[] Six =
        FieldSamples.Of((10, 50), (20, 58), (355, 44), (48, 30), (60, 38), (120, 10));

    private static readonly VmfBase Tilted = new() { Direction = Direction.FromAngles(100, -20), Kappa = 3 };

    public static TheoryData<double?, double, bool, bool> Models => new()
    {
        { 0.3, 2, false, true },
        { 15, 1, false, false },
        { 40, 0.2, false, true },
        { 15, 1, true, true },
        { null, 1, false, false },
        { null, 1, true, true },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void The_sampler_matches_the_sum_over_all_partitions(
        double? kappa, double alpha, bool alphaPrior, bool tilted)
    {
        var options = new VmfMixtureOptions
        {
            Kappa = kappa,
            Alpha = alpha,
            AlphaPrior = alphaPrior ? [2, 1.5] : null,
            Base = tilted ? Tilted : new(),
        };
        var at = Direction.FromAngles(30, 45);
        var exact = new ExactMixture(Six, options, at);
        var fit = VmfMixture.Fit(Six, options, new() { Draws = 10_000, Thin = 2, Seed = 1 });

        AssertMean(exact.Clusters, Draws("Clusters"));
        if (kappa is null)
        {
            AssertMean(
                exact.LogKappa, [.. Draws("Kappa").Select(chain => chain.Select(draw => Math.Log(draw)).ToArray())]);
        }

        if (alphaPrior)
        {
            AssertMean(exact.Alpha, Draws("Alpha"));
        }

        Assert.All(
            fit.Members, (member, i) =>
            Assert.InRange(((member.MeanLength * (Vector3D)member.Mean!.Value) - exact.Means[i]).Length, 0, 0.01));
        Assert.InRange(fit.Predictive.Density([at])[0] / exact.Density, 0.96, 1.04);

        double[][] Draws(string name) => fit.Posterior.Parameters.Single(parameter => parameter.Name == name).Chains;
    }

    [Theory]
    [InlineData("Gibbs", 8)]
    [InlineData("SequentialSplitMerge", 8)]
    [InlineData("SequentialSplitMerge", 0.5)]
    [InlineData("OverlapSplitMerge", 8)]
    [InlineData("OverlapSplitMerge", 0.5)]
    public void Each_move_alone_has_the_posterior_as_its_limit(string move, double kappa)
    {
        var exact = new ExactMixture(Six, new() { Kappa = kappa, Alpha = 1.5, Base = Tilted }, Six[0]);
        var random = new RandomStream(2);
        var urn = new PolyaUrn([.. Six.Select(direction => (Vector3D)direction)], Tilted.Natural());
        urn.Reset(kappa, 1.5);
        var (gibbs, members) = (new CollapsedGibbs(urn, random, default), new ClusterMembers(urn));
        gibbs.SeatInTurn([0, 1, 2, 3, 4, 5]);
        Action step = move switch
        {
            "Gibbs" => gibbs.Sweep,
            "OverlapSplitMerge" => new OverlapSplitMerge(urn, members, random).Propose,
            _ => new SequentialSplitMerge(urn, members, random).Propose,
        };

        var states = new (int Clusters, bool LastAlone)[30_000];
        for (int draw = 0; draw < states.Length; draw++)
        {
            for (int i = 0; i < 10; i++)
            {
                step();
            }

            states[draw] = (urn.Count, urn.Size(urn.LaneOf(5)) == 1);
        }

        AssertMean(exact.Clusters, [[.. states.Select(state => (double)state.Clusters)]]);
        AssertMean(exact.ClusterProbabilities[2], [[.. states.Select(state => state.Clusters == 2 ? 1.0 : 0)]]);
        AssertMean(exact.Alone[5], [[.. states.Select(state => state.LastAlone ? 1.0 : 0)]]);
    }

    [Fact]
    public void With_no_information_the_clusters_of_a_large_sample_follow_the_prior()
    {
        // OverlapSplitMerge's proposals depend on a cluster's size, which six directions cannot exercise.
        var fit = VmfMixture.Fit(
            [.. VonMisesFisher.Sample(Six[0], 0, 400, 3)], new() { Kappa = 1e-4 },
            new() { Draws = 1500, Thin = 1, Seed = 3 });
        AssertMean(Enumerable.Range(1, 400).Sum(i => 1.0 / i), fit.Posterior.Parameters[0].Chains);
    }

    [Fact]
    public void On_large_clusters_the_whole_sampler_agrees_with_the_urn_alone()
    {
        Direction[] directions =
            [.. VonMisesFisher.Sample(Six[0], 30, 150, 5), .. VonMisesFisher.Sample(Six[3], 30, 50, 6)];
        var urn = new PolyaUrn([.. directions.Select(direction => (Vector3D)direction)], default);
        urn.Reset(30, 2);
        var gibbs = new CollapsedGibbs(urn, new RandomStream(5), default);
        gibbs.SeatInTurn([.. Enumerable.Range(0, directions.Length)]);
        double[] counts = new double[40_000];
        for (int sweep = -2000; sweep < counts.Length; sweep++)
        {
            gibbs.Sweep();
            counts[Math.Max(0, sweep)] = urn.Count;
        }

        var alone = DrawSummary.Of(new("Clusters", Support.Count, [counts]));
        var whole = VmfMixture.Fit(directions, new() { Kappa = 30, Alpha = 2 }, new() { Seed = 5 }).Estimates[0];
        Assert.Equal(
            alone.Estimate!.Value, whole.Estimate!.Value, 4 * double.Hypot(alone.Mcse!.Value, whole.Mcse!.Value));
    }

    [Fact]
    public void An_outlier_has_its_exact_probability_of_standing_alone()
    {
        Direction[] directions =
            [.. VonMisesFisher.Sample(Direction.FromAngles(0, 40), 400, 6, 4), Direction.FromAngles(0, 65)];
        var options = new VmfMixtureOptions { Kappa = 100 };
        var stray = VmfMixture.Fit(directions, options, new() { Seed = 4 }).Members[6];
        Assert.Equal(2, stray.Cluster);
        Assert.Equal(new ExactMixture(directions, options, directions[0]).Alone[6], stray.Probability, 0.045);
    }

    private static void AssertMean(double expected, double[][] chains)
    {
        var estimate = DrawSummary.Of(new("Figure", Support.Real, chains));
        Assert.Equal(expected, estimate.Estimate!.Value, 4 * estimate.Mcse!.Value);
    }
}
