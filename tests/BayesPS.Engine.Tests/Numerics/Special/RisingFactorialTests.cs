using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Numerics;

public sealed class RisingFactorialTests
{
    private static readonly double[] Starts = [1e-9, 0.3, 1, 11.9, 12.1, 250, 1e7, 1e14];
    private static readonly double[] Steps = [0, 1e-300, 1e-12, 1e-5, 0.03, 0.5, 0.999, 1];
    private static readonly int[] Lengths = [0, 1, 2, 13, 900];

    private static IEnumerable<(double Start, double Step, int Length)> Grid =>
        from start in Starts from step in Steps from length in Lengths select (start, step, length);

    [Fact]
    public void A_product_is_the_sum_of_its_logarithms_at_any_step() => Assert.All(Grid, at =>
    {
        double exact = Enumerable.Range(0, at.Length).Sum(i => Math.Log(at.Start + (i * at.Step)));
        Assert.Equal(
            exact, RisingFactorial.LogProduct(at.Start, at.Step, at.Length), 1e-11 + (1e-13 * Math.Abs(exact)));
    });

    [Fact]
    public void A_ratio_keeps_its_relative_accuracy_as_the_shift_vanishes() => Assert.All(Grid, at =>
    {
        double exact = Enumerable.Range(0, at.Length).Select(i => at.Start + i).Sum(x =>
            at.Step / x < 1e-4
                ? (1 - (at.Step / x / 2) + (Math.Pow(at.Step / x, 2) / 3)) / x
                : Math.Log(1 + (at.Step / x)) / at.Step);
        Assert.Equal(exact, RisingFactorial.LogRatioPerShift(at.Start, at.Step, at.Length), 1e-9 * exact);
    });

    [Theory]
    [InlineData(0.2, 0.7)]
    [InlineData(7, -6.5)]
    [InlineData(300.5, 41.25)]
    public void A_fractional_length_is_a_ratio_of_Gamma_functions(double x, double m) =>
        Assert.Equal(
            MathNet.Numerics.SpecialFunctions.GammaLn(x + m) - MathNet.Numerics.SpecialFunctions.GammaLn(x),
            RisingFactorial.Log(x, m),
            1e-11);
}
