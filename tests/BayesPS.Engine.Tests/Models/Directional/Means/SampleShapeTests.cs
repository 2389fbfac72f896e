using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class SampleShapeTests
{
    [Fact]
    public void The_ellipse_and_the_tests_of_shape_match_SciPy()
    {
        var shape = ShapeOf(FieldSamples.Elongated);
        Assert.Equal(9.074555677282, shape.Kent!.Zeta, 1e-9);
        Assert.Equal(4.330124788649, shape.Kent.Eta, 1e-9);
        FieldSamples.AssertAt(96.527276134531, 2.416660989634, shape.Kent.ZetaAxis);
        FieldSamples.AssertAt(188.537603972139, 39.733284978737, shape.Kent.EtaAxis);
        Assert.Equal(4.363620367656, shape.Elongation!.Value, 1e-9);
        Assert.Equal(0.732250870567, shape.Mu!.Value, 1e-9);
        Assert.Equal(0.452883590323, shape.Me!.Value, 1e-9);
    }

    [Fact]
    public void The_ring_of_an_ellipse_runs_between_its_half_angles()
    {
        var summary = FisherSummary.Of(FieldSamples.Elongated);
        var mean = summary.Mean!.Value;
        var kent = SampleShape.Of(summary).Kent!;
        double[] angles = [.. kent.Ring(mean, 120).Select(mean.AngleTo)];
        Assert.Equal(kent.Zeta, angles.Max(), 1e-9);
        Assert.Equal(kent.Eta, angles.Min(), 1e-9);
    }

    [Fact]
    public void Each_test_of_shape_rejects_one_tight_Fisher_sample_in_twenty()
    {
        // Three binomial standard deviations about 50.
        Assert.All(RejectionsInAThousand(kappa: 40), count => Assert.InRange(count, 29, 71));
    }

    [Fact]
    public void Neither_rejects_more_of_samples_too_loose_for_the_published_critical_values() =>
        Assert.All(RejectionsInAThousand(kappa: 1), count => Assert.InRange(count, 0, 71));

    [Fact]
    public void Two_groups_side_by_side_are_not_Fisherian()
    {
        var shape = ShapeOf([.. FieldSamples.Fisher(0, 20, 200, 25, 1), .. FieldSamples.Fisher(30, 20, 200, 25, 2)]);
        Assert.False(shape.Fisherian);
    }

    [Fact]
    public void What_a_sample_cannot_give_is_null()
    {
        Assert.Null(ShapeOf(FieldSamples.Nearby).Fisherian);
        Assert.Null(ShapeOf(FieldSamples.Nearby[..2]).Kent);
        Assert.Null(ShapeOf(FieldSamples.Of((0, 10), (0, 20), (0, 40))).Elongation);
    }

    private static int[] RejectionsInAThousand(double kappa)
    {
        SampleShape[] shapes =
            [.. Enumerable.Range(0, 1000).Select(seed => ShapeOf(FieldSamples.Fisher(0, 45, kappa, 50, seed)))];
        return [shapes.Count(shape => shape.Mu > 1.207), shapes.Count(shape => shape.Me > 1.094)];
    }

    private static SampleShape ShapeOf(Direction[] sample) => SampleShape.Of(FisherSummary.Of(sample));
}
