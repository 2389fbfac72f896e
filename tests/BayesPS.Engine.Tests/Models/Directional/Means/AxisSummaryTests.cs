using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class AxisSummaryTests
{
    [Fact]
    public void The_axes_and_concentration_match_SciPy_whichever_ends_are_given()
    {
        var summary = AxisSummary.Of([.. FieldSamples.Elongated.Select((each, i) => i < 7 ? each.Reverse() : each)]);
        FieldSamples.AssertAt(3.676411002455, 50.190301812288, summary.Axis);
        FieldSamples.AssertAt(188.535353835182, 39.708280590000, summary.GirdlePole);
        Assert.Equal(0.9423287, summary.Eigenvalues[0], 1e-7);
        Assert.Equal(17.911027981913, summary.Kappa!.Value, 1e-8);
        Assert.Empty(summary.Warnings);
    }

    [Theory]
    [InlineData(40, 2.568142958)]
    [InlineData(2.6, 486.4577824)]
    [InlineData(2.5, 526.0843899)]
    [InlineData(1, 3283.640009)]
    public void Kappa_matches_quadrature_on_both_sides_of_the_change_to_a_series(double degrees, double kappa)
    {
        var ring = Enumerable.Range(0, 4).Select(quarter => Direction.FromAngles(90 * quarter, 90 - degrees));
        Assert.Equal(kappa, AxisSummary.Of([.. ring]).Kappa!.Value, 1e-7 * kappa);
    }

    [Fact]
    public void The_cone_of_tight_axes_is_that_of_Fisher()
    {
        var sample = FieldSamples.Fisher(40, 5, 1e5, 8, seed: 1);
        Assert.Equal(1, AxisSummary.Of(sample).Cone(0.95)!.Value / FisherSummary.Of(sample).Alpha95!.Value, 1e-3);
    }

    [Fact]
    public void The_ellipse_of_few_axes_covers_95_percent()
    {
        Vector3D truth = Direction.FromAngles(40, 5);
        int covered = Enumerable.Range(0, 1000).Count(seed =>
        {
            var ellipse = AxisSummary.Of(FieldSamples.Fisher(40, 5, 60, 10, seed)).Ellipse()!;
            double along = truth.Dot(ellipse.ZetaAxis) / double.SinPi(ellipse.Zeta / 180);
            double across = truth.Dot(ellipse.EtaAxis) / double.SinPi(ellipse.Eta / 180);
            return double.Hypot(along, across) <= 1;
        });

        // Three binomial standard deviations.
        Assert.InRange(covered, 929, 971);
    }

    [Fact]
    public void A_girdle_has_a_pole_but_no_principal_axis()
    {
        var summary = AxisSummary.Of([.. Enumerable.Range(0, 12).Select(step => Direction.FromAngles(15 * step, 0))]);
        Assert.Null(summary.Axis);
        FieldSamples.AssertAt(0, 90, summary.GirdlePole);
        Assert.Contains("great circle", Assert.Single(summary.Warnings));
    }
}
