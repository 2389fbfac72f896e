using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class FisherEstimatesTests
{
    [Theory]
    [InlineData(0.95)]
    [InlineData(0.5)]
    public void The_intervals_just_enclose_the_confidence_cone(double level)
    {
        var sample = Sample((10, 50), (25, 62), (350, 55), (5, 41), (18, 48));
        var mean = sample.Mean!.Value;
        var estimates = FisherEstimates.At(sample, level);

        // Fisher (1953): cos α = 1 − (n − R)/R · ((1/p)^(1/(n − 1)) − 1).
        double length = sample.ResultantLength;
        double cosine = 1 - ((5 - length) / length * (Math.Pow(1 / (1 - level), 0.25) - 1));
        double cone = 180 * double.AcosPi(cosine);
        Assert.Equal(mean.Inclination + cone, estimates[1].Upper!.Value, 1e-9);

        // The meridian at the declination's bound touches the cone.
        double nearest = Enumerable.Range(0, 9000)
            .Min(step => mean.AngleTo(Direction.FromAngles(estimates[0].Lower!.Value, step / 100.0)));
        Assert.Equal(cone, nearest, 1e-4);
    }

    [Fact]
    public void A_cone_about_the_pole_allows_every_declination()
    {
        var estimates = FisherEstimates.At(Sample((0, 80), (120, 82), (240, 85)), 0.95);
        Assert.Equal(360, (estimates[0].Upper - estimates[0].Lower)!.Value, 1e-9);
        Assert.Equal(90, estimates[1].Upper);
    }

    private static FisherSummary Sample(params (double Declination, double Inclination)[] angles) =>
        FisherSummary.Of(FieldSamples.Of(angles));
}
