using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using CsCheck;

namespace BayesPS.Engine.Tests.Mcmc;

public class DrawSummaryTests
{
    // From rhat, ess_bulk, ess_tail and mcse_mean of R's posterior 1.4.0, on the chains that Autoregression makes.
    [Theory]
    [InlineData(4, 500, 0.5, false, 0, 1.00671893098, 666.083922112, 1082.8614846, 0.0128751106066)]
    [InlineData(4, 501, 0.9, false, 0, 1.05302522574, 94.4171021237, 198.773597465, 0.0687081368104)]
    [InlineData(3, 77, -0.7, false, 0, 1.00008838644, 537.609145116, 232.034679708, 0.0188457484771)]
    [InlineData(1, 200, 0.3, false, 0, 0.996227694291, 111.222968412, 156.195505954, 0.0289080751233)]
    [InlineData(4, 333, 0.6, true, 0, 1.0138985089, 333.455921431, 619.372272526, 0.0824588648097)]
    [InlineData(2, 7, 0.2, false, 0, 1.14495781337, 6, 6, 0.15290973238)]
    [InlineData(2, 13, 0.8, false, 0, 0.983158221893, 15.5297967634, 25.4117647059, 0.107770976009)]
    [InlineData(2, 4001, 0.5, false, 3, 1.82687829172, 2.91125581209, 52.6009677843, 1.06171559498)]
    public void Diagnostics_equal_those_of_R(
        int chains,
        int draws,
        double correlation,
        bool tied,
        double shift,
        double rhat,
        double bulk,
        double tail,
        double mcse)
    {
        var summary = Summarize(Autoregression(chains, draws, correlation, tied, shift));
        Assert.Equal(1, summary.Rhat!.Value / rhat, 1e-9);
        Assert.Equal(1, summary.EssBulk!.Value / bulk, 1e-9);
        Assert.Equal(1, summary.EssTail!.Value / tail, 1e-9);
        Assert.Equal(1, summary.Mcse!.Value / mcse, 1e-9);
    }

    [Theory]
    [InlineData(1e10, 1, 1e-4)]
    [InlineData(0, 1e-12, 1e-9)]
    [InlineData(0, 1e-200, 1e-9)]
    [InlineData(0, 1e200, 1e-9)]
    public void A_change_of_units_changes_only_the_units(double offset, double scale, double tolerance)
    {
        double[][] chains = Autoregression(4, 501, 0.5, false, 0);
        var plain = Summarize(chains);
        var moved = Summarize([.. chains.Select(chain => Array.ConvertAll(chain, draw => offset + (scale * draw)))]);
        Assert.Equal(plain.Estimate!.Value, (moved.Estimate!.Value - offset) / scale, tolerance);
        Assert.Equal(plain.Mode!.Value, (moved.Mode!.Value - offset) / scale, tolerance);
        Assert.Equal(plain.StdDev!.Value, moved.StdDev!.Value / scale, tolerance);
        Assert.Equal(plain.Mcse!.Value, moved.Mcse!.Value / scale, tolerance);
        Assert.Equal(plain.Rhat!.Value, moved.Rhat!.Value, tolerance);
        Assert.Equal(1, moved.EssBulk!.Value / plain.EssBulk!.Value, tolerance);
    }

