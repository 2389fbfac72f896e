using BayesPS.Engine;
using BayesPS.Engine.Mcmc;
using OxyPlot.Series;
using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class SamplerChartTests
{
    private static Chart MuDensity(double mean, double spread, double? bandwidth = null) =>
        new NormalReport([new(Normal(mean, spread), From(null))])
            .Draw("Density", Choosing("mu", bandwidth)).Charts.Single();

    [Fact]
    public void The_shading_spans_the_credible_interval()
    {
        var band = MuDensity(5, 2).Model.Series.OfType<AreaSeries>().Single().Points;
        var estimate = Normal(5, 2).Posterior.Find("Mu")!;
        Assert.Equal((estimate.Lower, estimate.Upper), (band[0].X, band[^1].X));
    }

    [Fact]
    public void A_wide_bandwidth_adds_its_variance()
    {
        double peak = MuDensity(0, 1, bandwidth: 3).Model.Series.OfType<AreaSeries>()
            .Single().Points.Max(point => point.Y);
        Assert.Equal(1 / Math.Sqrt(2 * Math.PI * 10), peak, 0.003);
    }

    [Theory]
    [InlineData(1e10, 0.01)]
    [InlineData(0, 1e-12)]
    [InlineData(-3e20, 1e19)]
    public void Tick_labels_differ_and_keep_apart_at_any_offset_and_scale(double mean, double spread)
    {
        var labels = Elements(Svg(MuDensity(mean, spread)), "text")
            .Where(text => text.Attribute("text-anchor")?.Value == "middle" && text.Number("font-size") == 12)
            .OrderBy(text => text.Number("x"))
            .ToArray();
        Assert.InRange(labels.Length, 2, 14);
        Assert.Equal(labels.Length, labels.DistinctBy(label => label.Value).Count());
        Assert.All(
            labels.Zip(labels.Skip(1)),
            pair => Assert.True(
                pair.Second.Number("x") - pair.First.Number("x") > TextMetrics.Width(pair.First.Value, 12)));
    }

    [Fact]
    public void A_large_offset_moves_into_the_axis_title() =>
        Assert.Contains("Mu − 10000000000", Texts(Svg(MuDensity(1e10 + 0.5, 0.05))));

    [Fact]
    public void Chains_that_do_not_overlap_fill_separate_rank_bins() =>
        Assert.Equal([[0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5]], ChainCharts.RankShares([[1, 2, 3, 4], [8, 7, 6, 5]], 4));

    [Fact]
    public void Tied_draws_are_spread_evenly_over_their_ranks() =>
        Assert.All(
            ChainCharts.RankShares([[1, 1, 1, 2], [2, 1, 1, 1]], 5).SelectMany(chain => chain),
            share => Assert.Equal(0.2, share, 12));

    [Theory]
    [InlineData(Support.Count)]
    [InlineData(Support.Real)]
    public void A_constant_parameter_can_be_drawn(Support support)
    {
        var draws = new ParameterDraws("Clusters", support, [[1, 1, 1], [1, 1, 1]]);
        string svg = Svg(
            DensityChart.Draw("Density", draws, new(1, 1, 1), 0.95, false, new()),
            ChainCharts.Trace(draws),
            ChainCharts.Ranks(draws));
        Assert.DoesNotContain("NaN", svg);
        Assert.Contains("Trace of Clusters", Texts(svg));
    }

    [Fact]
    public void An_unknown_parameter_is_an_error_that_lists_the_known()
    {
        var fault = Assert.Throws<BayesException>(
            () => new NormalReport([new(Normal(1), From(null))]).Draw("Trace", Choosing("Tau")));
        Assert.Equal(
            ("ParameterNotFound", "No parameter 'Tau'. The parameters are Mu and Sigma."),
            (fault.ErrorId, fault.Message));
    }
}
