using BayesPS.Engine.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Numerics;

public class RandomStreamTests
{
    private const int Count = 50_000;

    [Fact]
    public void Normals_pass_the_Kolmogorov_test()
    {
        double[] sorted = [.. Normals(new RandomStream(1)).Order()];
        double distance = sorted.Select(
            (value, rank) =>
                Math.Abs(MathNet.Numerics.Distributions.Normal.CDF(0, 1, value) - ((rank + 0.5) / Count))).Max();
        Assert.InRange(distance * Math.Sqrt(Count), 0, 1.95);
    }

    [Fact]
    public void Seed_label_and_index_each_give_an_unrelated_stream()
    {
        double[] first = Normals(new RandomStream(1, "a", 0));
        Assert.Equal(first, Normals(new RandomStream(1, "a", 0)));
        foreach (var other in new RandomStream[] { new(2, "a", 0), new(1, "b", 0), new(1, "a", 1) })
        {
            Assert.InRange(Correlation.Pearson(first, Normals(other)) * Math.Sqrt(Count), -4, 4);
        }
    }

    [Fact]
    public void MathNet_draws_from_it()
    {
        var random = new RandomStream(3);
        Assert.InRange(
            MathNet.Numerics.Distributions.Gamma.Samples(random, 4, 2).Take(Count).Mean(),
            2 - (4 / Math.Sqrt(Count)),
            2 + (4 / Math.Sqrt(Count)));
    }

    private static double[] Normals(RandomStream random) =>
        [.. Enumerable.Range(0, Count).Select(_ => random.NextNormal())];
}
