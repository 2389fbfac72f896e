using System.Numerics;
using BayesPS.Engine.Directional;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Directional;

public class VonMisesFisherTests
{
    public static TheoryData<double, double, double> Distributions => new()
    {
        { 0, 30, 10 }, { 1e-12, 0, 90 }, { 1e-3, 0, -90 }, { 0.7, 200, -89.9999 }, { 5, 270, 0 }, { 18.9, 0, -90 },
        { 500, 0, 90 }, { 1e8, 123, -45 }, { 1e8, 0, -90 },
    };

    [Theory]
    [MemberData(nameof(Distributions))]
    public void Draws_have_the_right_distance_from_the_mean_and_an_even_azimuth(
        double kappa, double declination, double inclination)
    {
        const int Count = 20_000;
        var mean = Direction.FromAngles(declination, inclination);
        Vector3D across = Direction.FromAngles(declination + 90, 0);
        Vector3D along =
            Direction.FromAngles(inclination > 0 ? declination : declination + 180, -(90 - Math.Abs(inclination)));
        Vector3D[] draws = [.. VonMisesFisher.Sample(mean, kappa, Count, 1).Select(direction => (Vector3D)direction)];
        Assert.All(draws, draw => Assert.Equal(1, draw.Length, 1e-14));

        AssertUniform(
            draws.Select(draw => (draw - mean).SquaredLength / 2)
            .Select(drop => kappa < 1e-6 ? drop / 2 : (1 - Math.Exp(-kappa * drop)) / (1 - Math.Exp(-2 * kappa))));
        AssertUniform(draws.Select(draw => (Math.Atan2(draw.Dot(across), draw.Dot(along)) / (2 * Math.PI)) + 0.5));

        // Kolmogorov's statistic exceeds 2.2/√n about once in ten thousand.
        static void AssertUniform(IEnumerable<double> values) =>
            Assert.InRange(
                values.Order().Select((value, rank) => Math.Abs(value - ((rank + 0.5) / Count))).Max(), 0,
                2.2 / Math.Sqrt(Count));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-4)]
    [InlineData(0.029)]
    [InlineData(0.031)]
    [InlineData(2)]
    [InlineData(18.99)]
    [InlineData(19.01)]
    [InlineData(1e5)]
    public void The_concentration_inverts_the_mean_length(double kappa)
    {
        double length = VonMisesFisher.MeanLength(kappa);
        Assert.Equal(1, VonMisesFisher.Concentration(length, 1 - length) / kappa, 1e-9);
    }

    [Fact]
    public void The_normaliser_is_right_from_zero_to_where_sinh_overflows()
    {
        Assert.Equal(Math.Log(4 * Math.PI), VonMisesFisher.LogPartition(0), 1e-15);
        Assert.All(
            [1e-12, 1e-5, 0.24, 0.26, 18.9, 19.1, 700], kappa =>
            Assert.Equal(Math.Log(4 * Math.PI * Math.Sinh(kappa) / kappa), VonMisesFisher.LogPartition(kappa), 1e-12));
    }

    [Fact]
    public void The_vector_exponential_matches_the_scalar()
    {
        var random = new RandomStream(1);
        foreach (double x in Enumerable.Range(0, 10_000).Select(_ => -700 * Math.Pow(random.NextDouble(), 3)).Append(0)
            .Append(-700))
        {
            Assert.Equal(1, FastExp.Exp(new Vector<double>(x), -700)[0] / Math.Exp(x), 1e-12);
        }
    }

    [Theory]
    [InlineData(-10, 350)]
    [InlineData(725, 5)]
    [InlineData(360, 0)]
    [InlineData(-1e-20, 0)]
    [InlineData(180, 180)]
    [InlineData(215.8, 215.8)]
    public void Declinations_wrap(double given, double expected) =>
        Assert.Equal(expected, Direction.FromAngles(given, -30).Declination, 1e-12);

    [Fact]
    public void Vectors_of_any_scale_are_normalised()
    {
        Assert.Equal(0.6, Direction.FromVector(3e300, 0, 4e300).X, 1e-15);
        Assert.Equal(0.8, Direction.FromVector(3e-300, 0, 4e-300).Z, 1e-15);
    }

    [Fact]
    public void Fisher_statistics_keep_their_digits_in_a_very_tight_sample()
    {
        // Two directions 2δ apart have n − R = 2(1 − cos δ) ≈ δ².
        var summary = FisherSummary.Of([Direction.FromAngles(-1e-6, 0), Direction.FromAngles(1e-6, 0)]);
        Assert.Equal(1, summary.Precision!.Value * Math.Pow(double.DegreesToRadians(1e-6), 2), 1e-9);
        Assert.Equal(Math.Sqrt(19), summary.Alpha95!.Value / 1e-6, 1e-6);
    }

    [Fact]
    public void Degenerate_samples_give_nulls_and_a_warning()
    {
        var identical = FisherSummary.Of(
            [.. Enumerable.Range(0, 1000).Select(turn => Direction.FromAngles(12.3 + (360 * (turn % 2)), 45.6))]);
        Assert.Equal((null, null, null), (identical.Precision, identical.Kappa, identical.Alpha95));
        Assert.Equal(12.3, identical.Mean!.Value.Declination, 1e-12);

        var cancelling =
            FisherSummary.Of([Direction.FromAngles(0, 0), Direction.FromAngles(120, 0), Direction.FromAngles(240, 0)]);
        Assert.Equal((null, null), (cancelling.Mean, cancelling.Alpha95));
        Assert.All(
            [identical, cancelling, FisherSummary.Of([new(0, 0, 1)]), FisherSummary.Of([new(0, 0, 1), new(1, 0, 0)])],
            summary => Assert.Single(summary.Warnings));
    }
}