    [Fact]
    public void Sorting_agrees_with_a_comparison_sort()
    {
        var draw = Gen.OneOf(
            Gen.Double[-1e300, 1e300],
            Gen.Double[-1, 1],
            Gen.Int[-3, 3].Select(k => (double)k),
            Gen.Int[0, 50].Select(k => 1 + (k * 1e-15)));
        draw.Array[1, 300].Sample(
            draws =>
            {
                var sorted = SortedDraws.Of(draws, CancellationToken.None);
                Assert.Equal(draws.Order(), sorted.Values);
                Assert.Equal(sorted.Values, sorted.Places.Select(place => draws[place]));
                Assert.Equal(draws.Select(value => Math.Abs(value - sorted.Median)).Order(), sorted.Fold().Values);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 200,
            threads: 1);
    }

    [Fact]
    public void Quantiles_interpolate_as_R_does()
    {
        var summary = DrawSummary.Of(new("x", Support.Real, [[1, 2, 4, 8, 16, 32]]), 0.8);
        Assert.Equal(1.5, summary.Lower!.Value, 1e-12);
        Assert.Equal((2.5, 6, 14), (summary.Q1, summary.Median, summary.Q3));
        Assert.Equal(24, summary.Upper!.Value, 1e-12);
    }

    [Theory]
    [InlineData("Constant", new[] { 2.0, 2, 2, 2, 2, 2, 2, 2 })]
    [InlineData("not finite", new[] { 1, 2, double.NaN, 4, 5, 6, 7, 8 })]
    [InlineData("not finite", new[] { 1, 2, double.NegativeInfinity, 4, 5, 6, 7, 8 })]
    [InlineData("Too few", new[] { 1.0, 2, 3 })]
    [InlineData("Too few", new[] { 1.0 })]
    [InlineData("do not move", new[] { 0.1, 0.1, 0.1, 0.7, 0.7, 0.7 })]
    public void Degenerate_draws_give_nulls_and_a_reason(string reason, double[] chain)
    {
        var summary = Summarize([chain]);
        Assert.Contains(reason, summary.Note);
        Assert.All([summary.Rhat, summary.EssBulk, summary.EssTail, summary.Mcse], Assert.Null);
    }

    [Fact]
    public void Chains_of_unequal_length_are_refused() =>
        Assert.Equal("UnequalChains", Assert.Throws<BayesException>(() => Summarize([[1, 2, 3], [1, 2]])).ErrorId);

    [Fact]
    public void A_constant_parameter_is_no_failure_but_a_stuck_or_shifted_one_is()
    {
        double[][] good = Autoregression(4, 500, 0, false, 0);
        Assert.True(Judge(good, Fill(_ => 1)).Converged);
        Assert.Contains("do not move", Assert.Single(Judge(good, Fill(chain => chain)).Warnings));
        string warning = Assert.Single(Judge(good, Autoregression(4, 500, 0, false, 0.2)).Warnings);
        Assert.Matches(@"R-hat is above 1.01 for p1 .* Try -Draws \d+", warning);

        static double[][] Fill(Func<int, double> value) =>
            [.. Enumerable.Range(0, 4).Select(chain => Enumerable.Repeat(value(chain), 500).ToArray())];

        static Posterior Judge(params double[][][] parameters) =>
            Posterior.Summarize(
                new() { Draws = 500 },
                [.. parameters.Select((chains, index) => new ParameterDraws($"p{index}", Support.Real, chains))],
                CancellationToken.None);
    }

    [Fact]
    public void The_folded_Rhat_sees_chains_that_differ_only_in_spread()
    {
        var random = new RandomStream(1);
        var chains = Enumerable.Range(1, 4)
            .Select(spread => Enumerable.Range(0, 1000).Select(_ => spread * random.NextNormal()).ToArray());
        Assert.True(Summarize([.. chains]).Rhat > 1.05);
    }

    [Fact]
    public void A_likelihood_interval_changes_level_on_its_own_scale()
    {
        const double Z95 = 1.959963984540054, Z50 = 0.6744897501960817;
        var plain = WaldInterval.AtLevel(
            new() { Parameter = "x", Estimate = 3, StdDev = 2, Lower = 3 - (2 * Z95), Upper = 3 + (2 * Z95) }, 0.5);
        double factor = Math.Exp(Z95 / 2);
        var positive = WaldInterval.AtLevel(
            new() { Parameter = "x", Estimate = 4, StdDev = 2, Lower = 4 / factor, Upper = 4 * factor }, 0.5);
        Assert.Equal(3 - (2 * Z50), plain.Lower!.Value, 1e-12);
        Assert.Equal(4 * Math.Exp(Z50 / 2), positive.Upper!.Value, 1e-12);
        Assert.Throws<BayesException>(() => WaldInterval.AtLevel(positive with { Lower = 1 }, 0.9));
    }

    private static ParameterEstimate Summarize(double[][] chains) => DrawSummary.Of(new("x", Support.Real, chains));

    // Driven by the Park-Miller generator, which any language reproduces exactly.
    private static double[][] Autoregression(int chains, int draws, double correlation, bool tied, double shift)
    {
        long state = 12345;
        return [.. Enumerable.Range(1, chains).Select(chain =>
        {
            double value = 0;
            return Enumerable.Range(0, draws).Select(_ =>
            {
                state = state * 16807 % int.MaxValue;
                value = (correlation * value) + (((double)state / int.MaxValue) - 0.5);
                return (tied ? Math.Floor(4 * value) : value) + (shift * chain);
            }).ToArray();
        })];
    }
}
