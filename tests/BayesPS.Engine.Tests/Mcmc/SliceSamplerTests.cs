using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Mcmc;

public sealed class SliceSamplerTests
{
    private const int Updates = 20_000;

    [Theory]
    [InlineData(0.3)]
    [InlineData(50)]
    public void Stepping_out_and_shrinking_samples_a_Gamma_at_any_width(double width)
    {
        var random = new RandomStream(1);
        double point = 1;
        var estimate = Summarize(() =>
        {
            var slice = new GammaSlice(GammaSlice.LogDensity(point) - random.NextExponential());
            var interval = SliceSampler.StepOut(ref slice, point, width, maxSteps: 40, random);
            point = SliceSampler.Shrink(ref slice, point, interval, random) ?? point;
            return point;
        });

        Assert.Equal(3, estimate.Estimate!.Value, 4 * estimate.Mcse!.Value);
        Assert.Equal(Math.Sqrt(3), estimate.StdDev!.Value, 0.08);
    }

    [Fact]
    public void Shrinking_on_whole_numbers_reaches_both_ends()
    {
        var random = new RandomStream(1);
        int point = 0;
        var estimate = Summarize(() =>
        {
            var slice = new RampSlice((point + 1) * random.NextDouble());
            point = SliceSampler.ShrinkWhole(ref slice, point, 0, 3, random);
            return point;
        });

        // The weights of 0 to 3 are 1 to 4.
        Assert.Equal(2, estimate.Estimate!.Value, 4 * estimate.Mcse!.Value);
        Assert.Equal(1, estimate.StdDev!.Value, 0.03);
    }

    [Fact]
    public void An_empty_slice_ends_at_either_limit()
    {
        var slice = new GammaSlice(double.PositiveInfinity);
        Assert.Null(SliceSampler.Shrink(ref slice, 1, (0, 2), new RandomStream(1), minWidth: 1e-12));
        Assert.Null(SliceSampler.Shrink(ref slice, 1, (0, 2), new RandomStream(1), maxProposals: 60));
    }

    private static ParameterEstimate Summarize(Func<double> update)
    {
        double[] draws = [.. Enumerable.Range(0, Updates).Select(_ => update())];
        return DrawSummary.Of(new ParameterDraws("Point", Support.Real, [draws]));
    }

    private readonly struct GammaSlice(double level) : ISlice<double>
    {
        public static double LogDensity(double point) => (2 * Math.Log(point)) - point;

        public bool Contains(double point) => point > 0 && LogDensity(point) > level;
    }

    private readonly struct RampSlice(double height) : ISlice<int>
    {
        public bool Contains(int point) => point + 1 > height;
    }
}
